import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import type { GridSize } from "../grid.ts";
import { allowedCells, type GridMap } from "../maps/grid-map.ts";
import { plural } from "../plural.ts";
import { checkGridSize, type Line, linesOf, type Parsed, quote, refuse } from "./parsing.ts";

const passable = ".GSgs";
const blocked = "@OTWotw#";

/** 1 for a passable letter, 0 for a blocked one and -1 for any other, by character code. */
const terrain = new Int8Array(128).fill(-1);
for (const letter of passable + blocked) terrain[letter.charCodeAt(0)] = passable.includes(letter) ? 1 : 0;

/** Reads a Moving AI `.map` file. `file` names it in errors. */
export function parseMovingAiMap(text: string, file: string): Parsed<GridMap> {
  const lines = linesOf(text);
  return pipe(
    readHeader(lines, file),
    E.flatMap((size) => readRows(lines, size, file)),
  );
}

/** The map as a `.map` file. Cells that are off limits become obstacles. */
export function formatMovingAiMap(map: GridMap): string {
  const letters = allowedCells(map).map((free) => (free ? ".".charCodeAt(0) : "@".charCodeAt(0)));
  const decoder = new TextDecoder();
  const rows = Array.from({ length: map.height }, (_, y) =>
    decoder.decode(letters.subarray(y * map.width, (y + 1) * map.width)),
  );
  return ["type octile", `height ${map.height}`, `width ${map.width}`, "map", ...rows, ""].join("\n");
}

function readHeader(lines: Iterator<Line, void>, file: string): Parsed<GridSize> {
  const size: { width?: number; height?: number } = {};
  let isEmpty = true;
  // Not for-of, which would close the iterator before the rows are read. Titles and comments are passed over.
  for (let line = lines.next().value; line; line = lines.next().value) {
    isEmpty = false;
    const [, key, value] = /^(width|height)\b[\s:=]*(.*)$/is.exec(line.text) ?? [];
    if (key) {
      if (!/^\d+$/.test(value)) return refuse(file, line.number, `${key} must be a whole number, not ${quote(value)}`);
      size[key.toLowerCase() as keyof GridSize] = Number(value);
    } else if (line.text.toLowerCase() === "map") {
      const { width, height } = size;
      if (width === undefined || height === undefined) {
        return refuse(file, line.number, `the header gives no ${width === undefined ? "width" : "height"}`);
      }
      return checkGridSize({ width, height }, file);
    }
  }
  const header = 'a .map file opens with the lines "type octile", "height H", "width W" and "map"';
  return refuse(file, undefined, isEmpty ? "this file is empty" : `the header is missing or incomplete: ${header}`);
}

function readRows(lines: Iterable<Line>, { width, height }: GridSize, file: string): Parsed<GridMap> {
  const free = new Uint8Array(width * height);
  let rows = 0;
  for (const { number, text } of lines) {
    if (rows === height) return refuse(file, number, `this is row ${rows + 1}, but the header says height ${height}`);
    if (text.length !== width) {
      return refuse(file, number, `this row has ${plural(text.length, "cell")}, but the header says width ${width}`);
    }
    for (let x = 0; x < width; x++) {
      const isFree = terrain[text.charCodeAt(x)] ?? -1;
      if (isFree < 0) {
        const cause = `${quote(text[x])} at x = ${x} is no terrain: . G S are free, @ O T W are obstacles`;
        return refuse(file, number, cause);
      }
      free[rows * width + x] = isFree;
    }
    rows++;
  }
  if (rows === height) return E.right({ width, height, free });
  return refuse(file, undefined, `this map has ${plural(rows, "row")}, but the header says height ${height}`);
}
