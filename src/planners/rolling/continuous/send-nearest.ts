import { limits } from "../../../limits.ts";
import { routeTo } from "../route-search.ts";
import { Ground } from "../terrain.ts";
import type { Fleet } from "./fleet.ts";
import { searchOpenCells } from "./open-search.ts";

/** A TurtleBot takes up to three moves for a cell. */
const longestPath = Math.floor(limits.stepsPerHorizon / 3);

/**
 * Sends the robot without a leg that is nearest to a goal through open cells, and returns whether there is one. In a
 * stalled fleet it is cleared for the whole way, so that nothing can keep it from the goal.
 */
export function sendNearest(fleet: Fleet, kind: "stalled" | "last-resort"): boolean {
  const { situation } = fleet;
  const { terrain } = situation;
  fleet.wakeAll();
  const standing = fleet.standing.filter((agent) => !fleet.legs.has(agent));
  let goal = -1;
  const starts = standing.map(({ cell }) => cell);
  searchOpenCells(fleet, starts, (cell) => {
    if (terrain.ground[cell] === Ground.goal) goal = cell;
    return goal < 0;
  });
  if (goal < 0) return false;
  const route = routeTo(terrain, goal);
  const start = route.reduce((cell, direction) => cell - terrain.offsets[direction], goal);
  const agent = standing[starts.indexOf(start)];
  // A way that takes several paths is safe from others only while they all stand.
  if (kind === "stalled" && route.length > longestPath && fleet.movingCount > 0) return false;
  agent.route = route;
  agent.reason = { kind };
  fleet.clear(agent, route.slice(0, kind === "stalled" ? longestPath : 1));
  return true;
}
