import { routeTo, searchFrom } from "../route-search.ts";
import { surroundingsOf } from "../sweep.ts";
import { Ground } from "../terrain.ts";
import { continuousTuning, tuning } from "../tuning.ts";
import type { Fleet } from "./fleet.ts";

/** Sends each robot that has just run out of work to a goal close by that nobody is bound for. This needs no survey. */
export function seekNearby({ situation, standing, roster }: Fleet): void {
  const { terrain, claimed } = situation;
  for (const agent of standing) {
    if (agent.route.length > 0 || agent.wasResting) continue;
    let goal = -1;
    let lowestCost = Number.POSITIVE_INFINITY;
    searchFrom(situation, agent, {
      coveredToll: 0,
      reaches: (steps) => steps <= continuousTuning.nearbySteps && steps < lowestCost,
      visit: (cell, steps) => {
        if (terrain.ground[cell] !== Ground.goal || claimed.has(cell) || roster.bound[cell] > 0) return;
        const cost = steps + tuning.neighbourSteps * surroundingsOf(terrain, cell).uncovered;
        if (cost < lowestCost) [goal, lowestCost] = [cell, cost];
      },
    });
    if (goal < 0) continue;
    agent.route = routeTo(terrain, goal);
    agent.reason = { kind: "nearby" };
    claimed.add(goal);
  }
}
