import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import type { Point } from "../../frame.ts";
import { numberOf } from "../numbers.ts";
import { type Parsed, quote, refuse } from "../parsing.ts";
import { type AreaFile, type Geometry, systemOf } from "./shape.ts";

const keywords = "(MULTI)?(POLYGON|LINESTRING|POINT|CURVE|SURFACE)|CIRCULARSTRING|CURVEPOLYGON";
/** Finds a shape in well-known text. A name such as "polygon (north)" or "point (2)" is none. */
export const wktShape = new RegExp(
  `\\b(${keywords})\\s*Z?M?\\s*(\\([\\s(]*[-+.\\d][^\\s()]*\\s+[-+.\\d]|EMPTY\\b)`,
  "i",
);

export type Wkt = Pick<AreaFile, "units" | "projection"> & { readonly geometries: (Geometry & { line: number })[] };

/** What stands between brackets: a list of corners, or of more brackets. */
type Nested = Point | Nested[];

/** Reads any number of shapes in well-known text, which begins on line `firstLine` of the file. */
export function parseWkt(text: string, file: string, firstLine = 1): Parsed<Wkt> {
  const geometries: Wkt["geometries"] = [];
  const systems = new Set<string>();
  let [line, openCollections] = [firstLine, 0];
  const token =
    /SRID=(\d+)\s*;|(GEOMETRYCOLLECTION)[\sZM]*\(|(MULTI)?(POLYGON|LINESTRING|POINT)\s*Z?M?\s*(?=\()|[\s,;"']+|\)/iy;
  for (let at = 0; at < text.length; ) {
    token.lastIndex = at;
    const [match, srid, collection, multi, name] = token.exec(text) ?? [];
    openCollections += collection ? 1 : match === ")" ? -1 : 0;
    if (match === undefined || openCollections < 0) {
      const read =
        "Covey reads POLYGON, LINESTRING and POINT with their corners, also as MULTI… or in a collection; a table needs a header, such as name,wkt";
      return refuse(file, line, `${quote(text.slice(at, at + 41).split("\n")[0])} cannot be read as WKT; ${read}`);
    }
    const end = name ? closingBracket(text, token.lastIndex) + 1 : token.lastIndex;
    if (end === 0) return refuse(file, line, `the brackets of this ${name} do not close`);
    if (srid && srid !== "0") systems.add(srid);
    if (name) {
      const shapes = geometriesOf(text.slice(token.lastIndex, end), name.toUpperCase(), !!multi, file, line);
      if (E.isLeft(shapes)) return shapes;
      for (const shape of shapes.right) geometries.push({ ...shape, line });
    }
    line += text.slice(at, end).split("\n").length - 1;
    at = end;
  }
  if (openCollections > 0) return refuse(file, line, "the brackets of a GEOMETRYCOLLECTION do not close");
  if (systems.size > 1) return refuse(file, firstLine, `the shapes have different SRIDs: ${[...systems].join(", ")}`);
  return E.right({ geometries, ...(systems.size > 0 && systemOf(`EPSG:${[...systems][0]}`)) });
}

function closingBracket(text: string, opening: number): number {
  for (let at = opening, depth = 0; at < text.length; at++) {
    if (text[at] === "(") depth++;
    else if (text[at] === ")" && --depth === 0) return at;
  }
  return -1;
}

function geometriesOf(body: string, name: string, isMulti: boolean, file: string, line: number): Parsed<Geometry[]> {
  const kind = name === "POLYGON" ? "polygon" : name === "POINT" ? "point" : "line";
  const isRing = (part: Nested): part is Point[] => Array.isArray(part) && part.every((corner) => "x" in corner);
  return pipe(
    nestedOf(body, file, line),
    E.flatMap((nested) => {
      const members = (isMulti ? nested : [nested]).map((member) => {
        // The points of a MULTIPOINT may come with or without brackets.
        if (kind === "point") return [[member].flat()];
        return kind === "line" ? [member] : member;
      });
      const fits = (rings: Nested): rings is Point[][] =>
        Array.isArray(rings) && rings.every((ring) => isRing(ring) && (kind !== "point" || ring.length === 1));
      if (members.every(fits)) return E.right(members.map((rings): Geometry => ({ kind, rings })));
      const examples = { polygon: "((0 0, 4 0, 4 3, 0 0))", line: "(0 0, 4 0)", point: "(4 3)" };
      const example = isMulti ? `MULTI${name} (${examples[kind]})` : `${name} ${examples[kind]}`;
      return refuse(file, line, `the brackets here are not as in ${example}`);
    }),
  );
}

/** `body` is one pair of brackets, and those inside it are balanced. */
function nestedOf(body: string, file: string, line: number): Parsed<Nested[]> {
  const open: Nested[][] = [[]];
  for (const [part] of body.matchAll(/[()]|[^(),\s][^(),]*/g)) {
    const innermost = open[open.length - 1];
    if (part === "(") {
      const inner: Nested[] = [];
      innermost.push(inner);
      open.push(inner);
    } else if (part === ")") {
      open.pop();
    } else {
      // A third and a fourth number are a height and a measure.
      const numbers = part.trim().split(/\s+/).map(numberOf);
      const [x, y] = numbers;
      if (x === undefined || y === undefined || numbers.length > 4 || numbers.includes(undefined))
        return refuse(file, line, `${quote(part.trim())} is not a corner; WKT writes x y, with commas between corners`);
      innermost.push({ x, y });
    }
  }
  return E.right(open[0].flat());
}
