import type { Trial } from "./experiment.ts";
import type { BenchProgress } from "./listener.ts";
import { meanOf, sumOf } from "./statistics.ts";
import { fleetOf } from "./summary.ts";

const slowMissionMs = 20_000;

/** Counts missions, and estimates the time left from how long their like took. */
export class Progress {
  readonly #left = new Map<Trial, number>();
  readonly #seconds = new Map<Trial, number[]>();
  /** When each mission under way began, oldest first. */
  readonly #running = new Map<string, number>();
  readonly #total: number;
  readonly #jobs: number;
  readonly #startedMs = performance.now();
  #done = 0;
  #failed = 0;

  /** `pending` has an entry for each mission to run. */
  constructor(pending: readonly Trial[], jobs: number) {
    for (const trial of pending) this.#left.set(trial, (this.#left.get(trial) ?? 0) + 1);
    this.#total = pending.length;
    this.#jobs = jobs;
  }

  started(trial: Trial, seed: number): void {
    this.#running.set(nameOf(trial, seed), performance.now());
  }

  finished(trial: Trial, seed: number, seconds: number, passed: boolean): void {
    this.#running.delete(nameOf(trial, seed));
    this.#left.set(trial, (this.#left.get(trial) ?? 1) - 1);
    this.#seconds.set(trial, [...(this.#seconds.get(trial) ?? []), seconds]);
    this.#done++;
    if (!passed) this.#failed++;
  }

  /** A trial that has not run yet is taken to cost its planner's mean, or else the mean of all. */
  secondsLeft(): number | undefined {
    if (this.#done === 0) return undefined;
    const byPlanner = new Map<string, number[]>();
    for (const [{ planner }, seconds] of this.#seconds) {
      byPlanner.set(planner.name, [...(byPlanner.get(planner.name) ?? []), meanOf(seconds)]);
    }
    const all = [...byPlanner.values()].flat();
    const costs = Array.from(
      this.#left,
      ([trial, count]) => count * meanOf(this.#seconds.get(trial) ?? byPlanner.get(trial.planner.name) ?? all),
    );
    return sumOf(costs) / Math.max(1, Math.min(this.#jobs, this.#total - this.#done));
  }

  now(): BenchProgress {
    const nowMs = performance.now();
    const left = this.secondsLeft();
    const [oldest] = this.#running;
    const waitedMs = oldest ? nowMs - oldest[1] : 0;
    const text = [
      `${this.#done} of ${this.#total} missions in ${formatDuration((nowMs - this.#startedMs) / 1000)}`,
      ...(this.#failed > 0 ? [`${this.#failed} failed`] : []),
      ...(left === undefined ? [] : [`about ${formatDuration(left)} left`]),
      // No estimate covers a planner that hangs, so a slow mission is named.
      ...(waitedMs > slowMissionMs ? [`${formatDuration(waitedMs / 1000)} into ${oldest[0]}`] : []),
    ].join(", ");
    return { done: this.#done, total: this.#total, failed: this.#failed, secondsLeft: left, text };
  }
}

function nameOf({ setting, planner }: Trial, seed: number): string {
  return `${planner.name} on ${setting.map.name} (${setting.robots} × ${fleetOf(setting)}, seed ${seed})`;
}

export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
