import type { Driver } from "../../actors/drivers/driver.ts";
import type { BatteryChoice } from "../../src/mission/scenario.ts";
import type { Observation } from "../../src/mission/sensing.ts";

/** A weak battery that its robot reads in whole percents. Moves drain it, and the time at a dock fills it. */
export class Gauge {
  #share = 1;
  #readAtMs = 0;
  readonly #battery: BatteryChoice;
  readonly #drain: number;
  readonly #nowMs: () => number;
  readonly #isDocked: () => boolean;

  constructor(battery: BatteryChoice, drain: number, nowMs: () => number, isDocked: () => boolean) {
    this.#battery = battery;
    this.#drain = drain;
    this.#nowMs = nowMs;
    this.#isDocked = isDocked;
  }

  /** The same driver, with a reading in each observation. */
  fit(driver: Driver): Driver {
    const read = (seen: Observation) => {
      this.#readAtMs = this.#nowMs();
      return { ...seen, charge: Math.round(100 * Math.max(0, this.#share)) / 100 };
    };
    return {
      ...driver,
      look: (request) => {
        this.#stand();
        return driver.look(request).then(read);
      },
      move: (move, target) => {
        this.#stand();
        this.#share -= this.#drain / this.#battery.capacity;
        return driver.move(move, target).then(read);
      },
    };
  }

  #stand() {
    const { recharge, stepSeconds = 1 } = this.#battery;
    const steps = (this.#nowMs() - this.#readAtMs) / (1000 * stepSeconds);
    if (this.#isDocked()) this.#share = Math.min(1, this.#share + steps / Math.max(1, recharge));
    this.#readAtMs = this.#nowMs();
  }
}
