import { cellOf, formatCell, sameCell } from "../../grid.ts";
import { countMoves } from "../../motion.ts";
import { plural } from "../../plural.ts";
import type { Explanation, Plan, PlanningRobot, PlanRequest } from "../planner.ts";
import { type Floor, floorOf } from "./floor.ts";

export function explainHoming({ view, robots }: PlanRequest, plan: Plan): Explanation {
  const floor = floorOf(view);
  const paths = new Map(plan.paths.map((path) => [path.robot, path]));
  const away = robots.filter(({ pose, home }) => home && !sameCell(home, cellOf(pose))).length;
  return {
    summary: [`The fleet returns to its starts, with ${plural(away, "robot")} still away.`],
    robots: robots.map((robot) => ({
      robot: robot.id,
      reasons: [reasonOf(floor, robot, paths.get(robot.id)?.moves ?? "", paths.get(robot.id)?.route ?? robot.route)],
    })),
  };
}

function reasonOf(floor: Floor, { pose, home, underway }: PlanningRobot, moves: string, route?: string): string {
  const makesWay = moves ? "It makes way for others." : "It stays where it is.";
  if (!home) return `It has no start to return to. ${makesWay}`;
  const start = `its start at ${formatCell(home)}`;
  if (underway) return `It is underway, bound for ${start}.`;
  const path = floor.findPath(floor.indexOf(pose.x, pose.y), (cell) => cell === floor.indexOf(...home));
  if (!path) return `No free way leads to ${start}. ${makesWay}`;
  if (path.length === 1) return `It is at ${start}.${moves ? " It makes way for others, and comes back." : ""}`;
  const distance = `It is ${plural(path.length - 1, "cell")} from ${start}`;
  if (!moves) return `${distance}, and ${route ? "waits for robots that go first" : "cannot get past the others"}.`;
  const halts = moves.length - countMoves(moves);
  const waits = halts > 0 ? `, with ${plural(halts, "halt")} to let others pass` : "";
  return `${distance}, and makes ${plural(countMoves(moves), "move")}${waits}.`;
}
