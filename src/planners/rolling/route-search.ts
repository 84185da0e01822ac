import type { Place, Situation } from "./situation.ts";
import { Ground, isPassable, isWork, type Terrain } from "./terrain.ts";

/** What a search is after. */
export interface Quest {
  /** Extra steps, 0 or 1, for a move into a covered cell, to make the route cover cells on its way. */
  readonly coveredToll: number;
  /** Whether to go on to the cells that are this many steps away. */
  reaches(steps: number): boolean;
  /** Hears of each work cell, nearest first. */
  visit(cell: number, steps: number): void;
}

/** A move with its turns and toll costs at most four steps, so eight buckets, found by a mask, hold all that is open. */
const buckets: number[][] = Array.from({ length: 8 }, () => []);
const bucketSizes = new Int32Array(buckets.length);

/**
 * Searches outward from a pose by steps, turns included. A turn costs one step, so a cell needs only its least cost
 * and the set of directions that arrive at that cost, not a state for each heading.
 */
export function searchFrom({ terrain, hasTurns }: Situation, start: Place, quest: Quest): void {
  const { ground, offsets, marks, costs, arrivals } = terrain;
  const { coveredToll } = quest;
  const mark = terrain.newMark();
  bucketSizes.fill(0);
  buckets[0][bucketSizes[0]++] = start.cell;
  marks[start.cell] = mark;
  costs[start.cell] = 0;
  arrivals[start.cell] = 1 << start.heading;
  for (let steps = 0, open = 1; open > 0 && quest.reaches(steps); steps++) {
    const bucket = buckets[steps & 7];
    const size = bucketSizes[steps & 7];
    bucketSizes[steps & 7] = 0;
    open -= size;
    for (let at = 0; at < size; at++) {
      const cell = bucket[at];
      if (costs[cell] !== steps) continue;
      if (steps > 0 && isWork(ground[cell])) quest.visit(cell, steps);
      const turning = hasTurns ? ~arrivals[cell] : 0;
      for (let direction = 0; direction < 4; direction++) {
        const next = cell + offsets[direction];
        const state = ground[next];
        if (!isPassable(state)) continue;
        let cost = steps + 1 + (state === Ground.covered ? coveredToll : 0) + ((turning >> direction) & 1);
        if (steps === 0 && hasTurns && direction === (start.heading ^ 2)) cost++;
        if (marks[next] !== mark || cost < costs[next]) {
          marks[next] = mark;
          costs[next] = cost;
          arrivals[next] = 1 << direction;
          buckets[cost & 7][bucketSizes[cost & 7]++] = next;
          open++;
        } else if (cost === costs[next]) arrivals[next] |= 1 << direction;
      }
    }
  }
}

/** The route from the start of the last search to a cell that it visited. */
export function routeTo({ offsets, arrivals, costs }: Terrain, end: number): number[] {
  const route: number[] = [];
  for (let cell = end, direction = 0; costs[cell] > 0; cell -= offsets[direction]) {
    if (!((arrivals[cell] >> direction) & 1)) direction = 31 - Math.clz32(arrivals[cell]);
    route.push(direction);
  }
  return route.reverse();
}
