import { type GridSize, indexOf, neighbourOf, type Pose } from "../grid.ts";
import { allowedCells, cellsToCover, type GridMap } from "./grid-map.ts";

export interface Components {
  /** The component of each cell; -1 for a cell that robots cannot or may not enter. */
  readonly labels: Int32Array;
  readonly sizes: readonly number[];
}

/** Takes the cells connected to `start` out of `open`, nearest first, and returns them as a part of `queue`. */
export function flood(size: GridSize, open: Uint8Array, start: number, queue: Int32Array): Int32Array {
  let length = 0;
  queue[length++] = start;
  open[start] = 0;
  for (let next = 0; next < length; next++) {
    for (let direction = 0; direction < 4; direction++) {
      const neighbour = neighbourOf(size, queue[next], direction);
      if (neighbour < 0 || !open[neighbour]) continue;
      open[neighbour] = 0;
      queue[length++] = neighbour;
    }
  }
  return queue.subarray(0, length);
}

export function findComponents(map: GridMap): Components {
  const open = allowedCells(map).slice();
  const labels = new Int32Array(open.length).fill(-1);
  const queue = new Int32Array(open.length);
  const sizes: number[] = [];
  for (let index = 0; index < open.length; index++) {
    if (!open[index]) continue;
    const cells = flood(map, open, index, queue);
    for (const cell of cells) labels[cell] = sizes.length;
    sizes.push(cells.length);
  }
  return { labels, sizes };
}

/** How many cells to cover share a component with a robot, and how many do not. Transit cells are neither. */
export function countReachable(map: GridMap, starts: readonly Pose[]): { reachable: number; unreachable: number } {
  const { labels } = findComponents(map);
  const occupied = new Set(starts.map(({ x, y }) => labels[indexOf(map, x, y)]));
  const counts = { reachable: 0, unreachable: 0 };
  cellsToCover(map).forEach((isWanted, index) => {
    if (isWanted) counts[occupied.has(labels[index]) ? "reachable" : "unreachable"]++;
  });
  return counts;
}
