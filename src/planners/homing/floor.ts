import type { GridSize } from "../../grid.ts";
import { CellState, type View } from "../../view.ts";
import { BorderedGrid } from "./bordered-grid.ts";

/**
 * A copy of a view, and the tables of one search. A search reads only the entries that it has marked, so reuse cannot
 * change a result.
 */
export class Floor extends BorderedGrid {
  readonly states: Uint8Array;
  readonly #marks: Int32Array;
  readonly #distances: Int32Array;
  readonly #queue: Int32Array;
  readonly #arrivals: Uint8Array;
  #mark = 0;

  constructor(size: GridSize) {
    super(size);
    const { area } = this;
    this.states = new Uint8Array(area).fill(CellState.keptOut);
    this.#marks = new Int32Array(area);
    this.#distances = new Int32Array(area);
    this.#queue = new Int32Array(area);
    this.#arrivals = new Uint8Array(area);
  }

  isPassable(cell: number): boolean {
    return this.states[cell] >= CellState.goal;
  }

  neighboursOf(cell: number): number[] {
    const { stride } = this;
    return [cell + 1, cell - stride, cell - 1, cell + stride].filter((next) => this.isPassable(next));
  }

  /** The index into `headings` of the move between two neighbours. */
  directionOf(from: number, to: number): number {
    return to > from ? (to === from + 1 ? 0 : 3) : to === from - 1 ? 2 : 1;
  }

  /** Searches breadth first over passable cells, and returns the first that is wanted, or -1. */
  search(starts: readonly number[], isWanted: (cell: number) => boolean, mayEnter?: (cell: number) => boolean): number {
    const { states, offsets } = this;
    const [marks, distances, queue, arrivals] = [this.#marks, this.#distances, this.#queue, this.#arrivals];
    if (this.#mark === 2 ** 30) {
      marks.fill(0);
      this.#mark = 0;
    }
    const mark = ++this.#mark;
    let length = 0;
    for (const start of starts) {
      marks[start] = mark;
      distances[start] = 0;
      arrivals[start] = 0;
      queue[length++] = start;
    }
    for (let head = 0; head < length; head++) {
      const cell = queue[head];
      if (isWanted(cell)) return cell;
      // Straight on first, which tends to give paths with few turns.
      for (let turn = 0; turn < 4; turn++) {
        const side = (arrivals[cell] + turn) & 3;
        const next = cell + offsets[side];
        if (marks[next] === mark || states[next] < CellState.goal || (mayEnter && !mayEnter(next))) continue;
        marks[next] = mark;
        distances[next] = distances[cell] + 1;
        arrivals[next] = side;
        queue[length++] = next;
      }
    }
    return -1;
  }

  /** How far the last search had to go to a cell; -1 if it did not get there. */
  distanceTo(cell: number): number {
    return this.#marks[cell] === this.#mark ? this.#distances[cell] : -1;
  }

  /** The last search's way to a cell that it got to, with both ends. */
  pathTo(end: number): number[] {
    const path = [end];
    for (let cell = end; this.#distances[cell] > 0; path.push(cell)) cell -= this.offsets[this.#arrivals[cell]];
    return path.reverse();
  }

  /** A shortest path from a cell to the nearest that is wanted, with both ends. */
  findPath(
    from: number,
    isWanted: (cell: number) => boolean,
    mayEnter?: (cell: number) => boolean,
  ): number[] | undefined {
    const end = this.search([from], isWanted, mayEnter);
    return end < 0 ? undefined : this.pathTo(end);
  }
}

let spare: Floor | undefined;

/** Valid until the next call. */
export function floorOf(view: View): Floor {
  const { width, height } = view;
  if (spare?.stride !== width + 2 || spare.states.length !== (width + 2) * (height + 2)) spare = new Floor(view);
  spare.bordered(view, spare.states);
  return spare;
}
