import { type Cell, cellAt, type Pose, sameCell } from "../../src/grid.ts";
import type { PlanRequest } from "../../src/planners/planner.ts";
import { costByAStar } from "./a-star.ts";
import { hungarian } from "./hungarian.ts";

export interface AssignmentSize {
  readonly pairs: number;
  readonly cost: number;
}

/** The participants' poses and the goals that no remaining path has reserved. */
export function sidesOf({ view, robots }: PlanRequest): { starts: Pose[]; goals: Cell[] } {
  const reserved = robots.flatMap(({ remaining, goal }) => (remaining && goal ? [goal] : []));
  return {
    starts: robots.filter(({ remaining }) => remaining === "").map(({ pose }) => pose),
    goals: Array.from(view.goals(), (index) => cellAt(view, index)).filter(
      (goal) => !reserved.some((cell) => sameCell(cell, goal)),
    ),
  };
}

/** The paper's assignment as it is written: A* for every participant and goal, then the Hungarian method. */
export function textbookAssignment(request: PlanRequest): AssignmentSize {
  const { starts, goals } = sidesOf(request);
  const costs = starts.map((start) => goals.map((goal) => costByAStar(request.view, request.model, start, goal)));
  const pairs = hungarian(costs);
  return { pairs: pairs.length, cost: pairs.reduce((sum, [start, goal]) => sum + costs[start][goal], 0) };
}
