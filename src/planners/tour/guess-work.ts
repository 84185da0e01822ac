import { CellState } from "../../view.ts";
import { guessUnexplored } from "../rolling/guess.ts";
import { Ground, terrainOf } from "../rolling/terrain.ts";
import type { Fleet } from "./fleet.ts";

/** Marks the unexplored cells that are likely to be free, as rolling guesses them, and returns how many there are. */
export function guessWork({ floor: { states }, request: { view } }: Fleet): number {
  for (let cell = states.indexOf(Ground.likely); cell >= 0; cell = states.indexOf(Ground.likely, cell))
    states[cell] = CellState.unexplored;
  if (view.counts.unexplored === 0) return 0;
  const terrain = terrainOf(view);
  guessUnexplored(
    terrain,
    view.goals().map((goal) => terrain.fromViewIndex(goal)),
  );
  const likely = terrain.guessed.filter(
    (cell) => terrain.ground[cell] === Ground.likely && states[cell] === CellState.unexplored,
  );
  for (const cell of likely) states[cell] = Ground.likely;
  return likely.length;
}
