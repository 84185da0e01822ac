import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { type Point, toCells } from "../frame.ts";
import { type Heading, headings } from "../grid.ts";
import { limits } from "../limits.ts";
import type { ListedStart } from "../maps/check-starts.ts";
import { fromDegrees } from "../maps/geodesy.ts";
import type { PlacedGrid } from "../maps/grid-map.ts";
import { numberOf } from "./numbers.ts";
import { linesOf, type Parsed, quote, type Reporting, refuse } from "./parsing.ts";
import {
  columnsNamed,
  entriesOf,
  namesPosition,
  noteTitle,
  type PositionColumns,
  positionAt,
  positionColumnsOf,
  twinDiffers,
  twinIsUnused,
} from "./tables/header.ts";
import { type Row, rowsOf } from "./tables/rows.ts";

/** Reads the first `robots` starts, or all, of a Moving AI `.scen` file or a CSV of `x,y[,heading]`. */
export function parseStarts(
  text: string,
  file: string,
  grid: PlacedGrid,
  options: Reporting & { readonly robots?: number },
): Parsed<ListedStart[]> {
  const isScenario = /\.scen$/i.test(file) || /^version\s+\d/i.test(linesOf(text).next().value?.text ?? "");
  const starts: ListedStart[] = [];
  for (const start of isScenario ? scenarioStarts(text, file, grid) : tableStarts(text, file, grid, options)) {
    if (E.isLeft(start)) return start;
    if (starts.push(start.right) === options.robots) break;
    if (starts.length > limits.robots)
      return refuse(file, start.right.line, `this start is past the limit of ${limits.robots} robots; give --robots N`);
  }
  if (starts.length > 0) return E.right(starts);
  return refuse(file, undefined, "this file lists no start; a row is x,y or x,y,heading");
}

function* scenarioStarts(text: string, file: string, grid: PlacedGrid): Generator<Parsed<ListedStart>, void> {
  let isPreamble = true;
  for (const row of rowsOf(text, file)) {
    if (E.isLeft(row)) return yield row;
    const { fields, isComment } = row.right;
    if (isComment || (isPreamble && (numberOf(fields[0]) ?? numberOf(fields.at(-2))) === undefined)) continue;
    isPreamble = false;
    yield scenarioStart(row.right, file, grid);
  }
}

function scenarioStart(row: Row, file: string, grid: PlacedGrid): Parsed<ListedStart> {
  const { line, fields } = row;
  if (fields.length < 9) {
    const columns = "bucket, map, width, height, start x, start y, goal x, goal y, length";
    return refuse(file, line, `this row has ${fields.length} of a scenario's 9 fields: ${columns}`);
  }
  // Counted from the end, since the map's name may hold spaces.
  const [width, height] = fields.slice(-7);
  if (numberOf(width) !== grid.width || numberOf(height) !== grid.height) {
    const cause = `this scenario is for a map of ${width}×${height} cells, but the map has ${grid.width}×${grid.height}`;
    return refuse(file, line, cause);
  }
  const columns = { x: fields.length - 5, y: fields.length - 4 };
  return E.map((cell: Point): ListedStart => ({ ...cell, line, heading: "E" }))(cellIn(row, columns, file, grid));
}

interface Columns extends PositionColumns {
  readonly heading?: number;
  readonly robot?: number;
  readonly count: number;
}

function columnsOf(header: Row, file: string): Parsed<Columns> {
  const [heading] = columnsNamed(header, /^(start)?(heading|direction|dir|facing|orientation|yaw|theta)$/);
  const [robot] = columnsNamed(header, /^(robot|id|robotid)$/);
  return pipe(
    positionColumnsOf(header, file),
    E.map((position) => ({ ...position, heading, robot, count: header.fields.length })),
  );
}

