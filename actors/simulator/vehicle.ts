import type { Random } from "../../src/random.ts";
import type { Arena, Solid } from "./arena.ts";

/** The simulator's step. */
export const stepSeconds = 0.05;

/** Every simulated vehicle listens here, and nowhere else. */
export const loopback = "127.0.0.1";

export interface Surroundings {
  readonly arena: Arena;
  readonly noise: Noise;
  /** Each way over the link. */
  readonly lagSeconds: number;
}

export interface SimulatedVehicle extends Solid {
  /** Opens its port. Returns its entry in a configuration file. */
  listen(): Promise<Record<string, unknown>>;
  /** Lives through the `count`th step. */
  step(count: number): void;
  close(): Promise<void>;
}

/** Seeded errors, all scaled by one factor. */
export class Noise {
  readonly #random: Random;
  readonly #scale: number;

  constructor(random: Random, scale: number) {
    this.#random = random;
    this.#scale = scale;
  }

  /** Nearly normal, and never past three deviations. */
  normal(deviation: number): number {
    const sum = this.#random.fraction() + this.#random.fraction() + this.#random.fraction();
    return (sum - 1.5) * 2 * deviation * this.#scale;
  }

  happens(probability: number): boolean {
    return this.#random.fraction() < probability * this.#scale;
  }
}

/** One direction of a link: what goes in comes out some steps later. */
export class DelayLine<Item> {
  readonly #slots: Item[][];

  constructor(lagSeconds: number) {
    this.#slots = Array.from({ length: Math.round(lagSeconds / stepSeconds) + 1 }, () => []);
  }

  push(item: Item): void {
    this.#slots[this.#slots.length - 1].push(item);
  }

  /** Moves on by a step, and returns what is due. While it is stalled, that piles up at its end. */
  advance(isStalled = false): Item[] {
    this.#slots.push([]);
    const due = this.#slots.shift() as Item[];
    if (!isStalled) return due;
    this.#slots[0] = [...due, ...this.#slots[0]];
    return [];
  }
}
