import { type Agent, destinationOf, type Round } from "./round.ts";
import { routeTo, searchFrom } from "./route-search.ts";
import { Ground, isPassable, isWork, type Terrain } from "./terrain.ts";
import { tuning } from "./tuning.ts";

/** Keeps each route from the last horizon if it still leads to work, or is a long one that ends near some. */
export function reviewRoutes(round: Round): void {
  const { terrain } = round;
  for (const agent of round.agents) {
    if (agent.route.length === 0) continue;
    if (!isClear(terrain, agent)) agent.route = [];
    else if (!isWork(terrain.ground[destinationOf(terrain, agent)])) agent.route = extended(round, agent);
    if (agent.route.length > 0) agent.reason = { kind: "kept" };
  }
}

function isClear({ ground, offsets }: Terrain, { cell, route }: Agent): boolean {
  let next = cell;
  for (const direction of route) {
    next += offsets[direction];
    if (ground[next] !== Ground.doubtful && !isPassable(ground[next])) return false;
  }
  return true;
}

/** The edge of a busy region recedes all the time, and a search from far off each time would be most of the planning. */
function extended(round: Round, agent: Agent): number[] {
  const { route } = agent;
  if (route.length <= tuning.extendedRoute) return [];
  const end = { cell: destinationOf(round.terrain, agent), heading: route[route.length - 1] };
  let goal = -1;
  searchFrom(round, end, {
    coveredToll: 0,
    reaches: (steps) => goal < 0 && steps <= tuning.extensionSteps,
    visit: (cell) => {
      if (goal < 0) goal = cell;
    },
  });
  return goal < 0 ? [] : [...route, ...routeTo(round.terrain, end.cell, goal)];
}
