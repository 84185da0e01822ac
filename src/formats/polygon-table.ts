import { inputErrorAt } from "../errors.ts";
import type { Point } from "../frame.ts";
import { quote } from "./parsing.ts";
import type { PolygonFile } from "./polygons.ts";
import { findColumns, isLabel, numberOf, type Row, rowsOf } from "./table.ts";

const columnNames = { x: /^xm?$/, y: /^ym?$/, name: /^(name|polygon|zone|area|id)$/ };
type Columns = Readonly<Record<keyof typeof columnNames, number>>;

interface Outline {
  readonly name?: string;
  readonly corners: (Point & { readonly line: number })[];
}

/** Reads rows of `x,y` under a line that names their polygon, or rows of `name,x,y`. */
export function polygonsOfTable(text: string, file: string): PolygonFile {
  const outlines: Outline[] = [{ corners: [] }];
  let units: PolygonFile["units"];
  let header: Columns | undefined;
  for (const row of rowsOf(text)) {
    const columns = findColumns(row, columnNames);
    const current = outlines[outlines.length - 1];
    if (/^\W*(units\b|unit\s*[:=])/i.test(row.text)) {
      units = unitsOf(row, units, file);
    } else if (columns.x >= 0 && columns.y >= 0) {
      header = columns;
      if (current.corners.length > 0) outlines.push({ corners: [] });
    } else if (isLabel(row)) {
      outlines.push({ name: row.fields.join(" "), corners: [] });
    } else {
      const { name = current.name, x, y } = cornerOf(row, header, file);
      if (name?.normalize().toLowerCase() !== current.name?.normalize().toLowerCase())
        outlines.push({ name, corners: [] });
      outlines[outlines.length - 1].corners.push({ x, y, line: row.line });
    }
  }
  const polygons = outlines
    .filter(({ corners }) => corners.length > 0)
    .map(({ name, corners }, at) => {
      checkGaps(corners, file);
      const rings = [corners.map(({ x, y }) => ({ x, y }))];
      return { label: `polygon ${name === undefined ? at + 1 : quote(name)}`, line: corners[0].line, rings };
    });
  return { polygons, units };
}

function unitsOf({ line, text }: Row, earlier: PolygonFile["units"], file: string): PolygonFile["units"] {
  const word = /([a-z]+)\W*$/i.exec(text)?.[1].toLowerCase() ?? "";
  const units = /^(m|metres?|meters?)$/.test(word) ? "metres" : /^cells?$/.test(word) ? "cells" : undefined;
  if (!units) throw inputErrorAt(file, line, `the units must be metres or cells, not ${quote(word)}`);
  if (earlier && earlier !== units)
    throw inputErrorAt(file, line, `the units were given as ${earlier}; a file has only one kind`);
  return units;
}

function cornerOf({ line, text, fields }: Row, header: Columns | undefined, file: string): Point & { name?: string } {
  const isNamed = fields.length === 3 && numberOf(fields[0]) === undefined;
  const columns = header ?? (isNamed ? { name: 0, x: 1, y: 2 } : { x: 0, y: 1, name: -1 });
  const [x, y] = [columns.x, columns.y].map((column) => numberOf(fields[column]));
  if (x === undefined || y === undefined || (!header && !isNamed && fields.length !== 2)) {
    throw inputErrorAt(file, line, `${quote(text)} is not a corner; write x, y with one corner a line`);
  }
  return { x, y, name: fields[columns.name] || undefined };
}

/** A blank line may be meant to start another polygon, or mean nothing. Where both would work, neither is guessed. */
function checkGaps(corners: Outline["corners"], file: string): void {
  const starts = corners.flatMap(({ line }, at) => (at === 0 || line > corners[at - 1].line + 1 ? [at] : []));
  if (starts.length > 1 && starts.every((start, at) => (starts[at + 1] ?? corners.length) - start > 1)) {
    const cause = "if another polygon starts here, put a line with its name before it; if not, remove the gap above";
    throw inputErrorAt(file, corners[starts[1]].line, cause);
  }
}
