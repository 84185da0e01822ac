import type { Frame } from "../frame.ts";
import { type GridSize, indexOf, isInside, type Pose } from "../grid.ts";
import type { CellRun } from "../log/events.ts";

/** The true world, which only simulated robots and checkers see. */
export interface GridMap extends GridSize {
  /** 1 for a free cell and 0 for an obstacle, by `y * width + x`. */
  readonly free: Uint8Array;
  /** Where the file itself puts robots. */
  readonly starts?: readonly Pose[];
  readonly frame?: Frame;
  /** Cells that are off limits, though they may be free. */
  readonly keepOut?: readonly CellRun[];
  /** Cells that robots may cross but need not cover. */
  readonly transit?: readonly CellRun[];
  /** Cells of which the file says nothing. They are not free here, and unexplored when the map is a prior. */
  readonly unknown?: readonly CellRun[];
  /** The part of the zone that lies outside the grid. */
  readonly zoneLeftOutSquareMetres?: number;
  /** The same in cells, on a grid that has no scale. */
  readonly zoneLeftOutCells?: number;
  /** The grid was laid over a field's outline, so the map is its own prior. */
  readonly isField?: true;
}

/** A grid's size and its place in the world, without its contents. */
export interface PlacedGrid extends GridSize {
  readonly frame?: Frame;
}

export function isFree(map: GridMap, x: number, y: number): boolean {
  return isInside(map, x, y) && map.free[indexOf(map, x, y)] === 1;
}

/** 1 for each cell that is free and not off limits. */
export function allowedCells(map: GridMap): Uint8Array {
  if (!map.keepOut) return map.free;
  const allowed = map.free.slice();
  for (const [x, y, length] of map.keepOut) allowed.fill(0, indexOf(map, x, y), indexOf(map, x, y) + length);
  return allowed;
}

/** 1 for each cell that robots may enter and must cover. */
export function cellsToCover(map: GridMap): Uint8Array {
  return allowedCells({ ...map, keepOut: map.transit ? [...(map.keepOut ?? []), ...map.transit] : map.keepOut });
}
