import { setImmediate } from "node:timers/promises";
import type { LoggedEvent } from "../../src/log/events.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import type { MissionState } from "../../src/mission/state.ts";
import type { Plan } from "../../src/planners/planner.ts";
import type { Broadcast } from "./broadcast.ts";
import { FoldIndex } from "./model/fold-index.ts";

/** Somebody waits for this fold. If it gave way after each batch, it would go no faster than the re-planning beside it. */
const sliceMs = 20;

/** The server's horizons as they were planned. It folds the log only as far as it has been asked about. */
export class MomentIndex {
  readonly #broadcast: Broadcast;
  readonly #states: FoldIndex;
  /** By horizon from the first, the batch that holds its plan, be it a refused one. */
  readonly #planBatches: number[] = [];
  #latest: MissionState | undefined;
  #batchesFolded = 0;

  constructor(broadcast: Broadcast) {
    this.#broadcast = broadcast;
    this.#states = new FoldIndex((from, to) =>
      Array.from({ length: to - from }, (_, at) => broadcast.batchAt(from + at)).flat(),
    );
  }

  async at(horizon: number): Promise<{ readonly state: MissionState; readonly plan: Plan } | undefined> {
    let pauseAtMs = performance.now() + sliceMs;
    while (this.#planBatches.length < horizon && this.#batchesFolded < this.#broadcast.batchCount) {
      const batch = this.#broadcast.batchAt(this.#batchesFolded);
      this.#latest = foldEvents(this.#latest, batch);
      if (batch.some(planIn)) this.#planBatches.push(this.#batchesFolded);
      this.#states.note(++this.#batchesFolded, this.#latest, batch.length);
      if (performance.now() < pauseAtMs) continue;
      await setImmediate();
      pauseAtMs = performance.now() + sliceMs;
    }
    const index: number | undefined = this.#planBatches[horizon - 1];
    if (index === undefined) return undefined;
    const batch = this.#broadcast.batchAt(index);
    const planAt = batch.findIndex(planIn);
    const state = foldEvents(index > 0 ? this.#states.stateAt(index) : undefined, batch.slice(0, planAt));
    return { state, plan: planIn(batch[planAt]) as Plan };
  }
}

function planIn(event: LoggedEvent): Plan | undefined {
  if (event.type === "mission-ended") return event.refusedPlan;
  return event.type === "horizon-planned" ? event : undefined;
}
