import { CellState } from "../../../view.ts";
import { CellTable } from "../cell-table.ts";
import type { Round } from "../round.ts";

/** What is in a cell. The two sides of the assignment are opposite in sign, like the direction of a search from them. */
export const Side = { none: 0, robots: 1, goals: -1 } as const;

/**
 * The known free cells that one assignment has touched, numbered from 1 in the order of touching. All other arrays
 * are indexed by these slots, so that time and memory follow the search and not the grid. Slot 0 is any wall.
 */
export class CellGraph {
  /** One more than the last slot in use. */
  size = 1;
  cellIn = new Int32Array(0);
  sideIn = new Int8Array(0);
  /** At `4 * slot + heading`, the neighbouring slot. East is -1 until `link` has looked all four up. */
  beside = new Int32Array(0);
  readonly #slots = new CellTable();
  #cells: Readonly<Uint8Array> = new Uint8Array(0);
  #holders = this.#slots;
  #width = 0;

  reset(round: Round, capacity: number): void {
    if (capacity > this.cellIn.length) {
      this.cellIn = new Int32Array(capacity);
      this.sideIn = new Int8Array(capacity);
      this.beside = new Int32Array(4 * capacity);
    }
    this.#slots.reset(round.cells.length);
    this.#cells = round.cells;
    this.#holders = round.holders;
    this.#width = round.view.width;
    this.size = 1;
  }

  /** The slot of a cell, which it gets now if it is free or a participant stands in it. */
  slotOf(cell: number): number {
    const known = this.#slots.get(cell);
    if (known !== 0) return known;
    const state = this.#cells[cell];
    const holder = this.#holders.get(cell);
    if (state < CellState.goal && holder <= 0) return 0;
    const slot = this.size++;
    this.#slots.set(cell, slot);
    this.cellIn[slot] = cell;
    this.sideIn[slot] = holder > 0 ? Side.robots : holder === 0 && state === CellState.goal ? Side.goals : Side.none;
    this.beside[4 * slot] = -1;
    return slot;
  }

  link(slot: number): void {
    const width = this.#width;
    const cell = this.cellIn[slot];
    const x = cell % width;
    this.beside[4 * slot] = x + 1 < width ? this.slotOf(cell + 1) : 0;
    this.beside[4 * slot + 1] = cell >= width ? this.slotOf(cell - width) : 0;
    this.beside[4 * slot + 2] = x > 0 ? this.slotOf(cell - 1) : 0;
    this.beside[4 * slot + 3] = cell + width < this.#cells.length ? this.slotOf(cell + width) : 0;
  }
}
