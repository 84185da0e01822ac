import { limits } from "./limits.ts";

export interface GridSize {
  readonly width: number;
  readonly height: number;
}

/** Column, then row from the top. */
export type Cell = readonly [x: number, y: number];

/** Counter-clockwise, so a left turn is the next heading. */
export const headings = ["E", "N", "W", "S"] as const;
export type Heading = (typeof headings)[number];

/** The change in x and y for each of `headings`. */
export const stepX: readonly number[] = [1, 0, -1, 0];
export const stepY: readonly number[] = [0, -1, 0, 1];

/** A quadcopter's heading is always "E". */
export interface Pose {
  readonly x: number;
  readonly y: number;
  readonly heading: Heading;
}

export function isInside(size: GridSize, x: number, y: number): boolean {
  return x >= 0 && y >= 0 && x < size.width && y < size.height;
}

export function indexOf(size: GridSize, x: number, y: number): number {
  return y * size.width + x;
}

export function cellAt(size: GridSize, index: number): Cell {
  return [index % size.width, Math.floor(index / size.width)];
}

/** The index of the cell beside `index` toward `headings[direction]`, or -1 past the edge. */
export function neighbourOf(size: GridSize, index: number, direction: number): number {
  const x = (index % size.width) + stepX[direction];
  const y = Math.floor(index / size.width) + stepY[direction];
  return isInside(size, x, y) ? indexOf(size, x, y) : -1;
}

export function cellOf(pose: Pose): Cell {
  return [pose.x, pose.y];
}

export function sameCell(first: Cell, second: Cell): boolean {
  return first[0] === second[0] && first[1] === second[1];
}

export function samePose(first: Pose, second: Pose): boolean {
  return first.x === second.x && first.y === second.y && first.heading === second.heading;
}

export function formatCell(cell: Cell): string {
  return `(${cell[0]}, ${cell[1]})`;
}

/** One number for a cell, where the grid's size is not at hand. */
export function cellKey(x: number, y: number): number {
  return y * limits.cellsPerSide + x;
}
