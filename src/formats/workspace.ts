import * as E from "fp-ts/lib/Either.js";
import { formatCell, type Pose } from "../grid.ts";
import { limits } from "../limits.ts";
import type { GridMap } from "../maps/grid-map.ts";
import { plural } from "../plural.ts";
import { numberOf } from "./numbers.ts";
import { checkGridSize, type Parsed, quote, type Reporting, refuse } from "./parsing.ts";
import { noteTitle } from "./tables/header.ts";
import { isLabel, type Row, rowsOf } from "./tables/rows.ts";

/** Reads an OnDemCPP workspace as a picture: 0 is an obstacle, 0.5 is free, and 1, 2, … start robots 0, 1, …. */
export function parseWorkspace(text: string, file: string, reporting: Reporting): Parsed<GridMap> {
  const rows: Uint8Array[] = [];
  const starts = new Map<number, Pose>();
  for (const parsed of rowsOf(text, file)) {
    if (E.isLeft(parsed)) return parsed;
    const row = parsed.right;
    if (row.isComment) continue;
    if (rows.length === 0 && isLabel(row)) {
      noteTitle(row, file, reporting);
      continue;
    }
    const width = rows[0]?.length ?? row.fields.length;
    if (row.fields.length !== width)
      return refuse(file, row.line, `this row has ${plural(row.fields.length, "cell")}, but the first has ${width}`);
    const size = checkGridSize({ width, height: rows.length + 1 }, file, row.line);
    const cells = E.flatMap(size, () => readRow(row, rows.length, starts, file));
    if (E.isLeft(cells)) return cells;
    rows.push(cells.right);
  }
  if (rows.length === 0) return refuse(file, undefined, "this map is empty: it has no row of numbers");
  const size = { width: rows[0].length, height: rows.length };
  const free = new Uint8Array(size.width * size.height);
  for (const [y, row] of rows.entries()) free.set(row, y * size.width);
  if (starts.size === 0) return E.right({ ...size, free });
  return E.map((poses: readonly Pose[]) => ({ ...size, free, starts: poses }))(inOrder(starts, file));
}

function readRow({ line, fields }: Row, y: number, starts: Map<number, Pose>, file: string): Parsed<Uint8Array> {
  const free = new Uint8Array(fields.length);
  for (const [x, field] of fields.entries()) {
    const value = field === "0.5" ? 0.5 : numberOf(field);
    free[x] = value === 0 ? 0 : 1;
    if (value === 0 || value === 0.5) continue;
    if (value === undefined || !Number.isInteger(value) || value < 1) {
      const cause = `${quote(field)} at x = ${x} is not 0 (obstacle), 0.5 (free) or a robot's number from 1`;
      return refuse(file, line, cause);
    }
    if (value > limits.robots) return refuse(file, line, `robot ${value} is past the limit of ${limits.robots} robots`);
    const earlier = starts.get(value);
    if (earlier) {
      const cells = `${formatCell([earlier.x, earlier.y])} and ${formatCell([x, y])}`;
      return refuse(file, line, `robot ${value} starts both at ${cells}; a free cell is written 0.5`);
    }
    starts.set(value, { x, y, heading: "E" });
  }
  return E.right(free);
}

function inOrder(starts: ReadonlyMap<number, Pose>, file: string): Parsed<readonly Pose[]> {
  const poses = Array.from({ length: starts.size }, (_, robot) => starts.get(robot + 1));
  if (poses.every((pose) => pose !== undefined)) return E.right(poses);
  const robot = poses.indexOf(undefined) + 1;
  return refuse(file, undefined, `robot ${robot} has no start; number the robots from 1 without gaps`);
}
