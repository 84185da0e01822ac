import { doubled } from "./doubled.ts";

/** A number for each cell, 0 unless set. Clearing costs only the cells that were set. */
export class CellTable {
  #values = new Int32Array(0);
  #setCells = new Int32Array(1024);
  #setCount = 0;

  /** Empties the table and makes room for a grid of `area` cells. */
  reset(area: number): void {
    if (area > this.#values.length) this.#values = new Int32Array(area);
    else for (let at = 0; at < this.#setCount; at++) this.#values[this.#setCells[at]] = 0;
    this.#setCount = 0;
  }

  get(cell: number): number {
    return this.#values[cell];
  }

  set(cell: number, value: number): void {
    if (this.#values[cell] === 0) {
      if (this.#setCount === this.#setCells.length) this.#setCells = doubled(this.#setCells);
      this.#setCells[this.#setCount++] = cell;
    }
    this.#values[cell] = value;
  }
}
