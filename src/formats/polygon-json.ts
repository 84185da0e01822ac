import { inputErrorAt, messageOf } from "../errors.ts";
import type { Point } from "../frame.ts";
import { quote } from "./parsing.ts";
import type { Polygon, PolygonFile } from "./polygons.ts";

interface GeoJson {
  readonly type?: unknown;
  readonly features?: unknown;
  readonly geometries?: unknown;
  readonly geometry?: unknown;
  readonly coordinates?: unknown;
  readonly properties?: { readonly name?: unknown } | null;
}

/** Reads GeoJSON, a list of `[x, y]` corners, or a list of such lists. */
export function polygonsOfJson(text: string, file: string): PolygonFile {
  const root = parseJson(text, file);
  const polygons: Polygon[] = [];
  const listOf = (value: unknown, what: string): unknown[] => {
    if (Array.isArray(value)) return value;
    throw inputErrorAt(file, undefined, `${what} must be a list, not ${shown(value)}`);
  };
  const add = (rings: unknown, name?: unknown): void => {
    const label = `polygon ${typeof name === "string" ? quote(name) : polygons.length + 1}`;
    const cornerOf = (corner: unknown): Point => {
      const [x, y] = Array.isArray(corner) ? corner : [];
      if (typeof x === "number" && typeof y === "number") return { x, y };
      throw inputErrorAt(file, undefined, `${label} has ${shown(corner)} where a corner [x, y] belongs`);
    };
    polygons.push({
      label,
      rings: listOf(rings, label).map((ring) => listOf(ring, `an outline of ${label}`).map(cornerOf)),
    });
  };
  if (Array.isArray(root)) {
    for (const ring of typeof root[0]?.[0] === "number" ? [root] : root) add([ring]);
    return { polygons };
  }
  const pending: { value: unknown; name?: unknown }[] = [{ value: root }];
  for (const { value, name } of pending) {
    const { type, features, geometries, geometry, coordinates, properties }: GeoJson = value ?? {};
    if (type === "Polygon") add(coordinates, name);
    else if (type === "MultiPolygon") for (const rings of listOf(coordinates, "coordinates")) add(rings, name);
    else if (type === "Feature") pending.push({ value: geometry, name: properties?.name });
    else if (type === "FeatureCollection" || type === "GeometryCollection") {
      for (const member of listOf(features ?? geometries, `the members of a ${type}`))
        pending.push({ value: member, name });
    } else {
      // Passing over a line or a point would leave open what it was meant to close.
      throw inputErrorAt(
        file,
        undefined,
        `${shown(type ?? value)} is not an area; GeoJSON gives areas as Polygon or MultiPolygon`,
      );
    }
  }
  return { polygons, units: "geojson" };
}

function shown(value: unknown): string {
  return quote(typeof value === "string" ? value : (JSON.stringify(value) ?? "nothing").replaceAll('"', ""));
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text.trimEnd());
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? undefined : text.slice(0, Number(position)).split("\n").length;
    throw inputErrorAt(file, line, `this is not valid JSON: ${messageOf(error).replace(/\s+/g, " ")}`);
  }
}
