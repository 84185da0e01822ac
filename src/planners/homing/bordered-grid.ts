import type { Cell, GridSize } from "../../grid.ts";
import { CellState, type View } from "../../view.ts";

/** Numbers the cells of a grid with a kept-out border, so that no search checks bounds. */
export class BorderedGrid {
  readonly stride: number;
  readonly area: number;
  /** The change in a cell's index toward each of `headings`. */
  readonly offsets: Int32Array;

  constructor({ width, height }: GridSize) {
    this.stride = width + 2;
    this.area = this.stride * (height + 2);
    this.offsets = Int32Array.of(1, -this.stride, -1, this.stride);
  }

  indexOf(x: number, y: number): number {
    return (y + 1) * this.stride + x + 1;
  }

  cellAt(cell: number): Cell {
    return [(cell % this.stride) - 1, Math.floor(cell / this.stride) - 1];
  }

  /** The states of a view, in a new array unless one is given. */
  bordered(view: View, copy: Uint8Array = new Uint8Array(this.area).fill(CellState.keptOut)): Uint8Array {
    const { width, height } = view;
    const cells = view.cells();
    for (let y = 0; y < height; y++) copy.set(cells.subarray(y * width, (y + 1) * width), this.indexOf(0, y));
    return copy;
  }
}
