import type { View } from "../../view.ts";
import { type Guess, guessUnexplored } from "./guess.ts";
import { findRegions, type Region } from "./regions.ts";
import { Ground, type Terrain } from "./terrain.ts";

/** All the work that is left, as far as it can be seen or guessed. */
export interface Survey {
  readonly goals: Int32Array;
  readonly guess: Guess;
  readonly regions: readonly Region[];
}

export function surveyWork(terrain: Terrain, view: View, stepsPerCell: number): Survey {
  const known = view.goals();
  let count = 0;
  for (let at = 0; at < known.length; at++) {
    const cell = terrain.fromViewIndex(known[at]);
    if (terrain.ground[cell] === Ground.goal) known[count++] = cell;
  }
  const goals = known.subarray(0, count);
  const guess = guessUnexplored(terrain, goals);
  return { goals, guess, regions: findRegions(terrain, goals, guess, stepsPerCell) };
}
