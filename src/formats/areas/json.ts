import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { inputErrorAt, messageOf } from "../../errors.ts";
import type { Point } from "../../frame.ts";
import { boundsOf } from "../../maps/areas/region.ts";
import { numberOf } from "../numbers.ts";
import { type Parsed, quote, type Reporting, refuse } from "../parsing.ts";
import { attributesOf, marksExclusion, namesExclusion } from "./attributes.ts";
import { areasOfPlan } from "./qgc-plan.ts";
import { type AreaFile, cornersOf, type Geometry, labelled, systemOf, type UnlabelledShape } from "./shape.ts";

interface GeoJson {
  readonly type?: unknown;
  readonly features?: unknown;
  readonly geometries?: unknown;
  readonly geometry?: unknown;
  readonly coordinates?: unknown;
  readonly properties?: unknown;
  readonly radius?: unknown;
  readonly id?: unknown;
}

/** Reads GeoJSON, a QGroundControl plan, a list of `[x, y]` corners, or a list of such lists. */
export function areasOfJson(text: string, file: string, reporting: Reporting): Parsed<AreaFile> {
  return E.flatMap(parseJson(text, file), (root): Parsed<AreaFile> => {
    if (Array.isArray(root)) {
      const rings = typeof root[0]?.[0] === "number" ? [root] : root;
      return pipe(
        geometriesOf({ type: "MultiPolygon", coordinates: rings.map((ring) => [ring]) }, file),
        E.map((shapes) => ({ file, format: "JSON", shapes: labelled(shapes) })),
      );
    }
    const { fileType, crs } = Object(root);
    if (fileType !== undefined) return areasOfPlan(root, file, reporting);
    const system = crs?.properties?.name ?? crs?.properties?.code;
    return pipe(
      shapesOf(root, file),
      E.map((shapes) => ({
        file,
        format: "GeoJSON",
        shapes: labelled(shapes),
        ...(system && statedBy(`${system}`, shapes)),
      })),
    );
  });
}

/** GIS programs name WGS 84 by default, even for a floor plan in metres, whose numbers span whole countries. */
function statedBy(system: string, shapes: readonly Geometry[]): Pick<AreaFile, "units" | "projection"> {
  const { low, high } = boundsOf(cornersOf(shapes));
  const stated = systemOf(system);
  return stated.units && Math.max(high.x - low.x, high.y - low.y) > 1 ? {} : stated;
}

/** With any mark of an exclusion in its id, or one level down. Lengths there may be a style's, in pixels. */
function propertiesOf({ properties, id }: GeoJson): [string, unknown][] {
  const own = Object.entries<unknown>(Object(properties));
  const inner = own.flatMap(([, value]) => (typeof value === "object" ? Object.entries<unknown>(Object(value)) : []));
  const marks = inner.filter(([title, value]) => typeof value === "string" && marksExclusion(title, value));
  const name: [string, unknown][] = typeof id === "string" && namesExclusion(id) ? [["name", id]] : [];
  return [...own, ...marks, ...name];
}

function shapesOf(root: unknown, file: string): Parsed<UnlabelledShape[]> {
  const shapes: UnlabelledShape[] = [];
  // A queue, since a file may nest collections deeper than the stack goes.
  const pending: { value: unknown; properties: [string, unknown][] }[] = [{ value: root, properties: [] }];
  for (const { value, properties } of pending) {
    const node: GeoJson = value ?? {};
    if (node.type === "Feature") {
      pending.push({ value: node.geometry, properties: propertiesOf(node) });
    } else if (node.type === "FeatureCollection" || node.type === "GeometryCollection") {
      const members = listOf(node.features ?? node.geometries, `the members of a ${node.type}`, file);
      if (E.isLeft(members)) return members;
      for (const member of members.right) pending.push({ value: member, properties });
    } else {
      const described = (geometry: Geometry): Parsed<UnlabelledShape> =>
        pipe(
          attributesOf([...properties, ["radius", node.radius]], geometry.kind, file),
          E.map((attributes) => ({ ...geometry, ...attributes })),
        );
      const found = E.flatMap(geometriesOf(node, file), E.traverseArray(described));
      if (E.isLeft(found)) return found;
      for (const shape of found.right) shapes.push(shape);
    }
  }
  return E.right(shapes);
}

/** The shapes of a GeoJSON geometry other than a collection. */
function geometriesOf(node: GeoJson, file: string): Parsed<readonly Geometry[]> {
  const { type, coordinates } = node;
  const [, multi, name] = /^(Multi)?(Polygon|LineString|Point|Circle)$/.exec(String(type)) ?? [];
  if (!name) {
    const what = type === undefined ? "something here has no geometry" : `${shown(type)} is no geometry of GeoJSON`;
    return refuse(file, undefined, `${what}; areas are Polygon, LineString or Point, bare or in features`);
  }
  const kind = name === "Polygon" ? "polygon" : name === "LineString" ? "line" : "point";
  const cornerOf = (corner: unknown): Parsed<Point> => {
    const parts: unknown[] = Array.isArray(corner) ? corner : [];
    const [x, y] = parts.map((part) => (typeof part === "string" ? numberOf(part) : part));
    if (typeof x === "number" && typeof y === "number") return E.right({ x, y });
    return refuse(file, undefined, `a ${kind} has ${shown(corner)} where a corner [x, y] belongs`);
  };
  const each = <Value>(list: unknown, read: (member: unknown) => Parsed<Value>): Parsed<readonly Value[]> =>
    E.flatMap(listOf(list, `the coordinates of a ${kind}`, file), E.traverseArray(read));
  return each(multi ? coordinates : [coordinates], (member) =>
    pipe(
      each(kind === "polygon" ? member : kind === "line" ? [member] : [[member]], (ring) => each(ring, cornerOf)),
      E.map((rings): Geometry => ({ kind, rings })),
    ),
  );
}

function listOf(value: unknown, what: string, file: string): Parsed<unknown[]> {
  return Array.isArray(value) ? E.right(value) : refuse(file, undefined, `${what} must be a list, not ${shown(value)}`);
}

function shown(value: unknown): string {
  // Only the top levels, as deep nesting would overflow the stack.
  const shallow = (part: unknown): string => (typeof part === "object" && part ? "…" : String(part));
  return quote(Array.isArray(value) ? `[${value.slice(0, 9).map(shallow)}]` : shallow(value ?? "nothing"));
}

function parseJson(text: string, file: string): Parsed<unknown> {
  return E.tryCatch(
    () => JSON.parse(text.trimEnd()),
    (error) => {
      const position = /position (\d+)/.exec(messageOf(error))?.[1];
      const line = position === undefined ? undefined : text.slice(0, Number(position)).split("\n").length;
      return inputErrorAt(file, line, `this is not valid JSON: ${messageOf(error).replace(/\s+/g, " ")}`);
    },
  );
}
