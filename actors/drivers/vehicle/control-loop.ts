import { DriverFault } from "../driver.ts";
import type { VehicleClock } from "./clock.ts";

/** The period of every control loop. */
export const tickSeconds = 0.05;

/** The beat of a driver's loops, and the one place where `close` interrupts them. Timeouts count beats. */
export class ControlLoop {
  readonly clock: VehicleClock;
  #cancelled = false;

  constructor(clock: VehicleClock) {
    this.clock = clock;
  }

  cancel(): void {
    this.#cancelled = true;
  }

  throwIfCancelled(): void {
    if (this.#cancelled) throw new DriverFault("link", "the driver was closed");
  }

  async tick(): Promise<void> {
    await this.clock.sleep(tickSeconds);
    this.throwIfCancelled();
  }

  /** Whether `condition` came true within `seconds`. */
  async until(condition: () => boolean, seconds: number): Promise<boolean> {
    for (let waited = 0; ; waited += tickSeconds) {
      this.throwIfCancelled();
      if (condition()) return true;
      if (waited >= seconds) return false;
      await this.clock.sleep(tickSeconds);
    }
  }
}
