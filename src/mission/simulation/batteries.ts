import type { Pose } from "../../grid.ts";
import { type ChargeRules, chargeAfterMoves, chargeAfterStanding } from "../charge.ts";

/** Batteries that drain at rates of their own, which their robots measure and report. */
export class WeakBatteries {
  readonly #drains: readonly number[];
  readonly #held: { charge: number; step: number }[] = [];

  constructor(drains: readonly number[]) {
    this.#drains = drains;
  }

  /** A robot has stood at `pose` until `step`, and then makes `moves`. Returns the share that it has left, in whole percents. */
  use(rules: ChargeRules, robot: number, pose: Pose, step: number, moves: string): number {
    const drain = this.#drains[robot % this.#drains.length];
    const before = this.#held[robot] ?? { charge: rules.capacity, step };
    const rested = chargeAfterStanding(rules, pose, before.charge, step - before.step, drain);
    const charge = chargeAfterMoves(rules, pose, rested, moves, drain);
    this.#held[robot] = { charge, step: step + moves.length };
    return Math.max(0, Math.ceil((100 * charge) / rules.capacity - 1e-9) / 100);
  }

  /** The robot's report has come in, and it stands still from this step on. */
  rest(robot: number, step: number): void {
    this.#held[robot].step = Math.max(step, this.#held[robot].step);
  }

  /** Time has passed that the log's steps do not count. */
  idle(steps: number): void {
    for (const held of this.#held) held.step -= steps;
  }
}
