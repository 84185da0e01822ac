/** Time as a vehicle lives it, in seconds. A simulator's time may run faster or slower than the wall's. */
export interface VehicleClock {
  now(): number;
  sleep(seconds: number): Promise<void>;
  /** Repeats `act` in the background. Returns the way to stop it. */
  every(seconds: number, act: () => void): () => void;
}

/** A clock on which `rate` seconds pass in each second of wall time. */
export function wallClock(rate: number): VehicleClock {
  return {
    now: () => (performance.now() / 1000) * rate,
    // The extra turn lets waiting messages in first, so that a stall of this process does not look like silence.
    sleep: (seconds) => new Promise((resolve) => setTimeout(() => setImmediate(resolve), (seconds * 1000) / rate)),
    every(seconds: number, act: () => void): () => void {
      const timer = setInterval(act, (seconds * 1000) / rate);
      return () => clearInterval(timer);
    },
  };
}
