import { Verifier } from "../../replay/verify.ts";
import { messageOf } from "../../src/errors.ts";
import { countReachable } from "../../src/maps/components.ts";
import { coveredCount } from "../../src/mission/knowledge/findings.ts";
import { metricsOf } from "../../src/mission/metrics.ts";
import { type Scenario, simulateRounds } from "../../src/mission/simulate.ts";
import type { MissionState } from "../../src/mission/state.ts";
import { figuresSchema, type Outcome } from "./result.ts";
import { condense } from "./statistics.ts";

/** About a point a pixel in the chart of active robots. */
const chartPoints = 240;

/** Runs one mission and verifies it against the true map. A planner that throws gives a failed outcome. */
export function measureMission(scenario: Scenario, nowMs: () => number): Outcome {
  const startedMs = nowMs();
  const verifier = new Verifier({ map: scenario.map });
  const active: number[] = [];
  let last: MissionState | undefined;
  let planningMs = 0;
  let longestHorizonMs = 0;
  try {
    for (const round of simulateRounds(scenario, nowMs)) {
      verifier.push(round.events);
      last = round.state;
      planningMs += round.planningMs;
      longestHorizonMs = Math.max(longestHorizonMs, round.planningMs);
      if (last.horizon > active.length) active.push(countActive(last));
    }
  } catch (error) {
    return { status: "error", problem: messageOf(error), activeRobots: [] };
  }
  const state = last as MissionState;
  const { reachable } = countReachable(scenario.map, scenario.starts);
  const verdict = judge(state, reachable, verifier);
  const metrics = metricsOf({ ...state, totals: { ...state.totals, planningMs } });
  const wallSeconds = (nowMs() - startedMs) / 1000;
  return {
    ...verdict,
    figures: figuresSchema.parse({ reachable, ...metrics, longestHorizonMs, wallSeconds }),
    activeRobots: condense(active, chartPoints).map(Math.round),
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
