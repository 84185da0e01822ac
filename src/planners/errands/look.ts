import { cellOf } from "../../grid.ts";
import { halt } from "../../motion.ts";
import { CellState } from "../../view.ts";
import type { Plan, Planner, PlanRequest } from "../planner.ts";
import { errandTraits } from "./traits.ts";

function plan({ view, robots }: PlanRequest): Plan {
  const paths = robots
    .filter(({ pose, underway }) => !underway && view.stateAt(pose.x, pose.y) === CellState.goal)
    .map(({ id, pose }) => ({ robot: id, moves: halt, goal: cellOf(pose) }));
  return { length: Math.min(1, paths.length), paths };
}

/** Has each robot that stands on a goal sense again. */
export const look: Planner = {
  name: "look",
  revision: 1,
  ...errandTraits,
  plan,
  explain: (request) => ({
    summary: ["No robot has anywhere to go, but some stand where a second look is due."],
    robots: plan(request).paths.map(({ robot }) => ({ robot, reasons: ["It senses its neighbours again."] })),
  }),
};
