import type { Either } from "fp-ts/lib/Either.js";
import { type InputError, inputErrorAt } from "../errors.ts";
import { type GridSize, type Heading, headings } from "../grid.ts";
import { limits } from "../limits.ts";
import type { ListedStart } from "../maps/check-starts.ts";
import { attempt, linesOf, quote } from "./parsing.ts";
import { findColumns, isLabel, numberOf, type Row, rowsOf } from "./table.ts";

/** Reads the first `wanted` starts, or all, of a Moving AI `.scen` file or a CSV of `x,y[,heading]`. */
export function parseStarts(
  text: string,
  file: string,
  size: GridSize,
  wanted?: number,
): Either<InputError, ListedStart[]> {
  return attempt(() => {
    const isScenario = /\.scen$/i.test(file) || /^version\s+\d/i.test(linesOf(text).next().value?.text ?? "");
    const starts: ListedStart[] = [];
    for (const start of isScenario ? scenarioStarts(text, file, size) : tableStarts(text, file)) {
      if (starts.push(start) === wanted) break;
      if (starts.length > limits.robots) {
        throw inputErrorAt(
          file,
          start.line,
          `this start is past the limit of ${limits.robots} robots; give --robots N`,
        );
      }
    }
    if (starts.length === 0)
      throw inputErrorAt(file, undefined, "this file lists no start; a row is x,y or x,y,heading");
    return starts;
  });
}

function* scenarioStarts(text: string, file: string, size: GridSize): Generator<ListedStart> {
  let isPreamble = true;
  for (const { line, fields } of rowsOf(text)) {
    if (isPreamble && numberOf(fields[0]) === undefined && numberOf(fields.at(-2)) === undefined) continue;
    isPreamble = false;
    // Counted from the end, since the map's name may hold spaces.
    const [width, height, x, y] = fields.slice(-7);
    if (fields.length < 9) {
      const columns = "bucket, map, width, height, start x, start y, goal x, goal y, length";
      throw inputErrorAt(file, line, `this row has ${fields.length} of a scenario's 9 fields: ${columns}`);
    }
    if (numberOf(width) !== size.width || numberOf(height) !== size.height) {
      const cause = `this scenario is for a map of ${width}×${height} cells, but the map has ${size.width}×${size.height}`;
      throw inputErrorAt(file, line, cause);
    }
    yield { line, x: coordinateOf("x", x, file, line), y: coordinateOf("y", y, file, line), heading: "E" };
  }
}

interface Columns {
  readonly x: number;
  readonly y: number;
  /** -1 for a column that is not there. */
  readonly heading: number;
  readonly robot: number;
  readonly count: number;
}

const columnNames = {
  x: /^(start)?(x|col|column)$/,
  y: /^(start)?(y|row)$/,
  heading: /^(start)?(heading|direction|dir|facing|orientation|yaw|theta)$/,
  robot: /^(robot|id|robotid)$/,
};

function headerOf(row: Row): Columns | undefined {
  const columns = findColumns(row, columnNames);
  return columns.x >= 0 && columns.y >= 0 ? { ...columns, count: row.fields.length } : undefined;
}

function* tableStarts(text: string, file: string): Generator<ListedStart> {
  let columns: Columns = { x: 0, y: 1, heading: 2, robot: -1, count: 3 };
  let robot = 0;
  let firstId: number | undefined;
  for (const row of rowsOf(text)) {
    const { line, fields } = row;
    const header = headerOf(row);
    if (header) columns = header;
    if (header || (robot === 0 && isLabel(row))) continue;
    if (fields.length > columns.count) {
      const cause = `this row has ${fields.length} fields; write x,y or x,y,heading, or name every column in a header`;
      throw inputErrorAt(file, line, cause);
    }
    const id = numberOf(fields[columns.robot]);
    firstId ??= id;
    if (id !== undefined && id !== (firstId ?? 0) + robot) {
      throw inputErrorAt(
        file,
        line,
        `robot ${id} is out of order: robots take their numbers from the order of the rows`,
      );
    }
    robot++;
    yield {
      line,
      x: coordinateOf("x", fields[columns.x], file, line),
      y: coordinateOf("y", fields[columns.y], file, line),
      heading: headingOf(fields[columns.heading], file, line),
    };
  }
}

function coordinateOf(name: string, field: string | undefined, file: string, line: number): number {
  if (!field) throw inputErrorAt(file, line, `this row gives no ${name}; write x,y or x,y,heading`);
  const value = numberOf(field);
  if (value !== undefined && Number.isInteger(value)) return value;
  throw inputErrorAt(file, line, `${name} must be a whole number of cells, not ${quote(field)}`);
}

const headingWords = ["east", "north", "west", "south"];

function headingOf(field: string | undefined, file: string, line: number): Heading {
  if (!field) return "E";
  const direction = headingWords.findIndex((word) => [word, word[0]].includes(field.toLowerCase()));
  if (direction >= 0) return headings[direction];
  throw inputErrorAt(file, line, `the heading must be E, N, W or S, not ${quote(field)}`);
}
