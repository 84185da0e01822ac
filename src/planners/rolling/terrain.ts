import type { Cell, GridSize } from "../../grid.ts";
import { CellState, type View } from "../../view.ts";

/** A view's cell states, and the survey's two guesses at the unexplored. Routes may cross all from `goal` up. */
export const Ground = { ...CellState, doubtful: -1, likely: 5 } as const;

export function isPassable(ground: number): boolean {
  return ground >= CellState.goal;
}

export function isKnownFree(ground: number): boolean {
  return ground === CellState.goal || ground === CellState.covered;
}

/** Known or guessed to need a visit. */
export function isWork(ground: number): boolean {
  return ground === CellState.goal || ground === Ground.likely;
}

export function isUnexplored(ground: number): boolean {
  return ground <= CellState.unexplored || ground === Ground.likely;
}

const noCells: Int32Array = new Int32Array(0);

/**
 * A working copy of the view, with a kept-out border so that no search checks bounds, and the tables that searches
 * fill. No stage reads an entry that was not written for the same plan, so reuse cannot change a result.
 */
export class Terrain {
  readonly stride: number;
  /** The change in a cell's index toward each of `headings`. */
  readonly offsets: Int32Array;
  readonly ground: Int8Array;
  /** For work cells: how far past the goals they lie, and their region. */
  readonly depths: Uint8Array;
  readonly regionIds: Int32Array;
  /** For guessed cells: the nearest goal. */
  readonly gates: Int32Array;
  readonly districtIds: Int32Array;
  /** For the search under way, which has seen a cell if `marks` holds its mark. */
  readonly marks: Int32Array;
  readonly costs: Int32Array;
  readonly arrivals: Uint8Array;
  readonly queue: Int32Array;
  /** The unexplored cells that hold a guess, until the next plan. */
  guessed = noCells;
  /** The version that `ground` shows, but for the guesses and these pairs of a cell and its true state. */
  #view: View | undefined;
  readonly #pretences: number[] = [];
  #mark = 0;

  constructor({ width, height }: GridSize) {
    this.stride = width + 2;
    const area = this.stride * (height + 2);
    this.offsets = Int32Array.of(1, -this.stride, -1, this.stride);
    this.ground = new Int8Array(area).fill(Ground.keptOut);
    this.depths = new Uint8Array(area);
    this.regionIds = new Int32Array(area);
    this.gates = new Int32Array(area);
    this.districtIds = new Int32Array(area);
    this.marks = new Int32Array(area);
    this.costs = new Int32Array(area);
    this.arrivals = new Uint8Array(area);
    this.queue = new Int32Array(area);
  }

  /** Brings `ground` to this view. From another version of it, that costs only the cells that differ. */
  show(view: View): void {
    const { ground, guessed } = this;
    for (let at = 0; at < guessed.length; at++) ground[guessed[at]] = Ground.unexplored;
    this.guessed = noCells;
    this.stopPretending(this.#pretences.length / 2);
    const changes = this.#view && view.changesSince(this.#view);
    const cells = view.cells();
    const { width, height } = view;
    if (changes) for (const index of changes) ground[this.fromViewIndex(index)] = cells[index];
    else for (let y = 0; y < height; y++) ground.set(cells.subarray(y * width, (y + 1) * width), this.indexOf(0, y));
    this.#view = view;
  }

  /** Gives a known cell another state, until the next plan at the latest. */
  pretend(cell: number, state: CellState): void {
    this.#pretences.push(cell, this.ground[cell]);
    this.ground[cell] = state;
  }

  /** Takes back so many of the latest pretences. */
  stopPretending(count: number): void {
    for (let left = count; left > 0; left--) {
      const state = this.#pretences.pop() as number;
      this.ground[this.#pretences.pop() as number] = state;
    }
  }

  fromViewIndex(index: number): number {
    return index + 2 * Math.floor(index / (this.stride - 2)) + this.stride + 1;
  }

  indexOf(x: number, y: number): number {
    return (y + 1) * this.stride + x + 1;
  }

  xOf(cell: number): number {
    return (cell % this.stride) - 1;
  }

  yOf(cell: number): number {
    return Math.floor(cell / this.stride) - 1;
  }

  cellAt(cell: number): Cell {
    return [this.xOf(cell), this.yOf(cell)];
  }

  /** Whether the latest search came to this cell. */
  wasJustSeen(cell: number): boolean {
    return this.marks[cell] === this.#mark;
  }

  newMark(): number {
    if (this.#mark === 2 ** 30) {
      this.marks.fill(0);
      this.#mark = 0;
    }
    return ++this.#mark;
  }
}

let spare: Terrain | undefined;

/** Valid until the next call. */
export function terrainOf(view: View): Terrain {
  const { width, height } = view;
  if (spare?.stride !== width + 2 || spare.ground.length !== (width + 2) * (height + 2)) spare = new Terrain(view);
  spare.show(view);
  return spare;
}
