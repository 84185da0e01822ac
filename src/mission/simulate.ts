import type { Pose } from "../grid.ts";
import { emptyLog, type SealedBatch, sealBatch } from "../log/chain.ts";
import type { MissionEvent, MissionSettings, ViewReported } from "../log/events.ts";
import type { GridMap } from "../maps/grid-map.ts";
import { applyMove, halt, type Model } from "../motion.ts";
import type { Planner } from "../planners/planner.ts";
import { decideHorizon, endMission, giveUp, startMission } from "./decide.ts";
import { foldEvents } from "./fold.ts";
import { localViewOf, type Observation } from "./sensing.ts";
import { StallWatch } from "./stall-watch.ts";
import type { MissionState } from "./state.ts";
import { World } from "./world.ts";

/** A mission on a known map, with simulated robots. */
export interface Scenario {
  readonly map: GridMap;
  readonly starts: readonly Pose[];
  readonly planner: Planner;
  readonly model?: Model;
  readonly seed?: number;
  readonly mission?: string;
  readonly mapName?: string;
}

export function settingsOf(scenario: Scenario): MissionSettings {
  const { map, starts, planner, model = "quadcopter", seed = 0, mission = "simulation" } = scenario;
  const { width, height, frame, keepOut } = map;
  return { mission, width, height, robots: starts.length, model, planner, seed, map: scenario.mapName, frame, keepOut };
}

/** The scenario's starts as the log has them: a quadcopter has no heading of its own. */
export function startsOf({ starts, model }: Scenario): Pose[] {
  return starts.map(({ x, y, heading }) => ({ x, y, heading: model === "turtlebot" ? heading : "E" }));
}

export interface SimulatedRound {
  readonly events: readonly MissionEvent[];
  readonly state: MissionState;
  readonly planningMs: number;
}

/**
 * Runs a mission in lockstep, with the coordinator's fold and decisions but no actors and no log. The trajectories
 * are those of the actors. `nowMs` only times the planning.
 */
export function* simulateRounds(scenario: Scenario, nowMs: () => number = () => 0): Generator<SimulatedRound> {
  const started = [startMission(settingsOf(scenario))];
  let state = foldEvents(undefined, started);
  yield { events: started, state, planningMs: 0 };
  const world = new World(scenario.map);
  const watch = new StallWatch();
  let inputs = join(world, startsOf(scenario));
  while (state.status === "running") {
    const before = nowMs();
    state = foldEvents(state, inputs);
    const stalled = watch.check(state);
    const decision = stalled
      ? endMission(state, "partial", stalled)
      : (decideHorizon(state, scenario.planner) ?? giveUp(state));
    const planningMs = nowMs() - before;
    state = foldEvents(state, [decision]);
    yield { events: [...inputs, decision], state, planningMs };
    if (decision.type === "horizon-planned") inputs = follow(world, state, decision.length);
  }
}

/** The log of `simulateRounds`, batch by batch. */
export function* simulateLog(scenario: Scenario, nowMs?: () => number): Generator<SealedBatch> {
  let head = emptyLog;
  for (const { events, planningMs } of simulateRounds(scenario, nowMs)) {
    const batch = sealBatch(head, events, nowMs ? { planningMs } : {});
    head = batch.head;
    yield batch;
  }
}

function join(world: World, starts: readonly Pose[]): MissionEvent[] {
  for (const [robot, pose] of starts.entries()) world.place(robot, pose);
  return starts.flatMap((pose, robot): MissionEvent[] => [
    { type: "robot-joined", horizon: 1, robot, session: "simulated", pose },
    { type: "view-reported", horizon: 1, robot, done: 0, ...localViewOf(world.map, pose, [world.observe(robot)]) },
  ]);
}

function follow(world: World, state: MissionState, length: number): ViewReported[] {
  const movers = state.robots
    .filter(({ following }) => following !== "")
    .map(({ id, pose, following }) => ({ id, pose, following, seen: [] as Observation[] }));
  for (let step = 0; step < length; step++) {
    const moving = movers.filter(({ following }) => (following[step] ?? halt) !== halt);
    for (const mover of moving) {
      mover.pose = applyMove(mover.pose, mover.following[step]);
      world.place(mover.id, mover.pose);
    }
    for (const mover of moving) mover.seen.push(world.observe(mover.id));
  }
  return movers.map(({ id, pose, following, seen }) => ({
    type: "view-reported",
    horizon: state.horizon + 1,
    robot: id,
    done: following.length,
    ...localViewOf(world.map, pose, seen),
  }));
}
