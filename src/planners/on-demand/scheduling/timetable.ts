import { CellTable } from "../cell-table.ts";
import type { Problem } from "../problem.ts";
import { cellsAhead, packPose, type Route } from "../route.ts";
import { closesCells } from "../rules.ts";

/** The fields of an entry. */
const [atStamp, atCell, atStep, atNext, atRobot, entrySize] = [0, 1, 2, 3, 4, 5];

/** Who is in which cell at which step. The remaining paths are fixed; the participants' routes can be taken back. */
export class Timetable {
  /** A hash table with open addressing. An entry is empty unless it has one of the two current stamps. */
  #entries = new Int32Array(0);
  #mask = 0;
  #fixedStamp = 0;
  #stamp = 0;
  #area = 0;
  readonly #fixedUntil = new CellTable();
  readonly #usedUntil = new CellTable();
  readonly #parkedFrom = new CellTable();
  /** A wait at the start has one entry, at its end. */
  readonly #waitsUntil = new CellTable();

  reset(area: number, steps: number): void {
    const size = 1 << (32 - Math.clz32(2 * steps + 15));
    if (size * entrySize > this.#entries.length || this.#stamp > 1 << 30) {
      this.#entries = new Int32Array(size * entrySize);
      this.#stamp = 0;
    }
    this.#mask = size - 1;
    this.#fixedStamp = ++this.#stamp;
    this.#area = area;
    this.#fixedUntil.reset(area);
    this.#parkedFrom.reset(area);
  }

  fix(robot: number, cell: number, step: number, next: number): void {
    this.#put(robot, cell, step, next);
    if (step > this.#fixedUntil.get(cell)) this.#fixedUntil.set(cell, step);
  }

  park(cell: number, step: number): void {
    this.#parkedFrom.set(cell, step);
  }

  /** Takes back every route that `book` has entered. */
  reopen(): void {
    this.#stamp++;
    this.#usedUntil.reset(this.#area);
    this.#waitsUntil.reset(this.#area);
  }

  book(robot: number, route: Route, offset: number): void {
    const last = route.length - 1;
    if (offset > 0) this.#waitsUntil.set(route[0] >> 2, offset);
    for (let step = 0; step <= last; step++) {
      const cell = route[step] >> 2;
      this.#put(robot, cell, offset + step, route[Math.min(step + 1, last)] >> 2);
      if (offset + step > this.#usedUntil.get(cell)) this.#usedUntil.set(cell, offset + step);
    }
  }

  /** The last step at which a path is in a cell, or 0. */
  lastUse(cell: number): number {
    return Math.max(this.#fixedUntil.get(cell), this.#usedUntil.get(cell));
  }

  /** The step from which a non-participant stays in a cell, or 0. */
  parkedFrom(cell: number): number {
    return this.#parkedFrom.get(cell);
  }

  /** Where the robot that is in a cell at a step is one step later, or -1 if there is none. */
  nextOf(cell: number, step: number): number {
    if (step < this.#waitsUntil.get(cell)) return cell;
    const entry = this.#find(cell, step);
    return this.#isLive(entry) ? this.#entries[entry + atNext] : -1;
  }

  robotAt(cell: number, step: number): number {
    return this.#entries[this.#find(cell, Math.max(step, this.#waitsUntil.get(cell))) + atRobot];
  }

  #put(robot: number, cell: number, step: number, next: number): void {
    const entry = this.#find(cell, step);
    this.#entries[entry + atStamp] = this.#stamp;
    this.#entries[entry + atCell] = cell;
    this.#entries[entry + atStep] = step;
    this.#entries[entry + atNext] = next;
    this.#entries[entry + atRobot] = robot;
  }

  #isLive(entry: number): boolean {
    const stamp = this.#entries[entry + atStamp];
    return stamp === this.#stamp || stamp === this.#fixedStamp;
  }

  #find(cell: number, step: number): number {
    const entries = this.#entries;
    for (let place = Math.imul(cell + Math.imul(step, 0x3c6ef35f), 0x9e3779b1) >>> 8; ; place++) {
      const entry = (place & this.#mask) * entrySize;
      if (!this.#isLive(entry) || (entries[entry + atCell] === cell && entries[entry + atStep] === step)) return entry;
    }
  }
}

const timetable = new Timetable();

/**
 * The remaining paths, with room for the routes. Valid until the next call. No route meets a path that closes its cells,
 * but the two can be in one ring by way of shorter paths, so its steps are entered for as long as those can last.
 */
export function timetableOf(problem: Problem, routes: readonly (Route | undefined)[]): Timetable {
  const { width } = problem.view;
  const { travellers, rules } = problem;
  let steps = 0;
  for (const { remaining } of travellers) steps += Math.min(remaining.length, rules.longestSharedPath) + 1;
  // A revived route may begin with two more turns.
  for (const route of routes) steps += route ? route.length + 2 : 0;
  timetable.reset(problem.cells.length, steps);
  for (const robot of travellers) {
    let cell = packPose(width, robot.pose) >> 2;
    let step = 0;
    for (const next of cellsAhead(width, robot, rules.longestSharedPath)) {
      timetable.fix(robot.id, cell, step++, next);
      cell = next;
    }
    if (closesCells(rules, robot)) continue;
    timetable.fix(robot.id, cell, step, cell);
    timetable.park(cell, step);
  }
  return timetable;
}
