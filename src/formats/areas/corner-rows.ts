import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { numberOf } from "../numbers.ts";
import { type Parsed, quote, type Reporting, refuse } from "../parsing.ts";
import { positionAt } from "../tables/header.ts";
import type { Row } from "../tables/rows.ts";
import { matchTitle } from "../tables/titles.ts";
import type { AreaColumns } from "./area-columns.ts";
import { attributesOf, attributeTitles } from "./attributes.ts";
import { isFlat } from "./check-shapes.ts";
import { type Corner, groupsOf, plainColumns, polygonsAlong, warnOfMerging } from "./corner-groups.ts";
import type { AreaFile, Geometry, UnlabelledShape } from "./shape.ts";
import { parseWkt } from "./wkt.ts";

/** Rows that follow one another under the same header and the same line with a name. */
export interface Block {
  readonly name?: string;
  readonly columns?: AreaColumns;
  readonly rows: readonly Row[];
}

type Shapes = Pick<AreaFile, "units" | "projection"> & { readonly shapes: readonly UnlabelledShape[] };

const namedColumns: AreaColumns = { titles: ["name", "x", "y"], position: { x: 1, y: 2 }, keys: [0], kinds: [] };

export function shapesOfBlock(block: Block, file: string, reporting: Reporting): Parsed<Shapes> {
  const { columns, rows } = block;
  if (columns?.wkt !== undefined) return shapesOfWktRows(rows, columns, columns.wkt, file);
  return pipe(
    E.traverseArray((row: Row) => cornerOf(row, columns, file))(rows),
    E.flatMap((corners) =>
      E.traverseArray((group: Corner[]) => shapesOf(group, block, file, reporting))(groupsOf(corners)),
    ),
    E.map((shapes) => ({ shapes: shapes.flat(), units: columns?.position?.units })),
  );
}

function shapesOfWktRows(rows: readonly Row[], columns: AreaColumns, column: number, file: string): Parsed<Shapes> {
  const shapesOfRow = (row: Row): Parsed<Shapes> => {
    // Alone on its row, a shape needs no quotes around its commas.
    const wkt = columns.titles.length === 1 ? row.text : row.fields[column];
    if (!wkt || (columns.titles.length > 1 && row.fields.length > columns.titles.length))
      return refuse(
        file,
        row.line,
        `this row has no whole shape in ${quote(columns.titles[column])}; put its WKT in quotes`,
      );
    return E.flatMap(parseWkt(wkt, file, row.line), ({ geometries, ...system }) =>
      pipe(
        geometries,
        E.traverseArray((geometry) => described(geometry, [row], columns, row.fields[columns.keys[0]], file)),
        E.map((shapes) => ({ ...system, shapes })),
      ),
    );
  };
  return pipe(
    E.traverseArray(shapesOfRow)(rows),
    E.map((parts) => Object.assign({}, ...parts, { shapes: parts.flatMap(({ shapes }) => shapes) })),
  );
}

function cornerOf(row: Row, header: AreaColumns | undefined, file: string): Parsed<Corner> {
  const { line, text, fields } = row;
  const columns = header ?? (fields.length === 3 && numberOf(fields[0]) === undefined ? namedColumns : plainColumns);
  const point = columns.position && positionAt(row, columns.position);
  if (!point || fields.length > columns.titles.length) {
    const form = header
      ? `${header.titles.join(", ")}, in decimal numbers`
      : "x, y with one corner a line, or name every column in a header";
    return refuse(file, line, `${quote(text)} is not a corner; write ${form}`);
  }
  const says = (word: RegExp): boolean => columns.kinds.some((column) => word.test(fields[column] ?? ""));
  const has = (title: RegExp): boolean =>
    columns.titles.some((text, column) => fields[column] && numberOf(fields[column]) !== 0 && matchTitle(text, title));
  const isLine = says(/^(poly)?line(string)?$/i);
  const isRound = has(attributeTitles.radius) || has(attributeTitles.diameter);
  if (has(attributeTitles.width) && !isLine)
    return refuse(
      file,
      line,
      'only a line has a width; write "line" in a column "shape", or give a rectangle by two corners',
    );
  if (says(/^circle$/i) && !isRound)
    return refuse(file, line, 'this circle has no radius; give it in a column "radius"');
  const kind = isLine ? "line" : isRound || says(/^point$/i) ? "point" : undefined;
  return E.right({ ...point, row, columns, kind });
}

function shapesOf(
  corners: readonly Corner[],
  block: Block,
  file: string,
  reporting: Reporting,
): Parsed<readonly UnlabelledShape[]> {
  const [first, second] = corners;
  const { row, columns } = first;
  const name = columns.keys.map((column) => row.fields[column]).find(Boolean) ?? block.name;
  if (!first.kind && !second && block.rows.length > 1) {
    const remedy = 'give all the corners of a polygon the same name or none, or give points a column "radius"';
    return refuse(file, row.line, `${quote(name ?? row.text)} has 1 corner; ${remedy}`);
  }
  const isStraight = corners.length === 2 ? first.x === second.x || first.y === second.y : isFlat(corners);
  const kind = first.kind ?? (!second ? "point" : isStraight ? "line" : "polygon");
  const path = corners.map(({ x, y }) => ({ x, y }));
  const parts = kind === "polygon" ? polygonsAlong(path) : [[path]];
  // Rings that close show by themselves where each one ends.
  const isOneRing = parts.flat().length === 1;
  if (isOneRing) warnOfMerging(corners, file, reporting);
  return pipe(
    isOneRing ? checkGaps(corners, file) : E.right(undefined),
    E.flatMap(() =>
      described(
        { kind, rings: [] },
        corners.map(({ row }) => row),
        columns,
        name,
        file,
      ),
    ),
    E.map((shape) => parts.map((rings) => ({ ...shape, rings }))),
  );
}

function described(
  geometry: Geometry,
  rows: readonly Row[],
  { titles }: AreaColumns,
  name: string | undefined,
  file: string,
): Parsed<UnlabelledShape> {
  const [row] = rows;
  const properties = titles.flatMap((title, column) =>
    [...new Set(rows.map(({ fields }) => fields[column]))].map((value) => [title, value] as const),
  );
  return pipe(
    attributesOf([["name", name], ...properties], geometry.kind, file, row.line),
    E.map((attributes) => ({ ...geometry, ...attributes, line: row.line })),
  );
}

/** A blank line may be meant to start another polygon, or mean nothing. Where both would work, neither is guessed. */
function checkGaps(corners: readonly Corner[], file: string): Parsed<void> {
  const starts = corners.flatMap(({ row }, at) => (at === 0 || row.line > corners[at - 1].row.line + 1 ? [at] : []));
  if (starts.length === 1 || starts.some((start, at) => (starts[at + 1] ?? corners.length) - start === 1))
    return E.right(undefined);
  const cause = "if another polygon starts here, put a line with its name before it; if not, remove the gap above";
  return refuse(file, corners[starts[1]].row.line, cause);
}
