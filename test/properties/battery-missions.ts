import fc from "fast-check";
import { Verifier } from "../../replay/verify.ts";
import { messageOf } from "../../src/errors.ts";
import { type Scenario, simulateRounds } from "../../src/mission/simulate.ts";
import { builtInPlanners } from "../../src/planners/built-in.ts";
import { missionFeatures, missions } from "../../src/testing/index.ts";

/** Simulates and verifies generated missions with batteries, and nothing more. A flat robot is one of the failures. */
export function tallyBatteryMissions(count: number, seed: number, side: number) {
  const planners = builtInPlanners.filter(({ handlesBatteries }) => handlesBatteries);
  const drawn = missions({ planners, side, robots: 8, features: missionFeatures }).filter(({ battery }) => !!battery);
  const tally = { complete: 0, partial: 0, failures: [] as string[] };
  for (const [at, scenario] of fc.sample(drawn, { numRuns: count, seed }).entries()) {
    try {
      tally[outcomeOf(scenario)]++;
    } catch (error) {
      tally.failures.push(`Mission ${at + 1} of seed ${seed} fails: ${messageOf(error)}${fc.stringify(scenario)}`);
    }
  }
  return tally;
}

function outcomeOf(scenario: Scenario): "complete" | "partial" {
  const verifier = new Verifier();
  let ending: { status: string; reason?: string } | undefined;
  for (const { events, state } of simulateRounds(scenario)) {
    verifier.push(events);
    ending = { status: state.status, reason: state.ending?.reason };
  }
  const [violation] = verifier.finish().violations;
  if (violation) throw new Error(`horizon ${violation.horizon}: ${violation.message}`);
  if (ending?.status === "complete" || ending?.status === "partial") return ending.status;
  throw new Error(`it ended as ${ending?.status}: ${ending?.reason}`);
}
