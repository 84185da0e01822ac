import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { type Parsed, quote, type Reporting, refuse } from "../parsing.ts";
import {
  columnsNamed,
  laterPositions,
  namesPosition,
  type PositionColumns,
  positionColumnsOf,
} from "../tables/header.ts";
import type { Row } from "../tables/rows.ts";
import { attributeTitles, isUnknownLength } from "./attributes.ts";

/** What the columns of a table of areas mean. A row has either a position, or a whole shape in WKT. */
export interface AreaColumns {
  readonly titles: readonly string[];
  readonly position?: PositionColumns;
  readonly wkt?: number;
  /** The columns that may tell which shape a corner belongs to, the best name first. */
  readonly keys: readonly number[];
  /** The columns that may say polygon, line, point or circle. */
  readonly kinds: readonly number[];
  /** The columns whose titles Covey does not know. */
  readonly others?: readonly number[];
}

const wktTitle = /^(wkt|(wkt|the)?geom(etry)?|geometrywkt)$/;
const keyTitles = [attributeTitles.name, /^(polygon|zone|area|field|feature)(name|id|no)?$/, /^(shapeid|id|fid|part)$/];

/** Passing over one of these would give another shape than the file means. */
const unreadTitle =
  /^([xy](min|max|end|to|size)|(min|max|end|to|size|d)[xy]|w|r[xy]|ring(id)?|(is)?hole|crs|srid|epsg|utm\w*)$/;

/** So would these, but for a list of vertices from QGIS, where they describe the polygon and its corners. */
const sizeTitle = /^(length|size|angle|rotation)$/;

export const unitsTitle = /^units?$/;

/** Such as "pond_id". That column tells shapes apart if each of its values lasts for several rows. */
export function isGroupTitle(title: string): boolean {
  return /^(group|poly|shape|object|region)$|[\W_](id|name|number|nr|no)$/i.test(title) || /[a-z]I[dD]$/.test(title);
}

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
  const [unread] = [
    ...columnsNamed(header, unreadTitle),
    ...(columnsNamed(header, /^vertexindex$/).length > 0 ? [] : columnsNamed(header, sizeTitle)),
    ...titles.flatMap((title, column) => (isUnknownLength(title) ? [column] : [])),
    ...laterPositions(header),
  ];
  if (unread !== undefined) {
    const remedy = "remove it, and give each shape by its corners, as a circle with a radius, or in WKT";
    return refuse(file, header.line, `Covey cannot use the column ${quote(titles[unread])}; ${remedy}`);
  }
  return pipe(
    positionColumnsOf(header, file),
    E.map((position) => {
      const attributes = Object.values(attributeTitles).flatMap((title) => columnsNamed(header, title));
      const { x, y, twin } = position;
      const used = [x, y, twin?.x, twin?.y, ...keys, ...kinds, ...attributes, ...columnsNamed(header, unitsTitle)];
      const others = [...titles.keys()].filter((column) => titles[column] !== "" && !used.includes(column));
      const unused = others.map((column) => titles[column]).filter((title) => !isGroupTitle(title));
      if (unused.length > 0)
        onNote?.(`${file}:${header.line}: these columns are not used: ${unused.map(quote).join(", ")}.`);
      return { titles, position, keys, kinds, others };
    }),
  );
}
