import type { Cell } from "../../src/grid.ts";

/** The ends of a line of cells, and those where it turns or doubles back. */
export function cornersOf(cells: readonly Cell[]): Cell[] {
  const corners: Cell[] = [];
  for (const cell of cells) {
    const [before, last] = [corners.at(-2), corners.at(-1)];
    if (last && last[0] === cell[0] && last[1] === cell[1]) continue;
    if (before && last && goesStraightOn(before, last, cell)) corners.pop();
    corners.push(cell);
  }
  return corners;
}

function goesStraightOn(from: Cell, through: Cell, to: Cell): boolean {
  const [inX, inY, outX, outY] = [through[0] - from[0], through[1] - from[1], to[0] - through[0], to[1] - through[1]];
  return inX * outY === inY * outX && inX * outX + inY * outY > 0;
}
