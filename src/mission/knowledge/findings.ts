import { type Cell, cellAt } from "../../grid.ts";
import { CellState } from "../../view.ts";
import type { MissionState } from "../state.ts";
import { cellsOfRuns, priorOf, sensedOf } from "./layers.ts";

/** The cells that had to be covered and have been. It never falls. */
export function coveredCount(state: MissionState): number {
  const sensed = sensedOf(state);
  if (!state.settings.transit) return sensed.counts.covered;
  const crossed = new Set(cellsOfRuns(sensed, state.settings.transit));
  return sensed.counts.covered - [...crossed].filter((cell) => sensed.cells()[cell] === CellState.covered).length;
}

/** The prior's free cells that a complete mission left, since obstacles that the prior lacks shut them off. */
export function shutOffCount({ status, view }: MissionState): number {
  return status === "complete" ? view.counts.goal : 0;
}

/** The obstacles that nothing has confirmed: no prior, and no second sighting, which with rechecks must be a late one. */
export function seenOnceCount({ doubts }: MissionState): number {
  return doubts.counts.obstacle + doubts.counts.goal;
}

/** Where robots found the world to be other than the prior. */
export interface PriorDifferences {
  readonly newObstacles: readonly Cell[];
  readonly vanishedObstacles: readonly Cell[];
}

export function priorDifferencesOf(state: MissionState): PriorDifferences | undefined {
  const prior = priorOf(state.settings);
  if (!prior) return undefined;
  const [newObstacles, vanishedObstacles]: Cell[][] = [[], []];
  sensedOf(state)
    .cells()
    .forEach((sensed, cell) => {
      if (sensed === CellState.obstacle && prior[cell] === CellState.goal) newObstacles.push(cellAt(state.view, cell));
      if (sensed >= CellState.goal && prior[cell] === CellState.obstacle)
        vanishedObstacles.push(cellAt(state.view, cell));
    });
  return { newObstacles, vanishedObstacles };
}
