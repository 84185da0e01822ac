import type { Pose } from "../../src/grid.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";

export function rowsOf(picture: string) {
  return picture.trim().split(/\s+/);
}

/** A map from a picture: # is an obstacle, a digit is that robot's start, and anything else is free. */
export function mapOf(picture: string): GridMap & { starts: Pose[] } {
  const rows = rowsOf(picture);
  const starts: Pose[] = [];
  rows.forEach((row, y) => {
    for (const digit of row.matchAll(/\d/g)) starts[Number(digit[0])] = { x: digit.index, y, heading: "E" };
  });
  const free = Uint8Array.from(rows.join(""), (letter) => (letter === "#" ? 0 : 1));
  return { width: rows[0].length, height: rows.length, free, starts };
}
