import { cellAt, formatCell, headings, indexOf, neighbourOf, type Pose } from "../../grid.ts";
import { movesAlong, posesAlong } from "../../motion.ts";
import { CellState } from "../../view.ts";
import type { Plan, PlannedPath, Planner, PlanningRobot, PlanRequest } from "../planner.ts";
import { errandTraits } from "./traits.ts";

/** Paths that share no cell, so that they are safe in both timings. Robots in the way move on first. */
function plan({ view, robots, model }: PlanRequest): Plan {
  const cells = view.cells();
  const at = ({ x, y }: Pose): number => indexOf(view, x, y);
  const standing = new Map(robots.filter(({ underway }) => !underway).map((robot) => [at(robot.pose), robot]));
  const held = new Set(robots.flatMap(({ pose, underway }) => (underway ? posesAlong(pose, underway).map(at) : [])));
  const paths: PlannedPath[] = [];
  for (const start of standing.keys()) {
    if (cells[start] === CellState.goal || held.has(start)) continue;
    const arrivals = new Map([[start, -1]]);
    for (const cell of arrivals.keys()) {
      if (cells[cell] === CellState.goal && !standing.has(cell)) {
        const directions: number[] = [];
        let from = cell;
        for (; !standing.has(from); from = neighbourOf(view, from, directions[0] ^ 2)) {
          held.add(from);
          directions.unshift(arrivals.get(from) as number);
        }
        held.add(from);
        const { id, pose } = standing.get(from) as PlanningRobot;
        const route = directions.map((direction) => headings[direction]).join("");
        const moves = movesAlong(model, headings.indexOf(pose.heading), route);
        paths.push({ robot: id, moves, goal: cellAt(view, cell) });
        break;
      }
      for (let side = 0; side < 4; side++) {
        const next = neighbourOf(view, cell, side);
        const isOpen =
          cells[next] === CellState.goal || (cells[next] === CellState.covered && cells[cell] !== CellState.goal);
        if (isOpen && !held.has(next) && !arrivals.has(next)) arrivals.set(next, side);
      }
    }
  }
  paths.sort((first, second) => first.robot - second.robot);
  return { length: Math.max(0, ...paths.map(({ moves }) => moves.length)), paths };
}

/** Takes robots out of a keep-out that was laid over them. In its view, the ground outside reads as goals. */
export const evacuation: Planner = {
  name: "evacuation",
  revision: 1,
  ...errandTraits,
  plan,
  explain: (request) => ({
    summary: ["Robots stand in a keep-out that an operator added, and leave it before anything else is done."],
    robots: plan(request).paths.map(({ robot, goal }) => ({
      robot,
      reasons: [`It goes to ${formatCell(goal ?? [0, 0])}, to leave the keep-out or to let another robot leave it.`],
    })),
  }),
};
