import { indexOf, neighbourOf } from "../../grid.ts";
import { CellState } from "../../view.ts";
import { censusOf } from "../census.ts";
import type { MissionState } from "../state.ts";
import { dueAtMs } from "./editor.ts";
import { Doubt, priorOf, sensedOf } from "./layers.ts";

/** An obstacle that needs a second look, and the covered cells from which it can get one. */
export interface Recheck {
  readonly lookouts: readonly number[];
  readonly isLikelyDoorway: boolean;
}

/** So many unexplored cells in a line behind an obstacle suggest a room, where fewer are the inside of a wall. */
const roomDepth = 3;

export function dueRechecks(state: MissionState): Recheck[] {
  return state.settings.recheck ? rechecksOf(state, state.doubts.goals()) : [];
}

/** When the next obstacle is due its second look, by the mission's clock; never if none waits for one. */
export function nextRecheckMs(state: MissionState): number {
  const doubts = state.doubts.cells();
  const next = state.sightings?.find(
    ({ cells }) =>
      rechecksOf(
        state,
        cells.filter((cell) => doubts[cell] === Doubt.seenOnce),
      ).length > 0,
  );
  if (!next) return Number.POSITIVE_INFINITY;
  return next.clockMs === undefined ? 0 : dueAtMs(state.settings, next);
}

function rechecksOf(state: MissionState, obstacles: Iterable<number>): Recheck[] {
  const { view, settings } = state;
  const [believed, sensed, prior] = [view.cells(), sensedOf(state).cells(), priorOf(settings)];
  const lost = new Set(censusOf(state.robots).lostCells.map(([x, y]) => indexOf(view, x, y)));
  const isUnseen = (cell: number): boolean =>
    sensed[cell] === CellState.unexplored &&
    believed[cell] !== CellState.keptOut &&
    believed[cell] !== CellState.obstacle;
  const rechecks: Recheck[] = [];
  for (const obstacle of obstacles) {
    if (believed[obstacle] !== CellState.obstacle || lost.has(obstacle)) continue;
    const beside: number[] = [];
    let depth = 0;
    for (let side = 0; side < 4; side++) {
      let cell = neighbourOf(view, obstacle, side);
      if (sensed[cell] === CellState.covered && believed[cell] >= CellState.goal) beside.push(cell);
      for (let run = 1; run <= roomDepth && isUnseen(cell); run++, cell = neighbourOf(view, cell, side))
        depth = Math.max(depth, run);
    }
    const contradictsPrior = prior?.[obstacle] === CellState.goal;
    const isLikelyDoorway = contradictsPrior || depth === roomDepth;
    const open = beside.filter((cell) => !lost.has(cell));
    // A likely room is still work if a lost robot stands where it can be seen from, so the mission is not complete.
    const lookouts = open.length === 0 && isLikelyDoorway ? beside : open;
    if (lookouts.length === 0 || !(depth > 0 || contradictsPrior || settings.recheck?.mode === "all")) continue;
    rechecks.push({ lookouts, isLikelyDoorway });
  }
  return rechecks;
}
