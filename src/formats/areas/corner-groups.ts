import type { Point } from "../../frame.ts";
import { holds, type Rings } from "../../maps/areas/region.ts";
import { quote, type Reporting } from "../parsing.ts";
import type { Row } from "../tables/rows.ts";
import { matchTitle } from "../tables/titles.ts";
import { type AreaColumns, isGroupTitle } from "./area-columns.ts";
import { attributeTitles, marksExclusion } from "./attributes.ts";
import type { Geometry } from "./shape.ts";

export interface Corner extends Point {
  readonly row: Row;
  readonly columns: AreaColumns;
  /** Only if the row says so. */
  readonly kind?: Geometry["kind"];
}

export const plainColumns: AreaColumns = { titles: ["x", "y"], position: { x: 0, y: 1 }, keys: [], kinds: [] };

/** A shape goes on while its rows agree. A row that leaves a column empty goes on with what stands above. */
export function groupsOf(corners: readonly Corner[]): Corner[][] {
  const telling = tellingColumns(corners.filter(({ kind, columns }) => kind !== "point" && columns !== plainColumns));
  const groups: Corner[][] = [];
  for (const corner of corners) {
    const group = groups.at(-1) ?? [];
    const [first] = group;
    const differs = (column: number): boolean => ![keyOf(first, column), ""].includes(keyOf(corner, column));
    if (!first || corner.kind === "point" || first.kind === "point" || telling.some(differs)) groups.push([corner]);
    else group.push(corner);
  }
  return groups;
}

/** The columns in which another value begins another shape. */
function tellingColumns(corners: readonly Corner[]): number[] {
  if (corners.length === 0) return [];
  const { keys, kinds, titles, others = [] } = corners[0].columns;
  // Beside a column that names the shapes, one that differs on every row only numbers the corners.
  const naming = [
    ...keys.filter((column) =>
      corners.some((corner, at) => at > 0 && [keyOf(corners[at - 1], column), ""].includes(keyOf(corner, column))),
    ),
    ...others.filter((column) => isGroupTitle(titles[column]) && comesInRuns(corners, column)),
  ];
  const { exclusion, inclusion, margin } = attributeTitles;
  const marking = [...titles.keys()].filter(
    (column) =>
      [exclusion, inclusion, ...(naming.length > 0 ? [] : [margin])].some((name) => matchTitle(titles[column], name)) ||
      corners.some(({ row }) => marksExclusion(titles[column], row.fields[column] ?? "")),
  );
  return [...(naming.length > 0 ? naming : [...keys, ...kinds]), ...marking];
}

/** Whether the column has several values, and each lasts long enough to be a shape. */
function comesInRuns(corners: readonly Corner[], column: number): boolean {
  const keys = corners.map((corner) => keyOf(corner, column));
  const isNew = (at: number): boolean => at === keys.length || (keys[at] !== "" && keys[at] !== keys[at - 1]);
  const starts = [...keys.keys()].filter(isNew);
  return starts.length > 1 && starts[0] === 0 && starts.every((at) => !isNew(at + 1));
}

function keyOf({ row, columns }: Corner, column: number): string {
  return columns === plainColumns ? "" : (row.fields[column] ?? "").normalize("NFKC").toLowerCase();
}

/** Two shapes that are read as one leave parts of both open. */
export function warnOfMerging(group: readonly Corner[], file: string, { onWarning }: Reporting): void {
  const [{ row, columns }] = group;
  const { titles, kinds, others = [] } = columns;
  const column = [...kinds, ...others].find(
    (column) => !/^(z|alt|elev|height|depth|vertex)/i.test(titles[column]) && comesInRuns(group, column),
  );
  if (column === undefined) return;
  const remedy = 'if it tells shapes apart, call it "name"';
  onWarning?.(
    `${file}:${row.line}: the next ${group.length} rows are one shape, though ${quote(titles[column])} changes; ${remedy}`,
  );
}

/** GIS programs list ring after ring, each ending on its first corner. One inside another is a hole. */
export function polygonsAlong(path: readonly Point[]): Rings[] {
  const polygons: Point[][][] = [];
  for (let start = 0; start < path.length; ) {
    const end = path.findIndex(({ x, y }, at) => at > start + 2 && x === path[start].x && y === path[start].y);
    if (end < 0) return [[path]];
    const ring = path.slice(start, end + 1);
    const outer = polygons.at(-1);
    if (outer && ring.every((corner) => holds(outer, corner))) outer.push(ring);
    else polygons.push([ring]);
    start = end + 1;
  }
  return polygons;
}
