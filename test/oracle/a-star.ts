import { type Cell, headings, isInside, type Pose } from "../../src/grid.ts";
import { applyMove, halt, type Model, movesOf } from "../../src/motion.ts";
import { CellState, type View } from "../../src/view.ts";

interface Entry {
  readonly pose: Pose;
  readonly cost: number;
}

/** The fewest steps from a pose to a cell through cells known to be free, or Infinity. */
export function costByAStar(view: View, model: Model, start: Pose, [goalX, goalY]: Cell): number {
  const moves = [...movesOf[model]].filter((move) => move !== halt);
  const keyOf = ({ x, y, heading }: Pose): number => 4 * (y * view.width + x) + headings.indexOf(heading);
  const remainderOf = ({ x, y }: Pose): number => Math.abs(x - goalX) + Math.abs(y - goalY);
  const best = new Map([[keyOf(start), 0]]);
  // Estimates are whole numbers that never fall, so a list for each is a priority queue.
  const open: Entry[][] = [];
  open[remainderOf(start)] = [{ pose: start, cost: 0 }];
  for (let estimate = remainderOf(start); estimate < open.length; estimate++) {
    for (let entry = open[estimate]?.pop(); entry; entry = open[estimate].pop()) {
      if (remainderOf(entry.pose) === 0) return entry.cost;
      if (entry.cost !== best.get(keyOf(entry.pose))) continue;
      for (const move of moves) {
        const pose = applyMove(entry.pose, move);
        const cost = entry.cost + 1;
        if (!isInside(view, pose.x, pose.y) || view.stateAt(pose.x, pose.y) < CellState.goal) continue;
        if (cost >= (best.get(keyOf(pose)) ?? Number.POSITIVE_INFINITY)) continue;
        best.set(keyOf(pose), cost);
        open[cost + remainderOf(pose)] ??= [];
        open[cost + remainderOf(pose)].push({ pose, cost });
      }
    }
  }
  return Number.POSITIVE_INFINITY;
}
