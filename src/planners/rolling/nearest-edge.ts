import type { Region } from "./regions.ts";
import type { Quest } from "./route-search.ts";
import { regionAt, type Situation } from "./situation.ts";
import { surroundingsOf } from "./sweep.ts";
import { Ground } from "./terrain.ts";
import { tuning } from "./tuning.ts";

/**
 * Finds the nearest goal of a region that the robot can help, going a little farther for one at the edge of the work.
 * In a small fleet each robot must come back for what it leaves, so the trips count and the balance does not.
 */
export class NearestEdge implements Quest {
  readonly coveredToll = 0;
  goal = -1;
  start = 0;
  readonly #situation: Situation;
  readonly #radius: number;
  #cost = Number.POSITIVE_INFINITY;

  constructor(situation: Situation, regions: readonly Region[]) {
    this.#situation = situation;
    this.#radius = regions.reduce((latest, region) => Math.max(latest, region.latestStart), 0);
  }

  reaches(steps: number): boolean {
    return steps - 1 < Math.min(this.#cost, this.#radius);
  }

  visit(cell: number, steps: number): void {
    const { terrain, claimed } = this.#situation;
    if (terrain.ground[cell] !== Ground.goal) return;
    const start = steps - 1 + (claimed.has(cell) ? tuning.claimedSteps : 0);
    if (start >= regionAt(this.#situation, cell).latestStart) return;
    const cost = start + tuning.neighbourSteps * surroundingsOf(terrain, cell).uncovered;
    if (cost < this.#cost) [this.goal, this.start, this.#cost] = [cell, start, cost];
  }
}
