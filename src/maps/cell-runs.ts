import { type GridSize, indexOf } from "../grid.ts";
import type { CellRun } from "../log/events.ts";

/** The stretches of cells in each row whose value is `wanted`. */
export function* runsOf(size: GridSize, cells: Readonly<Uint8Array>, wanted: number): Generator<CellRun> {
  for (let y = 0; y < size.height; y++) {
    const row = cells.subarray(y * size.width, (y + 1) * size.width);
    for (let start = row.indexOf(wanted), end = 0; start >= 0; start = row.indexOf(wanted, end)) {
      for (end = start; row[end] === wanted; ) end++;
      yield [start, y, end - start];
    }
  }
}

/** 1 for each cell in one of the runs. */
export function maskOf(size: GridSize, runs: readonly CellRun[] = []): Uint8Array {
  const cells = new Uint8Array(size.width * size.height);
  for (const [x, y, length] of runs) cells.fill(1, indexOf(size, x, y), indexOf(size, x, y) + length);
  return cells;
}
