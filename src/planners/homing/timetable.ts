import { turnsBetween } from "../../motion.ts";
import type { Floor } from "./floor.ts";

/** Later than any step. */
export const forever = 2 ** 30 - 1;

/** A robot's stay in one cell, from one step until another, both included. */
export interface Visit {
  readonly robot: number;
  readonly cell: number;
  readonly from: number;
  /** The way that the robot faces on arrival. */
  readonly heading: number;
  until: number;
  /** The cell that it leaves for. */
  next: number;
}

const noVisits: readonly Visit[] = [];

/**
 * A trip for every robot, which ends with the robot staying where it is. The trips are free of collisions at all
 * times, so planning may stop anywhere. Robots are numbered by their place in the request.
 */
export class Timetable {
  readonly floor: Floor;
  readonly hasTurns: boolean;
  readonly trips: Visit[][] = [];
  /** Who made each move, in the order of planning. */
  readonly journal: number[] = [];
  /** Cells searched and moves planned so far. */
  work = 0;
  readonly #visits = new Map<number, Visit[]>();

  constructor(floor: Floor, hasTurns: boolean, starts: readonly { cell: number; heading: number }[]) {
    this.floor = floor;
    this.hasTurns = hasTurns;
    starts.forEach(({ cell, heading }, robot) => {
      this.trips.push([{ robot, cell, heading, from: 0, until: forever, next: cell }]);
      this.book(this.lastOf(robot));
    });
  }

  /** In the order of time. */
  visitsTo(cell: number): readonly Visit[] {
    return this.#visits.get(cell) ?? noVisits;
  }

  lastOf(robot: number): Visit {
    return this.trips[robot][this.trips[robot].length - 1];
  }

  /** The robot whose trip ends in a cell, or -1. */
  occupantOf(cell: number): number {
    const last = this.visitsTo(cell).at(-1);
    return last?.until === forever ? last.robot : -1;
  }

  /** The first step at which a robot that arrived with `visit` can be in the next cell. */
  earliestAfter({ from, heading }: Pick<Visit, "from" | "heading">, direction: number): number {
    return from + 1 + (this.hasTurns ? turnsBetween(heading, direction) : 0);
  }

  /** Adds a move into a neighbouring cell at a step that is known to be safe. */
  moveAt(robot: number, cell: number, from: number): void {
    const last = this.lastOf(robot);
    last.until = from - 1;
    last.next = cell;
    const heading = this.floor.directionOf(last.cell, cell);
    this.trips[robot].push({ robot, cell, heading, from, until: forever, next: cell });
    this.book(this.lastOf(robot));
    this.journal.push(robot);
    this.work++;
  }

  /** Adds a move into a neighbouring cell without an occupant, after all who pass through it. */
  move(robot: number, cell: number): void {
    const last = this.lastOf(robot);
    const ready = this.earliestAfter(last, this.floor.directionOf(last.cell, cell));
    this.moveAt(robot, cell, Math.max(ready, (this.visitsTo(cell).at(-1)?.until ?? 0) + 1));
  }

  /** Takes back the latest moves, until the journal has this length. */
  rollBack(length: number): void {
    while (this.journal.length > length) {
      const robot = this.journal.pop() as number;
      this.cancel(this.trips[robot].pop() as Visit);
      this.lastOf(robot).until = forever;
    }
  }

  book(visit: Visit): void {
    const visits = this.#visits.get(visit.cell);
    if (visits) visits.splice(visits.findLastIndex(({ from }) => from < visit.from) + 1, 0, visit);
    else this.#visits.set(visit.cell, [visit]);
  }

  cancel(visit: Visit): void {
    const visits = this.#visits.get(visit.cell) as Visit[];
    visits.splice(visits.lastIndexOf(visit), 1);
  }
}
