import { cellAt, isInside } from "../../grid.ts";
import { CellState } from "../../view.ts";
import { type Problem, travellerAt } from "./problem.ts";

const sides = [
  [1, 0],
  [0, -1],
  [-1, 0],
  [0, 1],
] as const;

/**
 * For each participant, the ids of the non-participants whose paths bound the ground that it can get to. Only
 * `explain` asks, since this goes through all of that ground.
 */
export function enclosuresOf(problem: Problem): (readonly number[])[] {
  const { view, cells, starts, travellers } = problem;
  const bounds: number[][] = [];
  /** One more than the place in `bounds`. */
  const parts = new Int32Array(cells.length);
  return starts.map((start) => {
    if (parts[start >> 2] > 0) return bounds[parts[start >> 2] - 1];
    const ids = new Set<number>();
    const part = bounds.length + 1;
    const open = [start >> 2];
    parts[start >> 2] = part;
    for (const cell of open) {
      const [x, y] = cellAt(view, cell);
      for (const [east, south] of sides) {
        const next = cell + east + south * view.width;
        if (!isInside(view, x + east, y + south) || parts[next] > 0 || cells[next] < CellState.goal) continue;
        const traveller = travellerAt(problem, next);
        if (traveller >= 0) ids.add(travellers[traveller].id);
        else {
          parts[next] = part;
          open.push(next);
        }
      }
    }
    bounds.push([...ids].sort((first, second) => first - second));
    return bounds[part - 1];
  });
}
