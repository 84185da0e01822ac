import type { Ledger, RobotEntry } from "./ledger.ts";
import { Walker } from "./walker.ts";

interface Mover {
  readonly id: number;
  readonly moves: string;
  readonly walker: Walker;
  cell: number;
  target: number;
  /** The last step in which it changed cell. */
  movedAt: number;
  /** The robot from which the search for a ring first came here in this step; -1 if none did. */
  searchedFrom: number;
}

/** Checks that the robots, where they stand, each have a cell of their own. */
export function checkStanding(ledger: Ledger, robots: readonly RobotEntry[]): void {
  const cells = place(ledger, robots);
  for (const cell of cells) ledger.occupants[cell] = 0;
}

/** Plays a horizon in lockstep. It stops at the first step with a collision, after which nothing is known. */
export function checkCollisions(ledger: Ledger, robots: readonly RobotEntry[], length: number): void {
  const cells = place(ledger, robots);
  const byId: (Mover | undefined)[] = new Array(ledger.robots.length);
  let movers: Mover[] = [];
  for (const { id, pose, owed } of robots) {
    const cell = ledger.index(pose.x, pose.y);
    if (owed === "" || cell < 0) continue;
    const mover = { id, moves: owed, walker: new Walker(pose), cell, target: cell, movedAt: 0, searchedFrom: -1 };
    byId[id] = mover;
    movers.push(mover);
  }
  for (let step = 1; step <= length && movers.length > 0; step++) {
    const leaving = aim(ledger, movers, step);
    if (findRing(ledger, leaving, byId, step) || advance(ledger, leaving, step)) break;
    if (step < length) movers = movers.filter(({ moves }) => moves.length > step);
  }
  for (const cell of cells) ledger.occupants[cell] = 0;
  for (const mover of byId) if (mover) ledger.occupants[mover.cell] = 0;
}

function place(ledger: Ledger, robots: readonly RobotEntry[]): number[] {
  const cells: number[] = [];
  for (const { id, pose } of robots) {
    const cell = ledger.index(pose.x, pose.y);
    if (cell < 0) continue;
    const other = ledger.occupants[cell] - 1;
    if (other >= 0) ledger.flag("same-cell", id, `robots ${other} and ${id} both stand at ${ledger.name(cell)}`);
    ledger.occupants[cell] = id + 1;
    cells.push(cell);
  }
  return cells;
}

/** Returns the robots that change cell in this step. */
function aim(ledger: Ledger, movers: readonly Mover[], step: number): Mover[] {
  const leaving: Mover[] = [];
  for (const mover of movers) {
    if (!mover.walker.take(mover.moves[step - 1])) continue;
    mover.target = ledger.index(mover.walker.x, mover.walker.y);
    if (mover.target < 0) continue;
    mover.movedAt = step;
    mover.searchedFrom = -1;
    leaving.push(mover);
  }
  return leaving;
}

/** Follows each robot to the one whose cell it takes. A swap is a ring of two. */
function findRing(
  ledger: Ledger,
  leaving: readonly Mover[],
  byId: readonly (Mover | undefined)[],
  step: number,
): boolean {
  const ahead = ({ target }: Mover): Mover | undefined => {
    const other = ledger.occupants[target] === 0 ? undefined : byId[ledger.occupants[target] - 1];
    return other?.movedAt === step ? other : undefined;
  };
  let found = false;
  for (const first of leaving) {
    let mover: Mover | undefined = first;
    for (; mover && mover.searchedFrom < 0; mover = ahead(mover)) mover.searchedFrom = first.id;
    if (mover?.searchedFrom !== first.id) continue;
    const ring = [mover.id];
    for (let next = ahead(mover) as Mover; next !== mover; next = ahead(next) as Mover) ring.push(next.id);
    const cells = `${ledger.name(mover.cell)} and ${ledger.name(mover.target)}`;
    if (ring.length === 2)
      ledger.flag("head-on", mover.id, `robots ${ring.join(" and ")} swap ${cells} in step ${step}`);
    else ledger.flag("ring", mover.id, `robots ${ring.join(", ")} rotate in a ring in step ${step}`);
    found = true;
  }
  return found;
}

/** Returns whether two robots met. */
function advance(ledger: Ledger, leaving: readonly Mover[], step: number): boolean {
  const { occupants } = ledger;
  let met = false;
  for (const { cell } of leaving) occupants[cell] = 0;
  for (const mover of leaving) {
    const other = occupants[mover.target] - 1;
    if (other >= 0) {
      ledger.flag(
        "same-cell",
        mover.id,
        `robots ${other} and ${mover.id} meet at ${ledger.name(mover.target)} in step ${step}`,
      );
      met = true;
    }
    mover.cell = mover.target;
    occupants[mover.cell] = mover.id + 1;
  }
  return met;
}
