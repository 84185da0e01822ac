import type { Either } from "fp-ts/lib/Either.js";
import { type InputError, inputErrorAt } from "../errors.ts";
import type { GridSize } from "../grid.ts";
import { allowedCells, type GridMap } from "../maps/grid-map.ts";
import { plural } from "../plural.ts";
import { attempt, checkGridSize, type Line, linesOf, quote } from "./parsing.ts";

const passable = ".GSgs";
const blocked = "@OTWotw#";

/** 1 for a passable letter, 0 for a blocked one and -1 for any other, by character code. */
const terrain = new Int8Array(128).fill(-1);
for (const letter of passable + blocked) terrain[letter.charCodeAt(0)] = passable.includes(letter) ? 1 : 0;

/** Reads a Moving AI `.map` file. `file` names it in errors. */
export function parseMovingAiMap(text: string, file: string): Either<InputError, GridMap> {
  return attempt(() => {
    const lines = linesOf(text);
    const size = readHeader(lines, file);
    const free = new Uint8Array(size.width * size.height);
    let rows = 0;
    for (const line of lines) {
      if (rows === size.height) {
        throw inputErrorAt(file, line.number, `this is row ${rows + 1}, but the header says height ${size.height}`);
      }
      readRow(line, free.subarray(rows * size.width, ++rows * size.width), file);
    }
    if (rows < size.height) {
      throw inputErrorAt(
        file,
        undefined,
        `this map has ${plural(rows, "row")}, but the header says height ${size.height}`,
      );
    }
    return { ...size, free };
  });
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

function readHeader(lines: Iterator<Line, void>, file: string): GridSize {
  const size: { width?: number; height?: number } = {};
  let isEmpty = true;
  // Not for-of, which would close the iterator before the rows are read. Titles and comments are passed over.
  for (let line = lines.next().value; line; line = lines.next().value) {
    isEmpty = false;
    const [, key, value] = /^(width|height)\b[\s:=]*(.*)$/is.exec(line.text) ?? [];
    if (key) {
      if (!/^\d+$/.test(value))
        throw inputErrorAt(file, line.number, `${key} must be a whole number, not ${quote(value)}`);
      size[key.toLowerCase() as keyof GridSize] = Number(value);
    } else if (line.text.toLowerCase() === "map") {
      const { width, height } = size;
      if (width === undefined || height === undefined) {
        throw inputErrorAt(file, line.number, `the header gives no ${width === undefined ? "width" : "height"}`);
      }
      checkGridSize({ width, height }, file);
      return { width, height };
    }
  }
  const header = 'a .map file opens with the lines "type octile", "height H", "width W" and "map"';
  throw inputErrorAt(
    file,
    undefined,
    isEmpty ? "this file is empty" : `the header is missing or incomplete: ${header}`,
  );
}

function readRow({ number, text }: Line, row: Uint8Array, file: string): void {
  if (text.length !== row.length) {
    throw inputErrorAt(
      file,
      number,
      `this row has ${plural(text.length, "cell")}, but the header says width ${row.length}`,
    );
  }
  for (let x = 0; x < row.length; x++) {
    const free = terrain[text.charCodeAt(x)] ?? -1;
    if (free < 0) {
      throw inputErrorAt(
        file,
        number,
        `${quote(text[x])} at x = ${x} is no terrain: . G S are free, @ O T W are obstacles`,
      );
    }
    row[x] = free;
  }
}
