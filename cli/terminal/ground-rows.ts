import type { FieldFit } from "../../files/read-field.ts";
import { formatNumber } from "./print.ts";

/** What the grid leaves out of the ground that the user outlined, where the log does not say it. */
export type GroundFit = Partial<FieldFit> & { readonly zoneLeftOutCells?: number };

export function groundRows(ground: GroundFit): [string, string][] {
  const { fieldShare = 0, fieldSquareMetres, zoneLeftOutCells } = ground;
  const rows: [string, string][] = [];
  if (fieldSquareMetres)
    rows.push([
      "field",
      `${formatNumber(fieldSquareMetres)} m², of which the cells cover ${formatNumber(100 * fieldShare, 1)}%`,
    ]);
  if (zoneLeftOutCells)
    rows.push(["left out", `${formatNumber(zoneLeftOutCells, 1)} cells of the zone, which lie outside the grid`]);
  return rows;
}
