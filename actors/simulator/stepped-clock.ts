import { createSocket } from "node:dgram";
import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { VehicleClock } from "../drivers/vehicle/clock.ts";
import { loopback } from "./vehicle.ts";

interface Timer {
  at: number;
  readonly period?: number;
  readonly act: () => void;
}

export interface SteppedClock extends VehicleClock {
  /** Resolves once nobody sleeps any more. */
  close(): Promise<void>;
}

/**
 * A clock for drivers in the simulator's own process. It steps the simulator whenever one of them sleeps, and lets the
 * sockets drain after each step. Wall time plays no part, so a busy machine makes a run slower and no different.
 */
export async function steppedClock(simulator: { readonly seconds: number; step(): void }): Promise<SteppedClock> {
  const timers = new Set<Timer>();
  const echo = createSocket("udp4");
  await once(echo.bind(0, loopback), "listening");
  let running: Promise<void> | undefined;
  async function drain(): Promise<void> {
    await nextTurn();
    echo.send("x", echo.address().port, loopback);
    await once(echo, "message");
    await nextTurn();
  }
  async function run(): Promise<void> {
    await drain();
    while ([...timers].some(({ period }) => period === undefined)) {
      simulator.step();
      await drain();
      for (const timer of [...timers].filter(({ at }) => at <= simulator.seconds + 1e-6)) {
        if (timer.period) timer.at += timer.period;
        else timers.delete(timer);
        timer.act();
      }
      await drain();
    }
    running = undefined;
  }
  return {
    now: () => simulator.seconds,
    sleep: (seconds) =>
      new Promise((act) => {
        timers.add({ at: simulator.seconds + seconds, act });
        running ??= run();
      }),
    every(period: number, act: () => void): () => void {
      const timer = { at: simulator.seconds + period, period, act };
      timers.add(timer);
      return () => timers.delete(timer);
    },
    async close(): Promise<void> {
      await running;
      echo.close();
    },
  };
}
