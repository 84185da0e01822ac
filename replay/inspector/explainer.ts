import { setImmediate } from "node:timers/promises";
import type { Planner } from "../../src/planners/planner.ts";
import { explainDecision, type HorizonExplanation } from "../explain.ts";
import { type Moment, MomentFinder } from "../moments.ts";
import { decisionOf } from "../replan.ts";
import type { Feed } from "./feed.ts";

/** Asks the planner for its reasons. It folds the log only as far as it has been asked about. */
export class Explainer {
  readonly #feed: Feed;
  readonly #planner: Planner | undefined;
  readonly #finder = new MomentFinder();
  readonly #moments: Pick<Moment, "state" | "plan">[] = [];
  #batchesFolded = 0;

  constructor(feed: Feed, planner: Planner | undefined) {
    this.#feed = feed;
    this.#planner = planner;
  }

  async explain(horizon: number): Promise<HorizonExplanation | undefined> {
    while (this.#moments.length < horizon && this.#batchesFolded < this.#feed.batchCount) {
      for (const { state, plan } of this.#finder.push(this.#feed.batchAt(this.#batchesFolded))) {
        this.#moments.push({ state, plan });
      }
      this.#batchesFolded++;
      await setImmediate();
    }
    const moment = this.#moments[horizon - 1];
    return moment && explainDecision(decisionOf(moment.state, moment.plan), this.#planner);
  }
}
