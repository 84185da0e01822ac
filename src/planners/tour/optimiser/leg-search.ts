import { CellState } from "../../../view.ts";
import type { Floor } from "../../homing/floor.ts";
import { type Leg, legOf, noDirection, noLeg, stepsOf, turnsAt } from "./leg.ts";

const landmarks = 6;
const placeSize = 2 + landmarks;
/** More than the estimate of a path's steps can grow by in one move. */
const buckets = 16;
export const anyLength = 2 ** 24;

/** A* for legs. Each cell keeps one direction of arrival, so a leg may have a turn more than it must. */
export class LegSearch {
  /** Cells searched so far. */
  work = 0;
  readonly #floor: Floor;
  readonly #turnCost: number;
  /** For each cell: x, y, and its steps from each landmark. */
  readonly #places: Int32Array;
  readonly #marks: Int32Array;
  readonly #legs: Int32Array;
  /** A stack of cells for each estimate, linked through `#entries`, which has pairs of a cell and the entry below. */
  readonly #tops = new Int32Array(buckets);
  readonly #entries: Int32Array;
  #mark = 0;

  /** Searches stay in the area that is connected to `origin`. */
  constructor(floor: Floor, hasTurns: boolean, origin: number) {
    const area = floor.states.length;
    this.#floor = floor;
    this.#turnCost = hasTurns ? 1 : 0;
    this.#places = new Int32Array(area * placeSize);
    this.#marks = new Int32Array(area);
    this.#legs = new Int32Array(area);
    this.#entries = new Int32Array(8 * area);
    this.#placeLandmarks(origin);
  }

  /** No leg between the cells has fewer steps. */
  atLeast(from: number, to: number): number {
    const places = this.#places;
    const one = from * placeSize;
    const other = to * placeSize;
    const across = Math.abs(places[one] - places[other]);
    const down = Math.abs(places[one + 1] - places[other + 1]);
    if (across + down < 2) return across + down;
    let steps = across + down + (across > 0 && down > 0 ? 2 : 1) * this.#turnCost;
    for (let at = 2; at < placeSize; at++) steps = Math.max(steps, Math.abs(places[one + at] - places[other + at]));
    return steps - this.#turnCost;
  }

  /** The leg, or 0 if it has more than `most` steps. With -1 for `to`, the search goes everywhere. */
  find(from: number, to: number, most: number): Leg {
    const { states, offsets } = this.#floor;
    const marks = this.#marks;
    const legs = this.#legs;
    const tops = this.#tops.fill(-1);
    const entries = this.#entries;
    this.#mark += 2;
    const seen = this.#mark;
    const closed = seen + 1;
    let estimate = to < 0 ? 0 : this.atLeast(from, to);
    legs[from] = noLeg;
    entries[0] = from;
    entries[1] = -1;
    tops[estimate % buckets] = 0;
    for (let waiting = 1, used = 2; waiting > 0; waiting--) {
      while (tops[estimate % buckets] < 0) estimate++;
      const cell = entries[tops[estimate % buckets]];
      tops[estimate % buckets] = entries[tops[estimate % buckets] + 1];
      if (estimate > most) break;
      if (marks[cell] === closed) continue;
      const leg = legs[cell];
      if (cell === to) return leg;
      marks[cell] = closed;
      this.work++;
      for (let side = 0; side < 4; side++) {
        const next = cell + offsets[side];
        if (states[next] < CellState.goal || marks[next] === closed) continue;
        const steps = stepsOf(leg) + 1 + this.#turnCost * turnsAt(leg, side << 3);
        if (marks[next] === seen && stepsOf(legs[next]) <= steps) continue;
        marks[next] = seen;
        legs[next] = legOf(steps, (leg & 7) === noDirection ? side : (leg >> 3) & 7, side);
        const bucket = Math.max(estimate, to < 0 ? steps : steps + this.atLeast(next, to)) % buckets;
        entries[used] = next;
        entries[used + 1] = tops[bucket];
        tops[bucket] = used;
        used += 2;
        waiting++;
      }
    }
    return 0;
  }

  /** The leg from one cell to each that is connected to it. */
  findAll(from: number): Int32Array {
    this.find(from, -1, anyLength);
    return this.#legs.slice();
  }

  /** The cells of a leg, with both ends. */
  pathOf(from: number, to: number): number[] {
    this.find(from, to, anyLength);
    const path = [to];
    for (let cell = to; cell !== from; path.push(cell)) cell -= this.#floor.offsets[this.#legs[cell] & 7];
    return path.reverse();
  }

  /** Each landmark is as far as can be from those before. Their distances show the estimate the walls. */
  #placeLandmarks(origin: number): void {
    const { stride } = this.#floor;
    const cells: number[] = [];
    this.#floor.search([origin], (cell) => cells.push(cell) < 0);
    const nearest = new Int32Array(cells.length).fill(anyLength);
    for (let landmark = 0, farthest = cells.length - 1; landmark < landmarks; landmark++) {
      this.find(cells[farthest], -1, anyLength);
      farthest = 0;
      for (const [at, cell] of cells.entries()) {
        this.#places[cell * placeSize] = cell % stride;
        this.#places[cell * placeSize + 1] = Math.floor(cell / stride);
        this.#places[cell * placeSize + 2 + landmark] = stepsOf(this.#legs[cell]);
        nearest[at] = Math.min(nearest[at], stepsOf(this.#legs[cell]));
        if (nearest[at] > nearest[farthest]) farthest = at;
      }
    }
  }
}
