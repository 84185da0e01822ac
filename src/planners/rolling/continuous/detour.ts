import { routeTo } from "../route-search.ts";
import { type Agent, stepsAlong } from "../situation.ts";
import { continuousTuning } from "../tuning.ts";
import type { Fleet } from "./fleet.ts";
import { searchOpenCells } from "./open-search.ts";

/** The robot's route with a way around the held cells at its start, if that is hardly longer. */
export function findDetour(fleet: Fleet, agent: Agent): number[] | undefined {
  const { situation } = fleet;
  const { terrain } = situation;
  const { detourReach, detourSteps } = continuousTuning;
  /** The cells at which it could join its route again, each with the moves that it would have made by then. */
  const joins = new Map<number, number>();
  let [cell, lastHeld] = [agent.cell, 0];
  for (let moves = 1; moves <= Math.min(detourReach, agent.route.length); moves++) {
    cell += terrain.offsets[agent.route[moves - 1]];
    if (fleet.isOpen(cell)) joins.set(cell, moves);
    else if (joins.size === 0) lastHeld = moves;
  }
  if (joins.size === 0) return undefined;
  let best: number[] | undefined;
  let fewestSteps = stepsAlong(situation, agent) + detourSteps + 1;
  searchOpenCells(fleet, [agent.cell], (reached, moves) => {
    const skipped = joins.get(reached);
    if (skipped !== undefined && moves <= skipped + detourSteps) {
      const route = [...routeTo(terrain, reached), ...agent.route.slice(skipped)];
      const steps = stepsAlong(situation, { heading: agent.heading, route });
      if (steps < fewestSteps) [best, fewestSteps] = [route, steps];
    }
    return moves <= lastHeld + joins.size + detourSteps;
  });
  return best;
}
