import { Verifier } from "../../replay/verify.ts";
import { messageOf } from "../../src/errors.ts";
import { countReachable } from "../../src/maps/components.ts";
import { coveredCount } from "../../src/mission/knowledge/findings.ts";
import { metricsOf } from "../../src/mission/metrics.ts";
import { type Scenario, type SimulatedRound, simulateRounds } from "../../src/mission/simulate.ts";
import type { MissionState } from "../../src/mission/state.ts";
import { coverageShares, figuresSchema, type Outcome } from "./result.ts";
import { condense } from "./statistics.ts";

/** About a point a pixel in the chart of active robots. */
const chartPoints = 240;

/** Runs one mission and verifies it against the true map. A planner that throws gives a failed outcome. */
export function measureMission(scenario: Scenario, nowMs: () => number): Outcome {
  const startedMs = nowMs();
  const verifier = new Verifier({ map: scenario.map });
  const active: number[] = [];
  const { reachable } = countReachable(scenario.map, scenario.starts);
  const coverage = { steps: [] as number[], seconds: [] as number[] };
  let last: SimulatedRound | undefined;
  let planningMs = 0;
  let longestHorizonMs = 0;
  try {
    for (const round of simulateRounds(scenario, nowMs)) {
      verifier.push(round.events);
      // A round's steps include the horizon that it has only planned.
      for (const share = coveredCount(round.state) / reachable; coverageShares[coverage.steps.length] <= share; ) {
        coverage.steps.push(last?.state.steps ?? 0);
        coverage.seconds.push(round.atMs / 1000);
      }
      last = round;
      planningMs += round.planningMs;
      longestHorizonMs = Math.max(longestHorizonMs, round.planningMs);
      if (round.state.horizon > active.length) active.push(countActive(round.state));
    }
  } catch (error) {
    return { status: "error", problem: messageOf(error), activeRobots: [] };
  }
  const { state, time } = last as SimulatedRound;
  const verdict = judge(state, reachable, verifier);
  const metrics = metricsOf({ ...state, totals: { ...state.totals, planningMs } });
  const wallSeconds = (nowMs() - startedMs) / 1000;
  return {
    ...verdict,
    figures: figuresSchema.parse({ reachable, ...metrics, ...time, longestHorizonMs, wallSeconds }),
    activeRobots: condense(active, chartPoints).map(Math.round),
    coverage,
  };
}

function countActive(state: MissionState): number {
  let count = 0;
  for (const robot of state.robots) if (robot.following !== "") count++;
  return count;
}

function judge(state: MissionState, reachable: number, verifier: Verifier): Pick<Outcome, "status" | "problem"> {
  const { ending } = state;
  // In the words of `covey run`. Only its planner can abort a simulated mission.
  if (ending?.status === "aborted")
    return { status: ending.refusedPlan ? "violation" : "error", problem: ending.reason };
  const { violations, complete } = verifier.finish();
  if (violations.length > 0) {
    const [{ check, horizon, message }] = violations;
    return { status: "violation", problem: `horizon ${horizon}, ${check}: ${message}` };
  }
  const covered = coveredCount(state);
  if (complete && covered === reachable) return { status: "complete" };
  const reason = ending?.reason ? `: ${ending.reason}` : "";
  return { status: "incomplete", problem: `covered ${covered} of ${reachable} reachable cells${reason}` };
}
