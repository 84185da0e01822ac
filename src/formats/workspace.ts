import type { Either } from "fp-ts/lib/Either.js";
import { type InputError, inputErrorAt } from "../errors.ts";
import { formatCell, type Pose } from "../grid.ts";
import { limits } from "../limits.ts";
import type { GridMap } from "../maps/grid-map.ts";
import { plural } from "../plural.ts";
import { attempt, checkGridSize, orThrow, quote } from "./parsing.ts";
import { isLabel, numberOf, type Row, rowsOf } from "./table.ts";

/** Reads an OnDemCPP workspace as a picture: 0 is an obstacle, 0.5 is free, and 1, 2, … start robots 0, 1, …. */
export function parseWorkspace(text: string, file: string): Either<InputError, GridMap> {
  return attempt(() => {
    const rows: Uint8Array[] = [];
    const starts = new Map<number, Pose>();
    for (const row of rowsOf(text)) {
      if (rows.length === 0 && isLabel(row)) continue;
      const width = rows[0]?.length ?? row.fields.length;
      if (row.fields.length !== width) {
        throw inputErrorAt(
          file,
          row.line,
          `this row has ${plural(row.fields.length, "cell")}, but the first has ${width}`,
        );
      }
      orThrow(checkGridSize({ width, height: rows.length + 1 }, file, row.line));
      rows.push(readRow(row, rows.length, starts, file));
    }
    if (rows.length === 0) throw inputErrorAt(file, undefined, "this map is empty: it has no row of numbers");
    const size = { width: rows[0].length, height: rows.length };
    const free = new Uint8Array(size.width * size.height);
    for (const [y, row] of rows.entries()) free.set(row, y * size.width);
    return { ...size, free, ...(starts.size > 0 ? { starts: inOrder(starts, file) } : {}) };
  });
}

function readRow({ line, fields }: Row, y: number, starts: Map<number, Pose>, file: string): Uint8Array {
  return Uint8Array.from(fields, (field, x) => {
    const value = field === "0.5" ? 0.5 : numberOf(field);
    if (value === 0 || value === 0.5) return 2 * value;
    if (value === undefined || !Number.isInteger(value) || value < 1) {
      const cause = `${quote(field)} at x = ${x} is not 0 (obstacle), 0.5 (free) or a robot's number from 1`;
      throw inputErrorAt(file, line, cause);
    }
    if (value > limits.robots)
      throw inputErrorAt(file, line, `robot ${value} is past the limit of ${limits.robots} robots`);
    const earlier = starts.get(value);
    if (earlier) {
      const cells = `${formatCell([earlier.x, earlier.y])} and ${formatCell([x, y])}`;
      throw inputErrorAt(file, line, `robot ${value} starts both at ${cells}; a free cell is written 0.5`);
    }
    starts.set(value, { x, y, heading: "E" });
    return 1;
  });
}

function inOrder(starts: ReadonlyMap<number, Pose>, file: string): Pose[] {
  return Array.from({ length: starts.size }, (_, robot) => {
    const start = starts.get(robot + 1);
    if (start) return start;
    throw inputErrorAt(file, undefined, `robot ${robot + 1} has no start; number the robots from 1 without gaps`);
  });
}
