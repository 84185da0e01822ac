import type { Batch } from "../log/events.ts";
import { type Scenario, simulateLog } from "../mission/simulate.ts";

/** Simulates a mission to its end, and gives its whole log as `covey/replay` takes it. */
export function logOf(scenario: Scenario): Batch[] {
  return Array.from(simulateLog(scenario), ({ events }) => events);
}
