import { emptyLog, type SealedBatch, sealBatch } from "../log/chain.ts";
import type { MissionEvent, MissionSettings } from "../log/events.ts";
import { decide, giveUp, mustReturnFirst, startMission } from "./decide.ts";
import { foldEvents } from "./fold.ts";
import { checkScenario, type Scenario } from "./scenario.ts";
import { SimulatedFleet } from "./simulation/fleet.ts";
import type { MissionTime } from "./simulation/move-timer.ts";
import { isWait, type MissionState } from "./state.ts";
import { clockEvents, defaultPatience, retryEvent, waitOf } from "./waiting.ts";

export { type Scenario, settingsOf, startsOf } from "./scenario.ts";

export interface SimulatedRound {
  readonly events: readonly MissionEvent[];
  readonly state: MissionState;
  readonly planningMs: number;
  /** The simulated time at which the round was planned. Planning itself takes none. */
  readonly atMs: number;
  readonly time: MissionTime;
}

/** Whether time shapes the mission or was asked about. With a prior it does: a surprise stops the others where they are. */
export function usesSimulatedTime({
  timing,
  moveSeconds,
  jitter,
  speeds,
  people,
  doors,
  prior,
  battery,
  recheck = "none",
}: Scenario): boolean {
  return (
    timing === "continuous" ||
    recheck !== "none" ||
    (moveSeconds ?? jitter ?? speeds ?? people ?? doors ?? prior ?? battery) !== undefined
  );
}

/**
 * Runs a mission on a virtual clock, with the coordinator's fold and decisions but no actors and no log. In lockstep
 * the trajectories are those of the actors. `nowMs` only times the planning. Throws `InputError` for a bad scenario.
 */
export function simulateRounds(scenario: Scenario, nowMs: () => number = () => 0): Generator<SimulatedRound> {
  return rounds(scenario, checkScenario(scenario), nowMs);
}

function* rounds(scenario: Scenario, settings: MissionSettings, nowMs: () => number): Generator<SimulatedRound> {
  const fleet = new SimulatedFleet(scenario);
  const { blockedTimeoutSeconds = defaultPatience.blockedTimeoutMs / 1000 } = scenario;
  const patience = { ...defaultPatience, blockedTimeoutMs: 1000 * blockedTimeoutSeconds };
  const started = [startMission(settings)];
  let state = foldEvents(undefined, started);
  const round = (events: MissionEvent[], planningMs: number): SimulatedRound => ({
    events,
    state,
    planningMs,
    atMs: fleet.nowMs,
    time: fleet.timer.time,
  });
  yield round(started, 0);
  let inputs = fleet.join(state);
  let idleMs = 0;
  let isAwaited = false;
  let standstill = { stepsAtLastGain: -1, firstMs: 0 };
  while (state.status === "running") {
    const before = nowMs();
    inputs.push(...clockEvents(state, fleet.nowMs, isAwaited, idleMs));
    fleet.idle(inputs.at(-1));
    idleMs = 0;
    state = foldEvents(state, inputs);
    const decision = decide(state, scenario.planner);
    const planningMs = nowMs() - before;
    if (decision) state = foldEvents(state, [decision]);
    if (decision || inputs.length > 0) yield round(decision ? [...inputs, decision] : inputs, planningMs);
    if (decision?.type === "mission-ended") return;
    const isCharging = decision !== undefined && settings.battery !== undefined && isWait(decision);
    if (isCharging) fleet.nowMs += Math.round(1000 * decision.length * (settings.battery?.stepSeconds ?? 0));
    if (settings.timing) for (const { robot, moves } of decision?.paths ?? []) if (moves) fleet.setOff(state, robot);
    inputs = settings.timing ? fleet.arrive(state) : fleet.followTogether(state);
    isAwaited = !decision && inputs.length === 0;
    if (!isAwaited) continue;

    const { stepsAtLastGain } = state;
    if (standstill.stepsAtLastGain !== stepsAtLastGain) standstill = { stepsAtLastGain, firstMs: fleet.nowMs };
    const { reason, untilMs } = waitOf(state, { sinceMs: fleet.nowMs, firstMs: standstill.firstMs }, patience);
    idleMs = Math.max(0, Math.ceil(untilMs) - fleet.nowMs);
    fleet.nowMs += idleMs;
    if (reason === "blocked") inputs = [retryEvent(state)];
    else if (reason === "recheck") continue;
    else if (mustReturnFirst(state)) inputs = [{ type: "waiting-ended", horizon: state.horizon + 1 }];
    else {
      const ending = [giveUp(state)];
      state = foldEvents(state, ending);
      yield round(ending, 0);
    }
  }
}

/** The log of `simulateRounds`, batch by batch. */
export function simulateLog(scenario: Scenario, nowMs?: () => number): Generator<SealedBatch> {
  const simulated = simulateRounds(scenario, nowMs);
  return (function* seal(): Generator<SealedBatch> {
    let head = emptyLog;
    for (const { events, planningMs, atMs } of simulated) {
      const batch = sealBatch(head, events, {
        ...(usesSimulatedTime(scenario) && { at: atMs }),
        ...(nowMs && { planningMs }),
      });
      head = batch.head;
      yield batch;
    }
  })();
}