function* tableStarts(
  text: string,
  file: string,
  grid: PlacedGrid,
  reporting: Reporting,
): Generator<Parsed<ListedStart>, void> {
  let columns: Columns = { x: 0, y: 1, heading: 2, count: 3 };
  let [robot, hasHeader] = [0, false];
  let firstId: number | undefined;
  for (const entry of entriesOf(text, file, namesPosition, reporting)) {
    if (E.isLeft(entry)) return yield entry;
    const row = entry.right;
    if (row.kind === "comment") continue;
    if (row.kind === "header") {
      const named = columnsOf(row, file);
      if (E.isLeft(named)) return yield named;
      if (named.right.twin && !grid.frame?.geoOrigin) reporting.onWarning?.(`${file}:${row.line}: ${twinIsUnused}`);
      [columns, hasHeader] = [named.right, true];
    } else if (row.kind === "label" && robot === 0 && !hasHeader) {
      noteTitle(row, file, reporting);
    } else {
      const id = numberOf(row.fields[columns.robot ?? -1]);
      firstId ??= id;
      const rule = "robots take their numbers from the order of the rows";
      yield id === undefined || id === (firstId ?? 0) + robot
        ? tableStart(row, columns, file, grid)
        : refuse(file, row.line, `robot ${id} is out of order: ${rule}`);
      robot++;
    }
  }
}

function tableStart(row: Row, columns: Columns, file: string, grid: PlacedGrid): Parsed<ListedStart> {
  const { line, fields } = row;
  if (fields.length > columns.count) {
    const cause = `this row has ${fields.length} fields; write x,y or x,y,heading, or name every column in a header`;
    return refuse(file, line, cause);
  }
  return pipe(
    cellIn(row, columns, file, grid),
    E.tap((cell) => checkTwin(cell, row, columns, file, grid)),
    E.bind("heading", () => headingOf(fields[columns.heading ?? -1], file, line)),
    E.map((pose) => ({ ...pose, line })),
  );
}

/** A position near a cell's border may be rounded into the next. */
function checkTwin(cell: Point, row: Row, { twin }: Columns, file: string, grid: PlacedGrid): Parsed<unknown> {
  if (!twin || !grid.frame?.geoOrigin || !positionAt(row, twin)) return E.right(undefined);
  return E.flatMap(cellIn(row, twin, file, grid), ({ x, y }) =>
    Math.hypot(x - cell.x, y - cell.y) < 2 ? E.right(undefined) : refuse(file, row.line, twinDiffers),
  );
}

/** The cell that a row names, or in which its metres or degrees lie. */
function cellIn(row: Row, columns: PositionColumns, file: string, grid: PlacedGrid): Parsed<Point> {
  const { line, fields } = row;
  const { units = "cells" } = columns;
  if (units === "cells") {
    return pipe(
      E.Do,
      E.bind("x", () => coordinateOf("x", fields[columns.x], file, line)),
      E.bind("y", () => coordinateOf("y", fields[columns.y], file, line)),
    );
  }
  const { frame } = grid;
  const position = positionAt(row, columns);
  if (!position) return refuse(file, line, `${quote(row.text)} gives no position in decimal ${units}`);
  if (!frame) return refuse(file, line, `this position is in ${units}, but the grid has no scale; give --cell METRES`);
  const origin = units === "degrees" ? frame.geoOrigin : undefined;
  if (units === "degrees" && !origin)
    return refuse(file, line, "this position is in degrees; place the map with --geo-origin LAT,LON");
  const metres = origin ? fromDegrees(origin, { longitude: position.x, latitude: position.y }) : position;
  const { x, y } = toCells(frame, grid, metres);
  return E.right({ x: Math.round(x) + 0, y: Math.round(y) + 0 });
}

function coordinateOf(name: string, field: string | undefined, file: string, line: number): Parsed<number> {
  if (!field) return refuse(file, line, `this row gives no ${name}; write x,y or x,y,heading`);
  const value = numberOf(field);
  if (value !== undefined && Number.isInteger(value)) return E.right(value);
  const remedy = value === undefined ? "" : '; other units need a header, "x (m),y (m)" or "lat,lon"';
  return refuse(file, line, `${name} must be a whole number of cells, not ${quote(field)}${remedy}`);
}

const headingWords = ["east", "north", "west", "south"];

function headingOf(field: string | undefined, file: string, line: number): Parsed<Heading> {
  if (!field) return E.right("E");
  const direction = headingWords.findIndex((word) => [word, word[0]].includes(field.toLowerCase()));
  if (direction >= 0) return E.right(headings[direction]);
  return refuse(file, line, `the heading must be E, N, W or S, not ${quote(field)}`);
}
