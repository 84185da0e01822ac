import type { Region } from "./regions.ts";
import type { Quest } from "./route-search.ts";
import { type Agent, regionAt, type Situation } from "./situation.ts";
import { Ground } from "./terrain.ts";
import { tuning } from "./tuning.ts";

/** The search's radius is worked out again at most once in this many steps, because that looks at every region. */
const radiusInterval = 8;

/** Finds the region whose end lies farthest off, less the cost of the trip, among those that the robot can help. */
export class RegionChoice implements Quest {
  readonly coveredToll = 0;
  goal = -1;
  start = 0;
  readonly #situation: Situation;
  readonly #agent: Agent;
  readonly #regions: readonly Region[];
  readonly #seen = new Set<Region>();
  #score = Number.NEGATIVE_INFINITY;
  #radius = Number.POSITIVE_INFINITY;
  #isRadiusStale = true;

  constructor(situation: Situation, agent: Agent, regions: readonly Region[]) {
    this.#situation = situation;
    this.#regions = regions;
    this.#agent = agent;
  }

  reaches(steps: number): boolean {
    if (this.#isRadiusStale && steps % radiusInterval === 3) this.#narrowRadius();
    return steps - 1 <= this.#radius;
  }

  visit(cell: number, steps: number): void {
    if (this.#situation.terrain.ground[cell] !== Ground.goal) return;
    const region = regionAt(this.#situation, cell);
    if (this.#seen.has(region)) return;
    const isClaimed = this.#situation.claimed.has(cell);
    if (!isClaimed) this.#seen.add(region);
    this.#isRadiusStale = true;
    const start = steps - 1 + (isClaimed ? tuning.claimedSteps : 0);
    const score = region.finish - tuning.tripCost * start;
    if (start < region.latestStart && score > this.#score) [this.goal, this.start, this.#score] = [cell, start, score];
  }

  /** Past the radius, no region that is still unseen could beat the best so far. */
  #narrowRadius(): void {
    const [x, y] = this.#situation.terrain.cellAt(this.#agent.cell);
    this.#isRadiusStale = false;
    this.#radius = 0;
    for (const region of this.#regions) {
      const earliest = region.leastDistanceFrom(x, y) - 1;
      const latest = Math.min(region.latestStart, (region.finish - this.#score) / tuning.tripCost);
      if (earliest < latest && latest > this.#radius && !this.#seen.has(region)) this.#radius = latest;
    }
  }
}
