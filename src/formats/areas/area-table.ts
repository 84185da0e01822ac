import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { numberOf } from "../numbers.ts";
import { type Parsed, quote, type Reporting, refuse } from "../parsing.ts";
import { type Entry, entriesOf, noteTitle, positionAt } from "../tables/header.ts";
import type { Row } from "../tables/rows.ts";
import { matchTitle, otherUnits, unitsOf } from "../tables/titles.ts";
import { type AreaColumns, areaColumnsOf, isAreaHeader, unitsTitle } from "./area-columns.ts";
import { attributeTitles } from "./attributes.ts";
import { maximumCorners } from "./check-shapes.ts";
import { type Block, shapesOfBlock } from "./corner-rows.ts";
import { type AreaFile, labelled } from "./shape.ts";
import { soleUnits, statedUnits, unitsLine } from "./stated-units.ts";

const latitudeFirst: AreaColumns = {
  titles: ["lat", "lon"],
  position: { x: 1, y: 0, units: "degrees" },
  keys: [],
  kinds: [],
};

/** Reads rows of `x,y` under a line that names their shape, rows of `name,x,y`, or rows under a header. */
export function areasOfTable(text: string, file: string, reporting: Reporting): Parsed<AreaFile> {
  const entries: Entry[] = [];
  for (const entry of entriesOf(text, file, isAreaHeader, reporting)) {
    if (E.isLeft(entry)) return entry;
    if (entries.push(entry.right) > 3 * maximumCorners)
      return refuse(file, entry.right.line, `this file is past the limit of ${maximumCorners} corners`);
  }
  const rows = entries.filter(({ kind, text }) => kind === "header" || (kind !== "comment" && !unitsLine.test(text)));
  return pipe(
    E.bindTo("stated")(
      statedUnits(
        entries.filter(({ kind }) => kind !== "header"),
        file,
      ),
    ),
    E.bind("blocks", ({ stated }) => {
      const isPoly = isMissionPlannerPolygon(text, file) && stated.every((units) => units === "degrees");
      return blocksOf(rows, isPoly ? latitudeFirst : undefined, file, reporting);
    }),
    E.bind("parts", ({ blocks }) => E.traverseArray((block: Block) => shapesOfBlock(block, file, reporting))(blocks)),
    E.bind("listed", ({ blocks }) => statedUnits(blocks.flatMap(unitsInColumn), file)),
    E.bind("units", ({ stated, listed, parts }) =>
      soleUnits([...stated, ...listed, ...parts.map(({ units }) => units)], file),
    ),
    E.flatMap(({ blocks, parts, units }): Parsed<AreaFile> => {
      const unordered =
        units === "degrees" && blocks.find(({ columns }, at) => columns?.wkt === undefined && !parts[at].units);
      if (unordered)
        return refuse(
          file,
          unordered.rows[0].line,
          "which number is the latitude? Put the header lat,lon or lon,lat above",
        );
      const inMetres =
        units === "cells" && blocks.flatMap(({ columns }) => columns?.titles ?? []).find(isLengthInMetres);
      if (inMetres)
        return refuse(
          file,
          undefined,
          `the corners are in cells, and so are all lengths; take the unit out of ${quote(inMetres)}`,
        );
      const format = blocks.some(({ columns }) => columns?.wkt !== undefined) ? "WKT" : "table";
      const projection = parts.find((part) => part.projection)?.projection;
      const shapes = labelled(parts.flatMap(({ shapes }) => shapes));
      return E.right({ file, format, shapes, units, projection, twins: blocks.flatMap(twinsOf) });
    }),
  );
}

/** What a column "units" says, as lines that state it. Beside degrees, it can only be about a radius. */
function unitsInColumn({ columns, rows }: Block): Pick<Row, "line" | "text">[] {
  const column = columns?.titles.findIndex((title) => matchTitle(title, unitsTitle)) ?? -1;
  if (column < 0 || columns?.position?.units === "degrees") return [];
  const isOther = new RegExp(`^(${otherUnits})$`);
  return rows.flatMap(({ line, fields }) => {
    const word = fields[column]?.toLowerCase() ?? "";
    return unitsOf(word) || isOther.test(word) ? [{ line, text: `units ${word}` }] : [];
  });
}

function twinsOf({ columns, rows }: Block): NonNullable<AreaFile["twins"]> {
  return rows.flatMap((row) => {
    const [corner, degrees] = [columns?.position, columns?.position?.twin].map((pair) => pair && positionAt(row, pair));
    return corner && degrees ? [{ line: row.line, corner, degrees }] : [];
  });
}

function isLengthInMetres(title: string): boolean {
  const { radius, diameter, width, margin } = attributeTitles;
  return [radius, diameter, width, margin].some((name) => matchTitle(title, name)?.unit);
}

export function isMissionPlannerPolygon(text: string, file: string): boolean {
  return /\.poly$/i.test(file) || /^\s*#\s*saved by (mission|apm) planner/i.test(text);
}

/** Cuts the rows at each header and at each name on a line of its own. */
function blocksOf(
  entries: readonly Entry[],
  defaultColumns: AreaColumns | undefined,
  file: string,
  reporting: Reporting,
): Parsed<Block[]> {
  const blocks: (Block & { rows: Row[] })[] = [];
  let columns = defaultColumns;
  let [label, current]: [Row | undefined, (typeof blocks)[number] | undefined] = [undefined, undefined];
  for (const entry of entries) {
    if (entry.kind === "header") {
      const named = areaColumnsOf(entry, file, reporting);
      if (E.isLeft(named)) return named;
      [columns, current] = [named.right, undefined];
    } else if (isName(entry, columns)) {
      if (label) noteTitle(label, file, reporting);
      [label, current] = [entry, undefined];
    } else {
      if (!current) {
        // Above a table with names of its own, a line is a title, and "Field and obstacles" marks nothing.
        const hasNames = columns ? columns.keys.length > 0 : numberOf(entry.fields[0]) === undefined;
        const isTitle = hasNames && (columns?.keys ?? [0]).some((column) => entry.fields[column]);
        if (label && isTitle) noteTitle(label, file, reporting);
        if (label && !isTitle && !columns && blocks.length === 0 && mayBeHeader(label))
          reporting.onWarning?.(
            `${file}:${label.line}: ${quote(label.text)} is read as a name and not as a header, so x comes first and then y`,
          );
        current = { name: isTitle ? undefined : label?.fields.join(" "), columns, rows: [] };
        blocks.push(current);
        label = undefined;
      }
      current.rows.push(entry);
    }
  }
  if (label) reporting.onWarning?.(`${file}:${label.line}: no corner follows ${quote(label.text)}`);
  return E.right(blocks);
}

function mayBeHeader({ text, fields }: Row): boolean {
  return fields.length === 2 && /[,;|\t]/.test(text) && !fields.some((field) => /\p{L}\s+\p{L}/u.test(field));
}

/** Under a header, a row with words but no numbers is a corner that lacks them, unless it is just one name. */
function isName({ kind, fields, width }: Entry, columns: AreaColumns | undefined): boolean {
  if (kind !== "label" || columns?.wkt !== undefined) return false;
  return !columns || width < columns.titles.length || (fields.length === 1 && columns.keys.length === 0);
}
