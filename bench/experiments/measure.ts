import { Verifier } from "../../replay/verify.ts";
import { messageOf } from "../../src/errors.ts";
import { countReachable } from "../../src/maps/components.ts";
import { metricsOf } from "../../src/mission/metrics.ts";
import { type Scenario, simulateRounds } from "../../src/mission/simulate.ts";
import type { MissionState } from "../../src/mission/state.ts";
import type { Outcome } from "./result.ts";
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
  const {
    status: _status,
    robots: _robots,
    ...metrics
  } = metricsOf({ ...state, totals: { ...state.totals, planningMs } });
  return {
    ...verdict,
    figures: { reachable, ...metrics, longestHorizonMs, wallSeconds: (nowMs() - startedMs) / 1000 },
    activeRobots: condense(active, chartPoints).map(Math.round),
  };
}

function countActive(state: MissionState): number {
  let count = 0;
  for (const robot of state.robots) if (robot.following !== "") count++;
  return count;
}

function judge(state: MissionState, reachable: number, verifier: Verifier): Pick<Outcome, "status" | "problem"> {
  const { violations, complete } = verifier.finish();
  if (violations.length > 0) {
    const [{ check, horizon, message }] = violations;
    return { status: "violation", problem: `horizon ${horizon}, ${check}: ${message}` };
  }
  const { covered } = state.view.counts;
  if (complete && covered === reachable) return { status: "complete" };
  const reason = state.ending?.reason ? `: ${state.ending.reason}` : "";
  return { status: "incomplete", problem: `covered ${covered} of ${reachable} reachable cells${reason}` };
}
