import { type Cell, cellAt, type GridSize } from "../grid.ts";
import { runsOf } from "./cell-runs.ts";
import { findComponents } from "./components.ts";
import { allowedCells, type GridMap } from "./grid-map.ts";
import type { Occupancy } from "./occupancy.ts";

/** In pixels. It absorbs the rounding in quotients such as 0.3 / 0.05, and no real overlap. */
const tolerance = 1e-6;

/** The whole cells that fit on an image, counted from its lower-left corner. */
export function resampledSize(pixels: GridSize, pixelsPerCell: number): GridSize {
  const cellsAlong = (side: number): number => Math.floor((side + tolerance) / pixelsPerCell);
  return { width: cellsAlong(pixels.width), height: cellsAlong(pixels.height) };
}

/** The pixels under cell number `cell` of a row or column, even those that it covers only in part. */
function pixelSpan(cell: number, pixelsPerCell: number): [start: number, end: number] {
  return [Math.floor(cell * pixelsPerCell + tolerance), Math.ceil((cell + 1) * pixelsPerCell - tolerance)];
}

/** Lays cells over an image's pixels. A cell is free only if every pixel under it is, so no wall can vanish. */
export function resample(pixels: GridMap, pixelsPerCell: number): GridMap {
  const { width, height } = resampledSize(pixels, pixelsPerCell);
  const free = new Uint8Array(width * height);
  const spans = Array.from({ length: width }, (_, x) => pixelSpan(x, pixelsPerCell));
  const clear = new Uint8Array(pixels.width);
  for (let y = 0; y < height; y++) {
    const [bottom, top] = pixelSpan(height - 1 - y, pixelsPerCell);
    clear.fill(1);
    for (let row = pixels.height - top; row < pixels.height - bottom; row++) {
      for (let column = 0; column < pixels.width; column++) clear[column] &= pixels.free[row * pixels.width + column];
    }
    spans.forEach(([start, end], x) => {
      let column = start;
      while (column < end && clear[column]) column++;
      free[y * width + x] = Number(column >= end);
    });
  }
  return { width, height, free };
}

/** The grid over an image. A blocked cell with no occupied pixel under it is unknown. */
export function gridOfImage({ pixels, occupied }: Occupancy, pixelsPerCell: number): GridMap {
  const cellsOf = (free: Uint8Array): GridMap =>
    pixelsPerCell === 1 ? { ...pixels, free } : resample({ ...pixels, free }, pixelsPerCell);
  const map = cellsOf(pixels.free);
  const unoccupied = cellsOf(occupied.map((isOccupied) => 1 - isOccupied)).free;
  const unknown = [
    ...runsOf(
      map,
      unoccupied.map((isClear, index) => isClear - map.free[index]),
      1,
    ),
  ];
  return unknown.length > 0 ? { ...map, unknown } : map;
}

/** Free cells that are apart from the main floor on the grid, though the image joins them to it. */
export interface CutOffFloor {
  readonly cells: number;
  readonly parts: number;
  /** A cell of the largest such part. */
  readonly example?: Cell;
}

/** Only cells that robots may enter count, so a room outside the zone is no loss. */
export function findCutOffFloor(pixels: GridMap, map: GridMap, pixelsPerCell: number): CutOffFloor {
  const { labels, sizes: allSizes } = findComponents({ ...map, keepOut: undefined });
  const sizes = allSizes.map(() => 0);
  const firstCells = new Map<number, number>();
  allowedCells(map).forEach((isAllowed, index) => {
    if (isAllowed && sizes[labels[index]]++ === 0) firstCells.set(labels[index], index);
  });
  const largestFirst = [...firstCells].sort(([first], [second]) => sizes[second] - sizes[first]);
  const unreached = { ...pixels, free: pixels.free.slice() };
  let [cells, parts] = [0, 0];
  let example: Cell | undefined;
  for (const [label, index] of largestFirst) {
    const cell = cellAt(map, index);
    const row = pixels.height - 1 - pixelSpan(map.height - 1 - cell[1], pixelsPerCell)[0];
    const pixel = row * pixels.width + pixelSpan(cell[0], pixelsPerCell)[0];
    if (unreached.free[pixel]) {
      eraseRegion(unreached, pixel);
      continue;
    }
    cells += sizes[label];
    parts++;
    example ??= cell;
  }
  return { cells, parts, example };
}

/** A flood fill by runs: a queue of single pixels would take 400 MB on the largest image. */
function eraseRegion({ width, free }: GridMap, start: number): void {
  const seeds = [start];
  for (let seed = seeds.pop(); seed !== undefined; seed = seeds.pop()) {
    if (!free[seed]) continue;
    const rowStart = seed - (seed % width);
    let [from, to] = [seed, seed];
    while (from > rowStart && free[from - 1]) from--;
    while (to < rowStart + width && free[to]) to++;
    free.fill(0, from, to);
    for (const shift of [-width, width]) {
      if (from + shift < 0 || to + shift > free.length) continue;
      for (let at = from + shift; at < to + shift; at++) {
        if (free[at] && (at === from + shift || !free[at - 1])) seeds.push(at);
      }
    }
  }
}
