import { routeTo, searchFrom } from "./route-search.ts";
import { type Agent, destinationOf, type Situation } from "./situation.ts";
import { Ground, isPassable, isWork } from "./terrain.ts";
import { tuning } from "./tuning.ts";

/** Keeps each route from the last horizon if it still leads to work, or is a long one that ends near some. */
export function reviewRoutes(situation: Situation, agents: readonly Agent[], longRoute: number): void {
  const { terrain } = situation;
  for (const agent of agents) {
    if (agent.route.length === 0) continue;
    if (!isClear(situation, agent)) agent.route = [];
    else if (!isWork(situation.groundAt(destinationOf(terrain, agent))))
      agent.route = agent.route.length > longRoute ? extended(situation, agent) : [];
    if (agent.route.length === 0) agent.reason = { kind: "rest" };
    else if (agent.reason.kind === "rest") agent.reason = { kind: "kept" };
  }
}

function isClear(situation: Situation, { cell, route }: Agent): boolean {
  let next = cell;
  for (const direction of route) {
    next += situation.terrain.offsets[direction];
    const ground = situation.groundAt(next);
    if (ground !== Ground.doubtful && !isPassable(ground)) return false;
  }
  return true;
}

/** The edge of a busy region recedes all the time, and a search from far off each time would be most of the planning. */
function extended(situation: Situation, agent: Agent): number[] {
  const { route } = agent;
  situation.surveyUnlessEstimating();
  const end = { cell: destinationOf(situation.terrain, agent), heading: route[route.length - 1] };
  let goal = -1;
  searchFrom(situation, end, {
    coveredToll: 0,
    reaches: (steps) => goal < 0 && steps <= tuning.extensionSteps,
    visit: (cell) => {
      if (goal < 0) goal = cell;
    },
  });
  return goal < 0 ? [] : [...route, ...routeTo(situation.terrain, goal)];
}
