import { mix } from "../../../random.ts";
import { CellState } from "../../../view.ts";
import type { Problem } from "../problem.ts";

/**
 * Orders cells that cost the same, lowest first. A goal with few uncovered neighbours goes first, since it would be
 * left behind and fetched later. The seed decides the rest.
 */
export function rankOf({ cells, view: { width }, seed }: Problem, cell: number): number {
  const x = cell % width;
  const uncovered =
    (x > 0 ? isUncovered(cells[cell - 1]) : 0) +
    (x + 1 < width ? isUncovered(cells[cell + 1]) : 0) +
    (cell >= width ? isUncovered(cells[cell - width]) : 0) +
    (cell + width < cells.length ? isUncovered(cells[cell + width]) : 0);
  return (uncovered << 24) | (mix(seed, cell) >>> 8);
}

function isUncovered(state: number): number {
  return state === CellState.goal || state === CellState.unexplored ? 1 : 0;
}
