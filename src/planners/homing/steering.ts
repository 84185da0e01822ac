import { headings } from "../../grid.ts";
import { posesAlong } from "../../motion.ts";
import type { PlanningRobot } from "../planner.ts";
import type { Floor } from "./floor.ts";

/** The route along a path that begins with the robot's own cell. */
export function routeAlong(floor: Floor, path: readonly number[]): string {
  const letters: string[] = [];
  for (let at = 1; at < path.length; at++) letters.push(headings[floor.directionOf(path[at - 1], path[at])]);
  return letters.join("");
}

/** The cell that a robot stands in, and then those that it is on its way through. */
export function cellsHeldBy(floor: Floor, { pose, underway }: PlanningRobot): number[] {
  if (!underway) return [floor.indexOf(pose.x, pose.y)];
  return posesAlong(pose, underway)
    .map(({ x, y }) => floor.indexOf(x, y))
    .filter((cell, at, cells) => at === 0 || cell !== cells[at - 1]);
}
