import type { Either } from "fp-ts/lib/Either.js";
import { type InputError, inputErrorAt } from "../errors.ts";
import type { Point } from "../frame.ts";
import type { Rings } from "../maps/off-limits.ts";
import { plural } from "../plural.ts";
import { attempt } from "./parsing.ts";
import { polygonsOfJson } from "./polygon-json.ts";
import { polygonsOfTable } from "./polygon-table.ts";

export interface Polygon {
  /** How errors refer to it: by its name or its number. */
  readonly label: string;
  readonly line?: number;
  readonly rings: Rings;
}

export interface PolygonFile {
  readonly polygons: readonly Polygon[];
  /** As the file states them. GeoJSON is in degrees by its standard, though people also write metres in it. */
  readonly units?: "metres" | "cells" | "geojson";
}

export const maximumCorners = 10_000;

/** Reads a zone or keep-out file: a table of corners, JSON lists of corners, or GeoJSON. */
export function parsePolygons(text: string, file: string): Either<InputError, PolygonFile> {
  return attempt(() => {
    const isJson = /json$/i.test(file) || /^\s*(\{|\[\s*[[\]])/.test(text);
    const { polygons, units } = isJson ? polygonsOfJson(text, file) : polygonsOfTable(text, file);
    if (polygons.length === 0) throw inputErrorAt(file, undefined, "this file holds no polygon");
    const corners = polygons.flatMap(({ rings }) => rings).reduce((sum, ring) => sum + ring.length, 0);
    if (corners > maximumCorners) {
      throw inputErrorAt(file, undefined, `this file has ${corners} corners, past the limit of ${maximumCorners}`);
    }
    return { units, polygons: polygons.map((polygon) => checked(polygon, file)) };
  });
}

function checked(polygon: Polygon, file: string): Polygon {
  const refuse = (cause: string): InputError => inputErrorAt(file, polygon.line, `${polygon.label} ${cause}`);
  if (polygon.rings.length === 0) throw refuse("has no corners");
  const rings = polygon.rings.map((ring) => {
    if (ring.length < 2) throw refuse(`has ${plural(ring.length, "corner")}; give three or more, or a rectangle's two`);
    if (ring.some(({ x, y }) => !(Math.abs(x) < 1e9 && Math.abs(y) < 1e9))) throw refuse("has a corner beyond any map");
    const [first, second] = ring;
    const corners = ring.length > 2 ? ring : [first, { x: second.x, y: first.y }, second, { x: first.x, y: second.y }];
    const other = corners.find(({ x, y }) => x !== first.x || y !== first.y);
    if (!other || corners.every((corner) => sideOf(first, other, corner) === 0)) {
      throw refuse("has no area: its corners lie on one line");
    }
    return corners;
  });
  const crossing = findCrossing(rings);
  if (crossing)
    throw refuse(`crosses itself after the corner (${crossing.x}, ${crossing.y}); list the corners in order around it`);
  return { ...polygon, rings };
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
