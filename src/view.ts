import { type GridSize, indexOf } from "./grid.ts";

/** What is known of a cell. The states that a robot may enter come last, so `state >= CellState.goal` tests for them. */
export const CellState = { unexplored: 0, obstacle: 1, keptOut: 2, goal: 3, covered: 4 } as const;
export type CellState = (typeof CellState)[keyof typeof CellState];
export type ViewCounts = { readonly [Name in keyof typeof CellState]: number };

/** The letter of each cell state in `View.rows()`. */
export const cellLetters = "?#xg.";

/** Sorting one goal into place costs about as much as looking at this many cells. */
const cellsPerSortedGoal = 40;

export interface ViewEditor {
  readonly cells: Readonly<Uint8Array>;
  set(index: number, state: CellState): void;
}

/** The one array that all versions of a view share, and the goals in it. */
class SharedCells {
  readonly cells: Uint8Array;
  readonly goals = new Set<number>();

  constructor(cells: Uint8Array) {
    this.cells = cells;
  }

  /** Returns the state that was there. */
  exchange(index: number, state: number): number {
    const before = this.cells[index];
    this.cells[index] = state;
    if (before === CellState.goal) this.goals.delete(index);
    if (state === CellState.goal) this.goals.add(index);
    return before;
  }
}

/**
 * An immutable grid of cell states whose edits cost only the cells that they change (Baker's persistent array).
 * The version read last owns the shared array; every other one holds its difference from a neighbouring version.
 */
export class View implements GridSize {
  readonly width: number;
  readonly height: number;
  readonly counts: ViewCounts;
  readonly #shared: SharedCells;
  /** Pairs of index and state that, applied from last to first, turn `#base` into this version. */
  #difference: number[] = [];
  #base: View | undefined;

  private constructor(size: GridSize, shared: SharedCells, tally: readonly number[]) {
    this.width = size.width;
    this.height = size.height;
    this.#shared = shared;
    this.counts = { unexplored: tally[0], obstacle: tally[1], keptOut: tally[2], goal: tally[3], covered: tally[4] };
  }

  static unexplored(size: GridSize): View {
    const area = size.width * size.height;
    return new View(size, new SharedCells(new Uint8Array(area)), [area, 0, 0, 0, 0]);
  }

  /** The reverse of `rows()`. Letters that are not in `cellLetters` read as unexplored. */
  static fromRows(rows: readonly string[]): View {
    const size = { width: rows[0]?.length ?? 0, height: rows.length };
    return View.unexplored(size).edit((editor) => {
      rows.forEach((row, y) => {
        for (let x = 0; x < size.width; x++) {
          editor.set(indexOf(size, x, y), Math.max(0, cellLetters.indexOf(row[x])) as CellState);
        }
      });
    });
  }

  /** Cell states by `y * width + x`. The array is valid only until another version is read or made. */
  cells(): Readonly<Uint8Array> {
    if (this.#base) this.#takeOwnership();
    return this.#shared.cells;
  }

  stateAt(x: number, y: number): CellState {
    return this.cells()[indexOf(this, x, y)] as CellState;
  }

  /** The indices of the goal cells, ascending. */
  goals(): Int32Array {
    const cells = this.cells();
    const goals = new Int32Array(this.#shared.goals.size);
    let count = 0;
    if (goals.length * cellsPerSortedGoal < cells.length) {
      for (const goal of this.#shared.goals) goals[count++] = goal;
      return goals.sort();
    }
    for (let index = 0; count < goals.length; index++) if (cells[index] === CellState.goal) goals[count++] = index;
    return goals;
  }

  /**
   * The indices of all cells that differ in `other`, perhaps with repeats and with some that do not, at the cost of
   * the edits between the two. `undefined` if they are not versions of one view.
   */
  changesSince(other: View): number[] | undefined {
    if (other.#shared !== this.#shared) return undefined;
    this.cells();
    const changes: number[] = [];
    for (let version = other; version.#base; version = version.#base) {
      for (let at = 0; at < version.#difference.length; at += 2) changes.push(version.#difference[at]);
    }
    return changes;
  }

  /** A new version with the changes that `change` makes. It must not read another version meanwhile. */
  edit(change: (editor: ViewEditor) => void): View {
    const cells = this.cells();
    const { unexplored, obstacle, keptOut, goal, covered } = this.counts;
    const tally = [unexplored, obstacle, keptOut, goal, covered];
    const undo: number[] = [];
    const set = (index: number, state: CellState): void => {
      if (cells[index] === state) return;
      const before = this.#shared.exchange(index, state);
      tally[before]--;
      tally[state]++;
      undo.push(index, before);
    };
    try {
      change({ cells, set });
    } finally {
      // Also after a throw, so that this version can still be read.
      if (undo.length > 0) {
        this.#difference = undo;
        this.#base = new View(this, this.#shared, tally);
      }
    }
    return this.#base ?? this;
  }

  /** A picture of the view, a string for each row. */
  rows(): string[] {
    const cells = this.cells();
    return Array.from({ length: this.height }, (_, y) =>
      Array.from(cells.subarray(y * this.width, (y + 1) * this.width), (state) => cellLetters[state]).join(""),
    );
  }

  toJSON(): string[] {
    return this.rows();
  }

  #takeOwnership(): void {
    const chain: View[] = [];
    for (let version: View = this; version.#base; version = version.#base) chain.push(version);
    for (const version of chain.reverse()) {
      const owner = version.#base as View;
      const undo: number[] = [];
      for (let at = version.#difference.length - 2; at >= 0; at -= 2) {
        const index = version.#difference[at];
        undo.push(index, this.#shared.exchange(index, version.#difference[at + 1]));
      }
      owner.#difference = undo;
      owner.#base = version;
      version.#difference = [];
      version.#base = undefined;
    }
  }
}
