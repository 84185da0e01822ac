import { InputError } from "../errors.ts";
import { cellAt, type Pose } from "../grid.ts";
import { type Random, seededRandom } from "../random.ts";
import { findComponents, flood } from "./components.ts";
import { cellsToCover, type GridMap } from "./grid-map.ts";

export const deployments = ["scattered", "depot"] as const;
export type Deployment = (typeof deployments)[number];

/**
 * Seeded starts in the largest component, facing east: scattered, or packed around one cell. As in the paper, a
 * larger fleet adds robots to a smaller one. A fleet too large for that component spills into the next largest.
 * No robot starts on transit ground.
 */
export function deployRobots(map: GridMap, robots: number, seed: number, deployment: Deployment = "scattered"): Pose[] {
  const { labels, sizes } = findComponents(map);
  const wanted = cellsToCover(map);
  const members: number[][] = sizes.map(() => []);
  labels.forEach((label, index) => {
    if (wanted[index]) members[label].push(index);
  });
  const free = members.reduce((sum, cells) => sum + cells.length, 0);
  if (robots > free) throw new InputError(`${robots} robots do not fit on the map's ${free} free cells`);
  members.sort((first, second) => second.length - first.length);
  const random = seededRandom(seed);
  const open = Uint8Array.from(labels, (label) => (label >= 0 ? 1 : 0));
  const queue = new Int32Array(sizes.reduce((largest, size) => Math.max(largest, size), 0));
  const chosen: number[] = [];
  for (const cells of members) {
    const count = Math.min(robots - chosen.length, cells.length);
    if (count === 0) break;
    if (deployment === "scattered") chosen.push(...drawSome(cells, count, random));
    else {
      const nearestFirst = flood(map, open, cells[random.below(cells.length)], queue);
      chosen.push(...nearestFirst.filter((index) => wanted[index]).subarray(0, count));
    }
  }
  return chosen.map((index) => {
    const [x, y] = cellAt(map, index);
    return { x, y, heading: "E" };
  });
}

function drawSome(cells: number[], count: number, random: Random): number[] {
  for (let drawn = 0; drawn < count; drawn++) {
    const pick = drawn + random.below(cells.length - drawn);
    [cells[drawn], cells[pick]] = [cells[pick], cells[drawn]];
  }
  return cells.slice(0, count);
}
