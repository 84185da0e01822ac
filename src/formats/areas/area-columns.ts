import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { type Parsed, quote, type Reporting, refuse } from "../parsing.ts";
import { columnsNamed, namesPosition, type PositionColumns, positionColumnsOf } from "../tables/header.ts";
import type { Row } from "../tables/rows.ts";
import { attributeTitles } from "./attributes.ts";

/** What the columns of a table of areas mean. A row has either a position, or a whole shape in WKT. */
export interface AreaColumns {
  readonly titles: readonly string[];
  readonly position?: PositionColumns;
  readonly wkt?: number;
  /** The columns that may tell which shape a corner belongs to, the best name first. */
  readonly keys: readonly number[];
  /** The columns that may say polygon, line, point or circle. */
  readonly kinds: readonly number[];
}

const wktTitle = /^(wkt|(wkt|the)?geom(etry)?|geometrywkt)$/;
const keyTitles = [attributeTitles.name, /^(polygon|zone|area|field|feature)(name|id|no)?$/, /^(shapeid|id|fid|part)$/];

/** Passing over one of these would give another shape than the file means. */
const unreadTitle =
  /^([xy](min|max|end|to|size)|(min|max|end|to|size|d)[xy]|w|length|size|angle|rotation|radius[xy]|r[xy]|ring(id)?|(is)?hole|units?|crs|srid|epsg|utm\w*)$/;

export function isAreaHeader(row: Row): boolean {
  return namesPosition(row) || columnsNamed(row, wktTitle).length > 0;
}

export function areaColumnsOf(header: Row, file: string, { onNote }: Reporting): Parsed<AreaColumns> {
  const titles = header.fields;
  const [wkt] = columnsNamed(header, wktTitle);
  const keys = keyTitles.flatMap((title) => columnsNamed(header, title));
  const kinds = [/^shape$/, attributeTitles.kind].flatMap((title) => columnsNamed(header, title));
  // Beside a whole shape, other columns only describe it.
  if (wkt !== undefined) return E.right({ titles, wkt, keys, kinds });
  const [unread] = columnsNamed(header, unreadTitle);
  if (unread !== undefined) {
    const remedy = "remove it, and give each shape by its corners, as a circle with a radius, or in WKT";
    return refuse(file, header.line, `Covey cannot use the column ${quote(titles[unread])}; ${remedy}`);
  }
  return pipe(
    positionColumnsOf(header, file),
    E.map((position) => {
      const attributes = Object.values(attributeTitles).flatMap((title) => columnsNamed(header, title));
      const used = [position.x, position.y, ...keys, ...kinds, ...attributes];
      const unused = titles.filter((title, column) => title !== "" && !used.includes(column));
      if (unused.length > 0)
        onNote?.(`${file}:${header.line}: these columns are not used: ${unused.map(quote).join(", ")}.`);
      return { titles, position, keys, kinds };
    }),
  );
}
