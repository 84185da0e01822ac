import { setImmediate } from "node:timers/promises";
import { type Moment, MomentFinder } from "../moments.ts";
import type { Feed } from "./feed.ts";

export type PlannedMoment = Pick<Moment, "state" | "plan">;

/** The server's horizons as they were planned. It folds the log only as far as it has been asked about. */
export class MomentIndex {
  readonly #feed: Feed;
  readonly #finder = new MomentFinder();
  readonly #moments: PlannedMoment[] = [];
  #batchesFolded = 0;

  constructor(feed: Feed) {
    this.#feed = feed;
  }

  async at(horizon: number): Promise<PlannedMoment | undefined> {
    while (this.#moments.length < horizon && this.#batchesFolded < this.#feed.batchCount) {
      for (const { state, plan } of this.#finder.push(this.#feed.batchAt(this.#batchesFolded))) {
        this.#moments.push({ state, plan });
      }
      this.#batchesFolded++;
      await setImmediate();
    }
    return this.#moments[horizon - 1];
  }
}
