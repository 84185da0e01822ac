import { type MissionTime, missionTimeOf } from "../src/mission/simulation/move-timer.ts";

/** Adds up the real time for which robots are cleared to move and have not reported. */
export class MotionMeter {
  #moving = 0;
  #movingMs = 0;
  #firstMs: number | undefined;
  #lastMs = 0;

  note(moving: number, nowMs: () => number): void {
    if (moving === this.#moving) return;
    const atMs = nowMs();
    this.#firstMs ??= atMs;
    this.#movingMs += this.#moving * (atMs - this.#lastMs);
    [this.#moving, this.#lastMs] = [moving, atMs];
  }

  timeOf(robots: number): MissionTime {
    return missionTimeOf(this.#lastMs - (this.#firstMs ?? 0), this.#movingMs, robots);
  }
}
