import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import type { Point } from "../../frame.ts";
import { boundsOf, type Rings } from "../../maps/areas/region.ts";
import { plural } from "../../plural.ts";
import { type Parsed, refuse } from "../parsing.ts";
import { type AreaFile, cornersOf, mapCorners, type Shape } from "./shape.ts";

export const maximumCorners = 10_000;

/** The file with each rectangle's four corners, if all its shapes are sound. */
export function checkShapes(areas: AreaFile): Parsed<AreaFile> {
  const { file, shapes } = areas;
  const corners = cornersOf(shapes);
  if (shapes.length === 0) return refuse(file, undefined, "this file holds no polygon, circle or line");
  if (corners.length > maximumCorners)
    return refuse(file, undefined, `this file has ${corners.length} corners, past the limit of ${maximumCorners}`);
  const unwrap = ({ x, y }: Point): Point => ({ x: x < 0 ? x + 360 : x, y });
  return pipe(
    crossesAntimeridian(areas, corners) ? shapes.map((shape) => mapCorners(shape, unwrap)) : shapes,
    E.traverseArray((shape) => checked(shape, areas)),
    E.map((sound) => ({ ...areas, shapes: sound })),
  );
}

function crossesAntimeridian({ units, format }: AreaFile, corners: readonly Point[]): boolean {
  const { low, high } = boundsOf(corners);
  const mayBeDegrees = units === "degrees" || (format === "GeoJSON" && high.y - low.y < 1);
  return mayBeDegrees && low.x < 0 && high.x > 0 && corners.every(({ x }) => Math.abs(Math.abs(x) - 179) <= 1);
}

function checked(shape: Shape, { file, units }: AreaFile): Parsed<Shape> {
  const refuseShape = (cause: string): Parsed<never> => refuse(file, shape.line, `${shape.label} ${cause}`);
  const corners = shape.rings.flat();
  if (corners.some(({ x, y }) => !(Math.abs(x) < 1e9 && Math.abs(y) < 1e9)))
    return refuseShape("has a corner beyond any map");
  const unearthly = units === "degrees" && corners.find(({ x, y }) => Math.abs(x) > 360 || Math.abs(y) > 90);
  if (unearthly) {
    const place = `latitude ${unearthly.y} and longitude ${unearthly.x}`;
    return refuseShape(`has a corner at ${place}, which is no place on Earth; are they swapped, or not degrees?`);
  }
  if (shape.kind !== "polygon") return E.right(shape);
  if (shape.rings.length === 0) return refuseShape("has no corners");
  const short = shape.rings.find((ring) => ring.length < 2);
  if (short) return refuseShape(`has ${plural(short.length, "corner")}; give three or more, or a rectangle's two`);
  const rings = shape.rings.map((ring) => {
    const [first, second] = ring;
    return ring.length > 2 ? ring : [first, { x: second.x, y: first.y }, second, { x: first.x, y: second.y }];
  });
  if (rings.some(isFlat)) return refuseShape("has no area: its corners lie on one line");
  const crossing = findCrossing(rings);
  if (!crossing) return E.right({ ...shape, rings, isRectangle: corners.length === 2 });
  return refuseShape(
    `crosses itself after the corner (${crossing.x}, ${crossing.y}); list the corners in order around it`,
  );
}

export function isFlat(ring: readonly Point[]): boolean {
  const other = ring.find(({ x, y }) => x !== ring[0].x || y !== ring[0].y);
  return !other || ring.every((corner) => sideOf(ring[0], other, corner) === 0);
}

/** 1 or -1 for the side of the line on which a point lies, and 0 if it is on the line but for rounding. */
function sideOf(from: Point, to: Point, point: Point): number {
  const [first, second] = [(to.x - from.x) * (point.y - from.y), (to.y - from.y) * (point.x - from.x)];
  return Math.abs(first - second) <= 1e-9 * Math.abs(first) ? 0 : Math.sign(first - second);
}

/** Corners in the wrong order make a bow tie, which would leave half of the intended area open. */
function findCrossing(rings: Rings): Point | undefined {
  const edges = rings.flatMap((ring) => ring.map((from, at) => ({ from, to: ring[(at + 1) % ring.length] })));
  type Edge = (typeof edges)[number];
  const parts = (line: Edge, edge: Edge): boolean =>
    sideOf(line.from, line.to, edge.from) * sideOf(line.from, line.to, edge.to) < 0;
  return edges.find((edge, at) =>
    edges.some((other, otherAt) => otherAt > at && parts(edge, other) && parts(other, edge)),
  )?.from;
}
