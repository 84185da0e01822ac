import { CellState } from "../../view.ts";
import type { Floor } from "../homing/floor.ts";
import { guessUnexplored } from "../rolling/guess.ts";
import { Ground, terrainOf } from "../rolling/terrain.ts";
import type { Fleet } from "./fleet.ts";
import { tuning } from "./tuning.ts";

/**
 * Forgets the earlier guesses, and estimates the free cells in the unexplored ground that goals lead to, by the share
 * of its border that is free. The outside of a building whose walls have a few gaps counts for nothing.
 */
export function expectedUnknownWork({ states, offsets }: Floor): number {
  const queue: number[] = [];
  const seen = new Uint8Array(states.length);
  const spreadFrom = (cell: number): void => {
    for (const offset of offsets) {
      if (states[cell + offset] !== CellState.unexplored || seen[cell + offset]) continue;
      seen[cell + offset] = 1;
      queue.push(cell + offset);
    }
  };
  for (const cell of cellsIn(states, Ground.likely)) states[cell] = CellState.unexplored;
  for (const goal of cellsIn(states, CellState.goal)) spreadFrom(goal);
  let [open, closed] = [0, 0];
  for (let head = 0; head < queue.length && head < tuning.mostUnknownCells; head++) {
    spreadFrom(queue[head]);
    for (const offset of offsets) {
      if (states[queue[head] + offset] === CellState.obstacle) closed++;
      else if (states[queue[head] + offset] >= CellState.goal) open++;
    }
  }
  return queue.length * Math.max(0, open / Math.max(1, open + closed) - tuning.gapShare);
}

export function* cellsIn(states: Uint8Array, state: number): Generator<number> {
  for (let cell = states.indexOf(state); cell >= 0; cell = states.indexOf(state, cell + 1)) yield cell;
}

/** Marks the unexplored cells that rolling would guess to be free, so that tours take them in. */
export function guessWork({ floor: { states }, request: { view } }: Fleet): void {
  const terrain = terrainOf(view);
  const goals = view.goals().map((goal) => terrain.fromViewIndex(goal));
  guessUnexplored(terrain, goals);
  for (const cell of terrain.guessed)
    if (terrain.ground[cell] === Ground.likely && states[cell] === CellState.unexplored) states[cell] = Ground.likely;
}
