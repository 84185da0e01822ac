import type { Batch } from "../../../src/log/events.ts";
import type { MissionState } from "../../../src/mission/state.ts";

export type TimeUnit = "steps" | "seconds";

/** Gives each batch of a log its place on the timeline, which begins with the first plan. */
export class Timekeeper {
  unit: TimeUnit;
  #seconds = 0;
  #lastStampMs: number | undefined;
  #lastLength = 0;

  constructor(unit: TimeUnit = "steps") {
    this.unit = unit;
  }

  timeOf(batch: Batch, before: MissionState | undefined, after: MissionState): number {
    if (after.settings.timing === "continuous") this.unit = "seconds";
    if (this.unit === "steps") return before?.steps ?? 0;
    const stampMs = batch.find((event) => event.type === "committed")?.at;
    // A log without stamps takes a second a step, and the clock of a coordinator that takes over may be behind.
    const isStamped = stampMs !== undefined && this.#lastStampMs !== undefined;
    const passed = isStamped ? Math.max(0, stampMs - (this.#lastStampMs as number)) / 1000 : this.#lastLength;
    if (before && before.horizon > 0) this.#seconds = Math.round((this.#seconds + passed) * 1e6) / 1e6;
    this.#lastStampMs = stampMs;
    this.#lastLength = batch.find((event) => event.type === "horizon-planned")?.length ?? 0;
    return this.#seconds;
  }
}
