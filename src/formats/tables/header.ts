import * as E from "fp-ts/lib/Either.js";
import type { Point } from "../../frame.ts";
import { numberOf } from "../numbers.ts";
import { type Parsed, quote, type Reporting, refuse } from "../parsing.ts";
import { countNumbers } from "./fields.ts";
import { isLabel, type Row, rowsOf } from "./rows.ts";
import { matchTitle, type Units, unitsOf } from "./titles.ts";

/** The columns that give a position. In degrees, x is the longitude. */
export interface PositionColumns {
  readonly x: number;
  readonly y: number;
  readonly units?: Units;
  /** The longitude and latitude, if the table gives them beside x and y. */
  readonly twin?: PositionColumns;
}

const positionTitles = {
  x: /^(start|cent(er|re)|c|point|pos(ition)?)?(x|col|column|east|easting)(coord(inate)?|pos(ition)?)?$/,
  y: /^(start|cent(er|re)|c|point|pos(ition)?)?(y|row|north|northing)(coord(inate)?|pos(ition)?)?$/,
  longitude: /^(start|cent(er|re)|gps)?(lon|long|lng|longitude)$/,
  latitude: /^(start|cent(er|re)|gps)?(lat|latitude)$/,
};

/** The places of the columns with this title. */
export function columnsNamed({ fields }: Row, title: RegExp): number[] {
  return fields.flatMap((field, column) => (matchTitle(field, title) ? [column] : []));
}

export function namesPosition(row: Row): boolean {
  const [x, y, longitude, latitude] = Object.values(positionTitles).map((title) => columnsNamed(row, title).length > 0);
  return (x && y) || (longitude && latitude);
}

/** The columns that give a second place on each row, such as x2 beside x1. A column x_m beside x does not. */
export function laterPositions(header: Row): number[] {
  return Object.entries(positionTitles).flatMap(([axis, title]) => {
    const columns = columnsNamed(header, title);
    const letters = columns.map((column) => header.fields[column].toLowerCase().replace(/[^a-z]/g, ""));
    return columns.filter((_, at) => at > 0 && (axis.length > 1 || letters.indexOf(letters[at]) < at));
  });
}

export function positionColumnsOf(header: Row, file: string): Parsed<PositionColumns> {
  const [xs, ys, [longitude], [latitude]] = Object.values(positionTitles).map((title) => columnsNamed(header, title));
  const hasDegrees = longitude !== undefined && latitude !== undefined;
  const twin = hasDegrees ? ({ x: longitude, y: latitude, units: "degrees" } as const) : undefined;
  if (twin && (xs.length === 0 || ys.length === 0)) return E.right(twin);
  // Beside x and y, a column "row" only counts the rows.
  const [x, y] = [xs, ys].map((columns) => columns.find((at) => /^[xy]/i.test(header.fields[at])) ?? columns[0]);
  const titles = [header.fields[x], header.fields[y]];
  const stated = [matchTitle(titles[0], positionTitles.x)?.unit, matchTitle(titles[1], positionTitles.y)?.unit];
  const [units, ...others] = new Set(stated.filter((unit) => unit !== undefined).map(unitsOf));
  const isKnown = units === "metres" || units === "cells" || stated.every((unit) => unit === undefined);
  if (isKnown && others.length === 0) return E.right({ x, y, units, twin });
  const remedy = "x and y must both be in metres or in cells; for degrees, call the columns lat and lon";
  return refuse(file, header.line, `the columns ${titles.map(quote).join(" and ")} cannot be read: ${remedy}`);
}

export function positionAt({ fields }: Row, columns: PositionColumns): Point | undefined {
  const [x, y] = [columns.x, columns.y].map((column) =>
    numberOf(columns.units === "degrees" ? fields[column]?.replace(/°$/, "") : fields[column]),
  );
  return x === undefined || y === undefined ? undefined : { x, y };
}

export const twinIsUnused = "the map has no place on Earth, so x and y are used, and not lat and lon";
export const twinDiffers = "x and y are not the place that lat and lon give; remove one pair, or check --geo-origin";

export interface Entry extends Row {
  readonly kind: "header" | "label" | "data" | "comment";
}

/** The rows of a table of positions, each told as what it is. A comment right above the data may be their header. */
export function* entriesOf(
  text: string,
  file: string,
  isHeader: (row: Row) => boolean,
  { onWarning }: Reporting,
): Generator<Parsed<Entry>, void> {
  let commented: Row | undefined;
  let [hasBegun, isMixed] = [false, false];
  for (const parsed of rowsOf(text, file)) {
    if (E.isLeft(parsed)) return yield parsed;
    const row = parsed.right;
    const header = countNumbers(row.fields) > 1 ? undefined : [row, splitAnyhow(row)].find(isHeader);
    if (row.isComment) {
      // In a sentence, the words x and y are no columns.
      if (header?.fields.every((field) => !/\p{L}\s+\p{L}/u.test(field))) commented = header;
      if (/^#[^#\s]/.test(row.text) && countNumbers(row.fields) > 1)
        onWarning?.(`${file}:${row.line}: ${quote(row.text)} begins with #, so it is a comment and not read`);
      yield E.right({ ...row, kind: "comment" });
      continue;
    }
    const kind = header ? "header" : isLabel(row) ? "label" : "data";
    if (kind === "data" && !hasBegun && commented?.fields.length === row.fields.length)
      yield E.right({ ...commented, kind: "header" });
    if (row.hasOwnSeparator && !isMixed)
      onWarning?.(
        `${file}:${row.line}: this row has another separator than the file, and is read as ${row.fields.map(quote).join(", ")}`,
      );
    isMixed ||= row.hasOwnSeparator === true;
    hasBegun ||= kind !== "label";
    yield E.right({ ...(header ?? row), kind });
  }
}

/** A header that was typed with another separator than its table must not pass for a title. */
function splitAnyhow(row: Row): Row {
  if (row.fields.length !== 1) return row;
  const fields = row.fields[0].split(/[,;|\t]/.test(row.fields[0]) ? /[,;|\t]/ : /\s+(?![([])/);
  return { ...row, fields: fields.map((field) => field.trim()), width: fields.length };
}

export function noteTitle({ line, text }: Row, file: string, { onNote }: Reporting): void {
  onNote?.(`${file}:${line}: ${quote(text)} is read as a title.`);
}
