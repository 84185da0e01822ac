import { maskOf } from "./cell-runs.ts";
import { findComponents } from "./components.ts";
import { cellsToCover, type GridMap } from "./grid-map.ts";

export function countFree(cells: Uint8Array): number {
  let count = 0;
  for (let index = 0; index < cells.length; index++) count += cells[index];
  return count;
}

/** What a preview tells apart. `apart` is free floor outside the largest component. */
export const Terrain = { obstacle: 0, floor: 1, apart: 2, offLimits: 3, transit: 4 } as const;

export interface Survey {
  /** Free cells that robots may enter. */
  readonly free: number;
  readonly components: number;
  readonly largestComponent: number;
  /** Free cells in a keep-out area or outside the zone. */
  readonly offLimits: number;
  /** Those of the `free` cells that robots need not cover. */
  readonly transit: number;
  /** The `Terrain` of each cell. */
  readonly terrain: Uint8Array;
}

export function surveyMap(map: GridMap): Survey {
  const { labels, sizes } = findComponents(map);
  const largestComponent = sizes.reduce((largest, size) => Math.max(largest, size), 0);
  const largest = sizes.indexOf(largestComponent);
  const free = sizes.reduce((sum, size) => sum + size, 0);
  const isTransit = maskOf(map, map.transit);
  const terrain = map.free.map((isFree, index) => {
    if (labels[index] < 0) return isFree ? Terrain.offLimits : Terrain.obstacle;
    if (labels[index] !== largest) return Terrain.apart;
    return isTransit[index] ? Terrain.transit : Terrain.floor;
  });
  const transit = free - countFree(cellsToCover(map));
  return { free, transit, components: sizes.length, largestComponent, offLimits: countFree(map.free) - free, terrain };
}
