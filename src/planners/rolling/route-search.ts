import { type Place, type Situation, turnsBetween } from "./situation.ts";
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

/** A move with its turns and toll costs at most four steps, so five buckets hold all that is open. */
const bucketCount = 5;

/**
 * Searches outward from a pose by steps, turns included. A turn costs one step, so a cell needs only its least cost
 * and the set of directions that arrive at that cost, not a state for each heading.
 */
export function searchFrom({ terrain, hasTurns }: Situation, start: Place, quest: Quest): void {
  const { ground, offsets, marks, costs, arrivals } = terrain;
  const mark = terrain.newMark();
  const buckets: number[][] = [[start.cell], [], [], [], []];
  marks[start.cell] = mark;
  costs[start.cell] = 0;
  for (let steps = 0, open = 1; open > 0 && quest.reaches(steps); steps++) {
    const bucket = buckets[steps % bucketCount];
    buckets[steps % bucketCount] = [];
    open -= bucket.length;
    for (const cell of bucket) {
      if (costs[cell] !== steps) continue;
      if (steps > 0 && isWork(ground[cell])) quest.visit(cell, steps);
      for (let direction = 0; direction < 4; direction++) {
        const next = cell + offsets[direction];
        if (!isPassable(ground[next])) continue;
        let cost = steps + 1 + (ground[next] === Ground.covered ? quest.coveredToll : 0);
        if (hasTurns) cost += steps > 0 ? (~arrivals[cell] >> direction) & 1 : turnsBetween(start.heading, direction);
        if (marks[next] !== mark || cost < costs[next]) {
          marks[next] = mark;
          costs[next] = cost;
          arrivals[next] = 1 << direction;
          buckets[cost % bucketCount].push(next);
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
