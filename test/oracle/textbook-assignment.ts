import { type Cell, cellAt, type Pose, sameCell } from "../../src/grid.ts";
import { posesAlong } from "../../src/motion.ts";
import type { PlanRequest } from "../../src/planners/planner.ts";
import { View } from "../../src/view.ts";
import { costByAStar } from "./a-star.ts";
import { hungarian } from "./hungarian.ts";

export interface AssignmentSize {
  readonly pairs: number;
  readonly cost: number;
}

/** The participants' poses and the goals that no remaining path has reserved. */
function sidesOf({ view, robots }: PlanRequest): { starts: Pose[]; goals: Cell[] } {
  const reserved = robots.flatMap(({ remaining, goal }) => (remaining && goal ? [goal] : []));
  return {
    starts: robots.filter(({ remaining }) => remaining === "").map(({ pose }) => pose),
    goals: Array.from(view.goals(), (index) => cellAt(view, index)).filter(
      (goal) => !reserved.some((cell) => sameCell(cell, goal)),
    ),
  };
}

/** The request with a wall in each cell that a remaining path of more than `steps` has yet to pass. */
export function withPathsClosed(request: PlanRequest, steps: number): PlanRequest {
  const rows = request.view.rows().map((row) => [...row]);
  for (const { pose, remaining } of request.robots.filter(({ remaining }) => remaining.length > steps)) {
    for (const { x, y } of posesAlong(pose, remaining).slice(1)) rows[y][x] = "#";
  }
  return { ...request, view: View.fromRows(rows.map((row) => row.join(""))) };
}

/**
 * The paper's assignment as it is written: A* for every participant and goal, then the Hungarian method. A pair that is
 * dearer than `mostCost`, or has no path, costs that much.
 */
export function textbookAssignment(request: PlanRequest, mostCost = Number.POSITIVE_INFINITY): AssignmentSize {
  const { starts, goals } = sidesOf(request);
  const costs = starts.map((start) =>
    goals.map((goal) => Math.min(mostCost, costByAStar(request.view, request.model, start, goal))),
  );
  const pairs = hungarian(costs);
  return { pairs: pairs.length, cost: pairs.reduce((sum, [start, goal]) => sum + costs[start][goal], 0) };
}
