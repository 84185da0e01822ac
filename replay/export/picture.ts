import type { Cell, GridSize } from "../../src/grid.ts";
import type { CellRun } from "../../src/log/events.ts";
import type { Colour } from "./palette.ts";

/** A drawing on a grid, which both the SVG and the PNG writer take. */
export interface Picture extends GridSize {
  readonly caption: string;
  readonly legend: readonly { readonly colour: Colour; readonly label: string }[];
  readonly palette: readonly Colour[];
  /** Each cell's place in `palette`. */
  readonly cells: Readonly<Uint8Array>;
  readonly lines: readonly Lines[];
  readonly markers: readonly Marker[];
}

/** Lines from the centre of a cell, `length` cells to the east or to the south. */
export interface Lines {
  readonly colour: Colour;
  readonly eastward: readonly CellRun[];
  readonly southward: readonly CellRun[];
}

export interface Marker {
  readonly cell: Cell;
  readonly colour: Colour;
  readonly isHollow: boolean;
}

/** In cells. */
export const lineWidth = 0.18;

/** Whole pixels, so that every cell is the same size, for a picture of about 1,300 pixels a side. */
export function pixelsPerCell({ width, height }: GridSize): number {
  return Math.max(1, Math.min(48, Math.round(1300 / Math.max(width, height))));
}

/** In cells. On a fine grid a marker is larger than its cell, to stay in sight. */
export function markerRadius(size: GridSize): number {
  return Math.max(0.38, 2.5 / pixelsPerCell(size));
}

/** The white centre of a hollow marker, as a share of its radius. */
export const hollowShare = 0.55;
