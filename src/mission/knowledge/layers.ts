import { type GridSize, indexOf, isInside } from "../../grid.ts";
import type { CellRun, MissionSettings } from "../../log/events.ts";
import { unpackView } from "../../log/packed-rows.ts";
import { CellState, View } from "../../view.ts";

/** What is there, what must be done and what has been done. */
export interface Knowledge {
  /** What is believed, and what needs a visit. */
  readonly view: View;
  /**
   * Only what robots reported, where that differs from `view`: with a prior, with transit ground, and once an operator
   * has changed an area. Here a cell never falls back from covered.
   */
  readonly sensed?: View;
  /** The obstacles that robots reported and no prior has, by `Doubt`. */
  readonly doubts: View;
  /** With rechecks: the doubts that are not due yet, oldest first. The last may still lack its time. */
  readonly sightings?: readonly Sighting[];
}

export interface Sighting {
  readonly cells: readonly number[];
  readonly clockMs?: number;
}

/** A due doubt is kept as a goal, since a view lists those without a scan. */
export const Doubt = {
  none: CellState.unexplored,
  seenOnce: CellState.obstacle,
  due: CellState.goal,
  confirmed: CellState.covered,
} as const;

export function* cellsOfRuns(size: GridSize, runs: readonly CellRun[] = []): Generator<number> {
  for (const [first, y, length] of runs) {
    for (let x = first; x < first + length && isInside(size, x, y); x++) yield indexOf(size, x, y);
  }
}

// Keyed by the lists in the settings, which never change.
const unpacked = new WeakMap<object, Readonly<Uint8Array>>();

function unpackOnce(key: object | undefined, unpack: () => Readonly<Uint8Array>): Readonly<Uint8Array> | undefined {
  if (key && !unpacked.has(key)) unpacked.set(key, unpack());
  return key && unpacked.get(key);
}

/** The prior's cell states: goal for free, obstacle, or unexplored. */
export function priorOf({ prior }: MissionSettings): Readonly<Uint8Array> | undefined {
  return unpackOnce(prior, () => unpackView(prior ?? []).cells());
}

/** 1 for each cell that may be crossed but need not be covered. */
export function transitOf(settings: MissionSettings): Readonly<Uint8Array> | undefined {
  return unpackOnce(settings.transit, () => {
    const mask = new Uint8Array(settings.width * settings.height);
    for (const cell of cellsOfRuns(settings, settings.transit)) mask[cell] = 1;
    return mask;
  });
}

export function sensedOf({ sensed, view }: Knowledge): View {
  return sensed ?? view;
}

/** Before anything is sensed. A prior's free cells are left out until a robot is known to be connected to them. */
export function initialKnowledge(settings: MissionSettings): Knowledge {
  const view = View.unexplored(settings).edit((editor) => {
    priorOf(settings)?.forEach((state, cell) => {
      if (state === CellState.obstacle) editor.set(cell, state);
    });
    for (const cell of cellsOfRuns(settings, settings.keepOut)) editor.set(cell, CellState.keptOut);
  });
  const hasLayers = settings.prior ?? settings.transit ?? settings.inherited;
  return { view, doubts: View.unexplored(settings), ...(hasLayers && { sensed: View.unexplored(settings) }) };
}
