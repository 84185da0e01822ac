import type { Place, Situation } from "./situation.ts";
import { Ground, isPassable, isWork, type Terrain } from "./terrain.ts";
import type { WaveSource } from "./wave.ts";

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

/** Searches outward from a pose by steps, turns included. Returns how many cells it looked at. */
export function searchFrom(situation: Situation, { cell, heading }: Place, quest: Quest): number {
  return search(situation, [{ cell, step: 0 }], 1 << heading, quest);
}

/** The same from many cells, each left at a step of its own from 0 up, and in any direction. */
export function searchFromAll(situation: Situation, sources: readonly WaveSource[], lastStep: number): number {
  const waiting = sources.toSorted((first, second) => second.step - first.step);
  return search(situation, waiting, 0b1111, { coveredToll: 0, reaches: (steps) => steps < lastStep, visit: () => {} });
}

/**
 * A turn costs one step, so a cell needs only its least cost and the set of directions that arrive at that cost, not
 * a state for each heading. `waiting` has the earliest source last, and `facing` is the set of directions at each.
 */
function search({ terrain, hasTurns }: Situation, waiting: WaveSource[], facing: number, quest: Quest): number {
  const { ground, offsets, marks, costs, arrivals } = terrain;
  const { coveredToll } = quest;
  const mark = terrain.newMark();
  bucketSizes.fill(0);
  let effort = 0;
  for (let steps = 0, open = 0; open + waiting.length > 0 && quest.reaches(steps); steps++) {
    const bucket = buckets[steps & 7];
    while (waiting.at(-1)?.step === steps) {
      const { cell } = waiting.pop() as WaveSource;
      if (marks[cell] === mark && costs[cell] < steps) continue;
      [marks[cell], costs[cell], arrivals[cell]] = [mark, steps, facing];
      bucket[bucketSizes[steps & 7]++] = cell;
      open++;
    }
    const size = bucketSizes[steps & 7];
    bucketSizes[steps & 7] = 0;
    open -= size;
    effort += size;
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
        if (steps === 0 && hasTurns && facing === 1 << (direction ^ 2)) cost++;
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
  return effort;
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
