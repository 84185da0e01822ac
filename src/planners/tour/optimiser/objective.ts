import { annealing } from "../tuning.ts";
import type { Tours } from "./tours.ts";

/**
 * A smooth stand-in for the latest finish, which alone would be blind to all tours but one. Every step costs a little,
 * and more the further its tour's time is past a threshold.
 */
export class Objective {
  /** What each tour costs now. */
  readonly costs: Float64Array;
  readonly #tours: Tours;
  readonly #paces: Float64Array;
  readonly #basePrice = annealing.basePrice;
  readonly #thresholds: Float64Array;
  /** What a step of each tour cost beyond the base price, when last tuned. */
  readonly surcharges: Float64Array;
  #softness = 0.5;

  constructor(tours: Tours) {
    const { travellers } = tours;
    const meanSpeed = travellers.reduce((sum, { speed }) => sum + speed, 0) / travellers.length;
    this.#tours = tours;
    this.#paces = Float64Array.from(travellers, ({ speed }) => meanSpeed / speed);
    this.#thresholds = new Float64Array(travellers.length);
    this.surcharges = new Float64Array(travellers.length);
    this.costs = new Float64Array(travellers.length);
  }

  /** Over `softness` steps, the price of a step rises by 1. The threshold is put where the mean price is 1. */
  tune(softness: number, memory: number): void {
    const times = this.#paces.map((pace, robot) => pace * this.#tours.stepsOf(robot));
    const pressures = times.map((time, robot) => time + memory * softness * this.surcharges[robot]);
    const sorted = pressures.toSorted().reverse();
    let level = 0;
    for (let above = 1, sum = -(1 - this.#basePrice) * softness * times.length; above <= times.length; above++) {
      sum += sorted[above - 1];
      level = sum / above;
      if (level >= sorted[above]) break;
    }
    this.#softness = softness;
    for (const [robot, pressure] of pressures.entries()) {
      this.#thresholds[robot] = level - (pressure - times[robot]);
      this.surcharges[robot] = Math.max(0, pressure - level) / softness;
      this.costs[robot] = this.costOf(robot, this.#tours.stepsOf(robot));
    }
  }

  costOf(robot: number, steps: number): number {
    const time = steps * this.#paces[robot];
    const excess = time - this.#thresholds[robot];
    return this.#basePrice * time + (excess > 0 ? (excess * excess) / (2 * this.#softness) : 0);
  }

  /** The most steps that a tour can have at a cost. */
  stepsWithin(robot: number, cost: number): number {
    const base = this.#basePrice;
    const rest = cost - base * this.#thresholds[robot];
    const excess =
      rest <= 0 ? rest / base : this.#softness * (Math.sqrt(base * base + (2 * rest) / this.#softness) - base);
    return Math.min(2 ** 23, Math.floor((this.#thresholds[robot] + excess) / this.#paces[robot] + 1e-6)) | 0;
  }
}
