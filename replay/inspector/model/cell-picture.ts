import { type Cell, indexOf, isInside } from "../../../src/grid.ts";
import { priorDifferencesOf } from "../../../src/mission/knowledge/findings.ts";
import { blockedCells, type MissionState } from "../../../src/mission/state.ts";
import { CellState } from "../../../src/view.ts";
import type { Instant } from "./instant.ts";
import { forEachEntry, progressOf } from "./legs.ts";

/** The kinds of cell that the map tells apart. The first are the states of a view, in their order. */
export const cellKinds = [
  "unexplored",
  "obstacle",
  "keptOut",
  "goal",
  "covered",
  "reserved",
  "blocked",
  "transit",
  "appeared",
  "vanished",
] as const;
export type CellKind = (typeof cellKinds)[number];
const [reserved, transit] = [cellKinds.indexOf("reserved"), cellKinds.indexOf("transit")];

export const cellKindNames: Readonly<Record<CellKind, string>> = {
  unexplored: "Unexplored",
  obstacle: "Obstacle",
  keptOut: "Keep out",
  goal: "Goal",
  covered: "Covered",
  reserved: "Reserved",
  blocked: "Blocked",
  transit: "Transit",
  appeared: "New obstacle",
  vanished: "Obstacle gone",
};

/** The goals that a robot is on its way to, which no other may be given. */
export function reservedGoals({ robots, view }: MissionState): Cell[] {
  // Another robot may have covered it in passing.
  const isOpen = (goal: Cell): boolean => isInside(view, ...goal) && view.stateAt(...goal) === CellState.goal;
  return robots.flatMap(({ remaining, goal }) => (remaining && goal && isOpen(goal) ? [goal] : []));
}

/** Each cell's index in `cellKinds`: the view as the horizon was planned, and what robots have driven over since. */
export function cellPicture(instant: Instant): Uint8Array {
  const { recording, gathered, horizon, time } = instant;
  const { view, settings } = gathered;
  const kinds = view.cells().slice();
  const mark = (cells: readonly Cell[], kind: CellKind, applies: (before: number) => boolean): void => {
    for (const [x, y] of cells) {
      const index = indexOf(view, x, y);
      if (isInside(view, x, y) && applies(kinds[index])) kinds[index] = cellKinds.indexOf(kind);
    }
  };
  for (const [x, y, length] of settings.transit ?? []) {
    const first = indexOf(view, x, y);
    for (let index = first; index < first + length; index++)
      if (kinds[index] === CellState.covered) kinds[index] = transit;
  }
  const { newObstacles = [], vanishedObstacles = [] } = priorDifferencesOf(gathered) ?? {};
  mark(newObstacles, "appeared", (before) => before !== CellState.keptOut);
  mark(vanishedObstacles, "vanished", (before) => before !== CellState.keptOut);
  mark(reservedGoals(gathered), "reserved", (before) => before === CellState.goal);
  mark(blockedCells(gathered), "blocked", (before) => before >= CellState.goal);
  const cover = (index: number): void => {
    if (kinds[index] === CellState.goal || kinds[index] === reserved) kinds[index] = CellState.covered;
  };
  for (const { id, following } of instant.planned.robots) {
    if (following === "") continue;
    const leg = recording.tracks.legAt(id, horizon.start, horizon.number);
    forEachEntry(view, leg, progressOf(leg, time), cover);
  }
  return kinds;
}
