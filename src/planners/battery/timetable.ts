import { halt, movesToward, turnsBetween } from "../../motion.ts";
import { CellState } from "../../view.ts";
import { Heap } from "../homing/heap.ts";
import type { Fleet, Outlook, Standing } from "./fleet.ts";
import { roundingSlack } from "./tuning.ts";
import { type Place, unreachable } from "./yard.ts";

export const forever = 2 ** 30 - 1;

/** A robot holds a cell from the step in which it enters until the step in which it leaves, so none follows closely. */
interface Booking {
  readonly robot: number;
  readonly from: number;
  readonly until: number;
}

interface Arrival {
  readonly place: Place;
  readonly step: number;
  /** The last step in which it may hold the cell. */
  readonly until: number;
  readonly spendable: number;
  /** What the search keeps low: mostly the charge used. */
  readonly cost: number;
  readonly moves: string;
}

export interface Destination {
  readonly isThere: (cell: number) => boolean;
  /** No more than the steps that are left from a place. */
  readonly estimate: (place: Place) => number;
  readonly mostMoves?: number;
}

// Tie-breaks: the sooner arrival, then the way that covers more, then the search that is further along.
const [costOfStep, worthOfGoal, costOfEstimate] = [1e-3, 1e-6, 1e-9];

/** Ways for a fleet that share no cell at any step. A robot stays where its way ends. */
export class Timetable {
  readonly fleet: Fleet;
  readonly starts: readonly Standing[];
  readonly ways: string[];
  readonly #bookings = new Map<number, Booking[]>();
  /** For a robot that is still to be planned, the last step that is kept for it. */
  readonly #keptUntil: number[];

  constructor(fleet: Fleet, starts: readonly Standing[], ways: readonly string[], keptUntil: readonly number[] = []) {
    this.fleet = fleet;
    this.starts = starts;
    this.ways = [...ways];
    this.#keptUntil = ways.map((_, robot) => keptUntil[robot] ?? forever);
    for (const robot of ways.keys()) this.#book(robot);
  }

  copy(): Timetable {
    return new Timetable(this.fleet, this.starts, this.ways, this.#keptUntil);
  }

  get hasClash(): boolean {
    for (const list of this.#bookings.values())
      if (list.some(({ from }, at) => from <= list[at - 1]?.until)) return true;
    return false;
  }

  outlookOf(robot: number): Outlook {
    return this.fleet.follow(this.starts[robot], this.ways[robot]);
  }

  /** The robot whose way ends in a cell, or -1. */
  occupantOf(cell: number): number {
    const last = this.#bookings.get(cell)?.at(-1);
    return last?.until === forever ? last.robot : -1;
  }

  /** Adds a stay of `dwell` steps and a trip to a robot's way, if there is a trip that it can afford. */
  extend(robot: number, destination: Destination, dwell = 0): boolean {
    const [way, keptUntil] = [this.ways[robot], this.#keptUntil[robot]];
    this.#cancel(robot);
    const { place, spendable } = this.fleet.follow(this.starts[robot], way + halt.repeat(dwell));
    const next = this.#bookings.get(place >> 2)?.find(({ from }) => from > way.length);
    const first = { place, step: way.length + dwell, until: (next?.from ?? forever + 1) - 1, spendable, cost: 0 };
    const moves = this.#search(robot, { ...first, moves: halt.repeat(dwell) }, destination);
    this.ways[robot] = way + (moves ?? "");
    this.#keptUntil[robot] = moves === undefined ? keptUntil : forever;
    this.#book(robot);
    return moves !== undefined;
  }

  /** Safe-interval search (Phillips and Likhachev, 2011), for the least charge. */
  #search(robot: number, first: Arrival, { isThere, estimate, mostMoves = forever }: Destination): string | undefined {
    const { fleet } = this;
    const { yard } = fleet;
    const { battery } = this.starts[robot];
    const open = new Heap<Arrival & { readonly made: number }>();
    const best = new Map<number, number>();
    const keyOf = ({ place, until }: Pick<Arrival, "place" | "until">): number =>
      place + 4 * yard.states.length * (until === forever ? 0 : until + 1);
    open.push(0, { ...first, made: 0 });
    for (let here = open.pop(); here; here = open.pop()) {
      if (here.cost > (best.get(keyOf(here)) ?? forever)) continue;
      if (here.until === forever && isThere(here.place >> 2)) return here.moves;
      for (let side = 0; side < 4; side++) {
        const cell = (here.place >> 2) + yard.offsets[side];
        if (!yard.ground[cell]) continue;
        const place = 4 * cell + (yard.hasTurns ? side : 0);
        const count = 1 + (yard.hasTurns ? turnsBetween(here.place & 3, side) : 0);
        const [left, made] = [estimate(place), here.made + count];
        if (left === unreachable || made + left > mostMoves) continue;
        const bookings = this.#bookings.get(cell) ?? [];
        for (let gap = 0; gap <= bookings.length; gap++) {
          const step = Math.max(here.step + count, gap > 0 ? bookings[gap - 1].until + 1 : 0);
          if (step > here.until) break;
          const until = gap < bookings.length ? bookings[gap].from - 1 : forever;
          const waited = step - here.step - count;
          const spendable = fleet.stand(battery, here.place, here.spendable, waited) - count;
          if (step > until || spendable < -roundingSlack) continue;
          const gain = yard.states[cell] === CellState.goal ? worthOfGoal : 0;
          const cost = here.cost + count + waited * (fleet.hovers ? 1 : costOfStep) - gain;
          if (cost >= (best.get(keyOf({ place, until })) ?? forever)) continue;
          best.set(keyOf({ place, until }), cost);
          const moves = here.moves + halt.repeat(waited) + movesToward(yard.model, here.place & 3, side);
          open.push(cost + left * (1 + costOfEstimate), { place, step, until, spendable, cost, moves, made });
        }
      }
    }
    return undefined;
  }

  #book(robot: number): void {
    const cells = this.fleet.yard.cellsAlong(this.starts[robot].place, this.ways[robot]);
    for (let step = 1, from = 0; step <= cells.length; step++) {
      if (cells[step] === cells[step - 1]) continue;
      const booking = { robot, from, until: step < cells.length ? step : this.#keptUntil[robot] };
      const list = this.#bookings.get(cells[step - 1]);
      if (list) list.splice(list.findLastIndex((other) => other.from <= from) + 1, 0, booking);
      else this.#bookings.set(cells[step - 1], [booking]);
      from = step;
    }
  }

  #cancel(robot: number): void {
    for (const cell of new Set(this.fleet.yard.cellsAlong(this.starts[robot].place, this.ways[robot]))) {
      const others = (this.#bookings.get(cell) ?? []).filter((booking) => booking.robot !== robot);
      this.#bookings.set(cell, others);
    }
  }
}
