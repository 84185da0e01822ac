import { type Cell, sameCell } from "../grid.ts";
import type { ViewReported } from "../log/events.ts";
import { maximumAttempts, type Obstruction } from "./state.ts";

/** Adds the cell that a robot found blocked, forgets those it entered, and lifts those it has since seen free. */
export function noteObstructions(before: readonly Obstruction[], view: ViewReported): readonly Obstruction[] {
  const blocked = view.fault?.kind === "blocked" ? view.fault.cell : undefined;
  if (before.length === 0 && !blocked) return before;
  // Within one horizon it is not known which came first, the sighting or the block.
  const shows = (cells: readonly Cell[], { cell, horizon }: Obstruction): boolean =>
    horizon < view.horizon && cells.some((seen) => sameCell(seen, cell));
  const after = before
    .filter((entry) => !shows(view.covered, entry))
    .map((entry) =>
      shows(view.free, entry) && entry.attempts < maximumAttempts ? { ...entry, active: false } : entry,
    );
  if (!blocked) return after;
  const attempts = (after.find(({ cell }) => sameCell(cell, blocked))?.attempts ?? 0) + 1;
  const others = after.filter(({ cell }) => !sameCell(cell, blocked));
  return [...others, { cell: blocked, horizon: view.horizon, attempts, active: true }];
}

export function liftObstructions(before: readonly Obstruction[], cells: readonly Cell[]): readonly Obstruction[] {
  return before.map((entry) =>
    cells.some((cell) => sameCell(cell, entry.cell)) ? { ...entry, active: false } : entry,
  );
}

export function cellsToRetry(obstructions: readonly Obstruction[]): Cell[] {
  return obstructions.filter(({ active }) => active).map(({ cell }) => cell);
}

/** The wait before the next try. It doubles, so that a long stay costs few attempts. */
export function retryDelayMs(obstructions: readonly Obstruction[], firstDelayMs: number): number {
  const attempts = Math.min(...obstructions.filter(({ active }) => active).map((entry) => entry.attempts));
  return firstDelayMs * Math.min(8, 2 ** (attempts - 1));
}
