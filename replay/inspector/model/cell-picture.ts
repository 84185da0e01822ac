import { type Cell, indexOf, isInside } from "../../../src/grid.ts";
import { blockedCells } from "../../../src/mission/state.ts";
import { CellState } from "../../../src/view.ts";
import type { Horizon, Recording } from "./recording.ts";
import { forEachEntry } from "./visits.ts";

/** The kinds of cell that the map tells apart. The first are the states of a view, in their order. */
export const cellKinds = ["unexplored", "obstacle", "keptOut", "goal", "covered", "reserved", "blocked"] as const;
const reserved = cellKinds.indexOf("reserved");
const blocked = cellKinds.indexOf("blocked");

/** The goals that a robot is on its way to, which no other may be given. */
export function reservedGoals({ gathered: { robots, view } }: Horizon): Cell[] {
  // Another robot may have covered it in passing.
  const isOpen = (goal: Cell): boolean => isInside(view, ...goal) && view.stateAt(...goal) === CellState.goal;
  return robots.flatMap(({ remaining, goal }) => (remaining && goal && isOpen(goal) ? [goal] : []));
}

/** Each cell's index in `cellKinds`: the view as the horizon was planned, and what robots have driven over since. */
export function cellPicture(recording: Recording, horizon: Horizon, steps: number): Uint8Array {
  const { view, robots } = horizon.gathered;
  const kinds = view.cells().slice();
  const mark = (cells: readonly Cell[], kind: number, applies: (before: number) => boolean): void => {
    for (const [x, y] of cells) {
      if (isInside(view, x, y) && applies(kinds[indexOf(view, x, y)])) kinds[indexOf(view, x, y)] = kind;
    }
  };
  mark(reservedGoals(horizon), reserved, (before) => before === CellState.goal);
  mark(blockedCells(horizon.gathered), blocked, (before) => before >= CellState.goal);
  const cover = (index: number): void => {
    if (kinds[index] === CellState.goal || kinds[index] === reserved) kinds[index] = CellState.covered;
  };
  if (steps > 0) for (const { id } of robots) forEachEntry(recording, horizon, id, steps, cover);
  return kinds;
}
