import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Scenario } from "../../../src/mission/simulate.ts";

export const thisCheckout: string = fileURLToPath(new URL("../../..", import.meta.url));

/** Times are processor times, so that other work on the machine adds little to them. */
export interface Measurement {
  readonly steps: number;
  readonly horizons: number;
  readonly participants: number;
  readonly planningSeconds: number;
  readonly slowestHorizonMs: number;
}

export type MissionMeter = (mission: Omit<Scenario, "planner">) => Measurement;

function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Runs missions with the planner and the simulation of a built checkout, which may be of an earlier release. */
export async function meterOf(checkout: string, plannerName: string): Promise<MissionMeter> {
  const built = join(checkout, "dist/src");
  if (!existsSync(built)) throw new Error(`${checkout}: run npm run build there first`);
  const load = (path: string): Promise<unknown> => import(pathToFileURL(join(built, path)).href);
  const { simulateRounds } = (await load("mission/simulate.js")) as typeof import("../../../src/mission/simulate.ts");
  const { builtInPlanners } = (await load(
    "planners/built-in.js",
  )) as typeof import("../../../src/planners/built-in.ts");
  const planner = builtInPlanners.find(({ name }) => name === plannerName);
  if (!planner) throw new Error(`${checkout} has no planner "${plannerName}"`);
  return (mission) => {
    let [totalMs, slowestHorizonMs] = [0, 0];
    for (const { state, planningMs } of simulateRounds({ ...mission, planner }, processorMs)) {
      totalMs += planningMs;
      slowestHorizonMs = Math.max(slowestHorizonMs, planningMs);
      if (state.status !== "complete") continue;
      const { steps, horizon: horizons, totals } = state;
      const participants = totals.participants / horizons;
      return { steps, horizons, participants, planningSeconds: totalMs / 1000, slowestHorizonMs };
    }
    throw new Error(`${checkout}: ${plannerName} did not complete the mission with seed ${mission.seed}`);
  };
}
