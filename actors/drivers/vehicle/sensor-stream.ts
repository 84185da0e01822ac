import type { VehicleClock } from "./clock.ts";

/** A stamp this far before the last one is a clock that was set back, not a message that was overtaken. */
const clockResetSeconds = 10;

/**
 * The latest value of one stream, and when it was measured. The vehicle's clock need not agree with ours: only the
 * steps between stamps are used, so that a repeated message, or a backlog after a stall, does not count as fresh.
 */
export class SensorStream<Value> {
  /** How a fault refers to the stream. */
  readonly name: string;
  value: Value | undefined;
  measuredAt = Number.NEGATIVE_INFINITY;
  /** How many values it has given. */
  count = 0;
  /** When the last message came, even a useless one. */
  #arrivedAt = Number.NEGATIVE_INFINITY;
  #flaw: string | undefined;
  #stamp = 0;
  readonly #clock: VehicleClock;

  constructor(name: string, clock: VehicleClock) {
    this.name = name;
    this.#clock = clock;
  }

  /** A `stamp` of 0 means that the sender does not stamp its messages. */
  put(value: Value, stamp: number): void {
    this.#arrivedAt = this.#clock.now();
    this.#flaw = undefined;
    const step = stamp - this.#stamp;
    const isComparable = stamp !== 0 && this.#stamp !== 0 && step > -clockResetSeconds;
    if (isComparable && step <= 0) return;
    // Twice the step, so that a sender whose clock is merely slow keeps up.
    this.measuredAt = isComparable ? Math.min(this.#arrivedAt, this.measuredAt + 2 * step) : this.#arrivedAt;
    this.#stamp = stamp;
    this.value = value;
    this.count++;
  }

  /** Notes a message that holds no usable value. */
  reject(flaw: string): void {
    this.#arrivedAt = this.#clock.now();
    this.#flaw = flaw;
  }

  /** The value, unless it is older than `seconds`. */
  within(seconds: number): Value | undefined {
    return this.#clock.now() - this.measuredAt <= seconds ? this.value : undefined;
  }

  /** Why there is no value newer than `seconds`. */
  explainSilence(seconds: number): string {
    const silentSeconds = this.#clock.now() - this.#arrivedAt;
    if (silentSeconds === Number.POSITIVE_INFINITY) return `nothing has come from ${this.name}`;
    if (silentSeconds > seconds) return `${this.name} has been silent for ${silentSeconds.toFixed(1)} s`;
    if (this.#flaw) return `${this.name} ${this.#flaw}`;
    return `${this.name} is stale: its stamps stand still or fall behind (for a slow simulator, lower clockRate)`;
  }
}
