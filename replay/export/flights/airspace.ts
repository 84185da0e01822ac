import { type Cell, cellAt, indexOf, neighbourOf } from "../../../src/grid.ts";
import { CellState, type View } from "../../../src/view.ts";
import { cornersOf } from "../corners.ts";

/** The cells that a vehicle may fly over: those that are believed free, and are not kept out. */
export class Airspace {
  readonly #view: View;
  readonly #cells: Readonly<Uint8Array>;

  constructor(view: View) {
    this.#view = view;
    this.#cells = view.cells().slice();
  }

  isOpen(cell: number): boolean {
    return this.#cells[cell] >= CellState.goal;
  }

  /** The ends of a few straight legs that lead from one open cell to another; `undefined` if no way does. */
  legsBetween(from: number, to: number): Cell[] | undefined {
    const [start, end] = [from, to].map((cell) => cellAt(this.#view, cell));
    if (this.#isClear(start, end)) return [end];
    const way = this.#shortestWay(from, to);
    if (!way) return undefined;
    const corners = cornersOf(way.map((cell) => cellAt(this.#view, cell)));
    const legs: Cell[] = [];
    for (let at = 0; at < corners.length - 1; legs.push(corners[at])) {
      const here = corners[at++];
      while (at + 1 < corners.length && this.#isClear(here, corners[at + 1])) at++;
    }
    return legs;
  }

  #shortestWay(from: number, to: number): number[] | undefined {
    const onward = new Map([[to, to]]);
    for (const cell of onward.keys()) {
      if (cell === from) break;
      for (let side = 0; side < 4; side++) {
        const beside = neighbourOf(this.#view, cell, side);
        if (this.isOpen(beside) && !onward.has(beside)) onward.set(beside, cell);
      }
    }
    if (!onward.has(from)) return undefined;
    const way = [from];
    for (let cell = from; cell !== to; way.push(cell)) cell = onward.get(cell) as number;
    return way;
  }

  /** Whether a square of a cell's size can slide along the line, which leaves it as much room as a track has. */
  #isClear(start: Cell, end: Cell): boolean {
    const [[left, leftY], [right, rightY]] = start[0] <= end[0] ? [start, end] : [end, start];
    const yAt = (x: number): number => leftY + ((rightY - leftY) * (x - left)) / (right - left);
    for (let x = left; x <= right; x++) {
      const ends = left === right ? [leftY, rightY] : [yAt(Math.max(left, x - 1)), yAt(Math.min(right, x + 1))];
      for (let y = Math.floor(Math.min(...ends)); y <= Math.ceil(Math.max(...ends)); y++) {
        if (!this.isOpen(indexOf(this.#view, x, y))) return false;
      }
    }
    return true;
  }
}
