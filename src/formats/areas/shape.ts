import type { Point } from "../../frame.ts";
import type { Rings } from "../../maps/areas/region.ts";
import { quote } from "../parsing.ts";
import type { Units } from "../tables/titles.ts";

/** What a file says of a shape beside its corners. Lengths are in metres, or in cells if the corners are. */
export interface Attributes {
  readonly name?: string;
  /** Robots stay out of an exclusion, and inside a fence. */
  readonly role?: "exclusion" | "fence";
  /** Only a word among others marks it as an exclusion, as in "obstacle course". */
  readonly isGuessed?: boolean;
  /** It is marked as a place for robots to be. */
  readonly isIncluded?: boolean;
  /** Why it may or may not be an exclusion. That matters only among ground. */
  readonly doubt?: string;
  /** Makes a circle of a point, and a strip of a line. */
  readonly radius?: number;
  /** What robots keep from this keep-out, if it is more than `--margin`. */
  readonly margin?: number;
}

export interface Geometry {
  readonly kind: "polygon" | "line" | "point";
  /** A line or a point has one. In degrees, x is the longitude. */
  readonly rings: Rings;
}

export interface Shape extends Geometry, Attributes {
  /** How messages refer to it: by its name or its number. */
  readonly label: string;
  /** Where in the file it begins. */
  readonly line?: number;
  /** It was written as two opposite corners. */
  readonly isRectangle?: boolean;
}

export interface AreaFile {
  readonly file: string;
  readonly format: "table" | "JSON" | "GeoJSON" | "WKT" | "KML" | "plan";
  readonly shapes: readonly Shape[];
  /** Only if the file or its format settles them. */
  readonly units?: Units;
  /** A coordinate system that the file names, other than degrees on WGS 84. */
  readonly projection?: string;
  /** The corners that a table gives both as x and y and in degrees. */
  readonly twins?: readonly { readonly line: number; readonly corner: Point; readonly degrees: Point }[];
}

export type UnlabelledShape = Omit<Shape, "label">;

export function labelled(shapes: readonly UnlabelledShape[]): Shape[] {
  return shapes.map((shape, at) => {
    const noun = shape.kind === "point" && shape.radius ? "circle" : shape.kind;
    return { ...shape, label: `${noun} ${shape.name ? quote(shape.name) : at + 1}` };
  });
}

/** What a reference system's code or name says of the numbers. ETRS89 and NAD83 are within two metres of WGS 84. */
export function systemOf(name: string): Pick<AreaFile, "units" | "projection"> {
  return /(^|\D)(4326|4979|4258|4269|CRS:?84h?)$/i.test(name) ? { units: "degrees" } : { projection: name };
}

export function cornersOf(shapes: readonly Geometry[]): Point[] {
  return shapes.flatMap(({ rings }) => rings.flat());
}

export function mapCorners<Some extends Geometry>(shape: Some, move: (corner: Point) => Point): Some {
  return { ...shape, rings: shape.rings.map((ring) => ring.map(move)) };
}
