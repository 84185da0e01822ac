import type { Pose } from "../../src/grid.ts";
import { batchesOf, type LogSource } from "../../src/log/batches.ts";
import type { Batch, MissionEvent, ViewReported } from "../../src/log/events.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import type { MissionState, RobotState } from "../../src/mission/state.ts";
import { applyMove } from "../../src/motion.ts";
import { ArrivalOrder } from "./arrivals.ts";

/** Where the fleet stood after `step` steps. */
export interface TrajectoryStep {
  readonly step: number;
  /** The horizon that took this step; 0 for step 0. */
  readonly horizon: number;
  /** By robot id; `undefined` where the log does not say: before a robot joins, and while it is lost. */
  readonly poses: readonly (Pose | undefined)[];
}

export interface StepInContext extends TrajectoryStep {
  /** Once the views of this step's horizon were in. */
  readonly state: MissionState;
}

/** Where the robots went by their own reports, step by step from 0. It holds one horizon in memory. */
export async function* trajectoryOf(batches: LogSource): AsyncGenerator<TrajectoryStep> {
  for await (const { step, horizon, poses } of stepsOf(batches)) yield { step, horizon, poses };
}

/** A horizon whose plan has been read, with the reports on it so far. */
interface OpenHorizon {
  readonly length: number;
  readonly robots: readonly RobotState[];
  readonly views: Map<number, ViewReported>;
  /** Robots that have joined since the plan. Their views say nothing about it. */
  readonly joined: Set<number>;
}

/** Gets each run of events as it is folded, with the states around it. A plan is the last but for its commit. */
export type FoldListener = (before: MissionState | undefined, events: Batch, after: MissionState) => void;

/** As `trajectoryOf`, with the mission's state. `onEnd` gets the state after the log's last event. */
export async function* stepsOf(
  batches: LogSource,
  onEnd?: (state: MissionState) => void,
  onFold?: FoldListener,
): AsyncGenerator<StepInContext> {
  let state: MissionState | undefined;
  let open: OpenHorizon | undefined;
  const take = (events: Batch): MissionState => {
    if (open) noteReports(open, events);
    const before = state;
    state = foldEvents(before, events);
    onFold?.(before, events, state);
    return state;
  };
  const arrivals = new ArrivalOrder();
  function* settled(current: MissionState, isLast: boolean): Generator<StepInContext> {
    for (const step of arrivals.settled(current, isLast)) yield { ...step, state: current };
  }
  for await (const batch of batchesOf(batches)) {
    if (state?.settings.timing) {
      const before = state;
      arrivals.note(before, batch, take(batch));
      yield* settled(state, false);
      continue;
    }
    const planAt = batch.findIndex(({ type }) => type === "horizon-planned");
    const gathered = take(planAt < 0 ? batch : batch.slice(0, planAt));
    if (planAt < 0) continue;
    yield* stepsOfHorizon(open, gathered);
    const { steps, robots } = take([batch[planAt]]);
    open = { length: steps - gathered.steps, robots, views: new Map(), joined: new Set() };
    take(batch.slice(planAt + 1));
  }
  if (!state) return;
  if (state.settings.timing) yield* settled(state, true);
  else if (!open || !isInDoubt(open)) yield* stepsOfHorizon(open, state);
  onEnd?.(state);
}

/** A last plan with moves that no robot reported on may never have been followed. */
function isInDoubt({ robots, views, joined }: OpenHorizon): boolean {
  return views.size === 0 && joined.size === 0 && robots.some(({ following }) => following !== "");
}

function noteReports({ views, joined }: OpenHorizon, events: readonly MissionEvent[]): void {
  for (const event of events) {
    if (event.type === "robot-joined") joined.add(event.robot);
    if (event.type === "view-reported" && !joined.has(event.robot)) views.set(event.robot, event);
  }
}

function* stepsOfHorizon(open: OpenHorizon | undefined, state: MissionState): Generator<StepInContext> {
  let poses = open?.robots.map(knownPose) ?? [];
  const length = open?.length ?? 1;
  for (let taken = 1; taken <= length; taken++) {
    const before = poses;
    poses = state.robots.map(({ id }) => {
      const hasJustJoined = taken === length && (!open || open.joined.has(id));
      if (hasJustJoined || !open) return knownPose(state.robots[id]);
      return advance(before[id], open.robots[id]?.following ?? "", taken, open.views.get(id));
    });
    yield { step: state.steps - length + taken, horizon: state.horizon, poses, state };
  }
}

function knownPose({ presence, pose }: RobotState): Pose | undefined {
  return presence === "present" ? pose : undefined;
}

/** The pose after `taken` steps of a horizon, from the pose one step before. */
function advance(
  pose: Pose | undefined,
  following: string,
  taken: number,
  view: ViewReported | undefined,
): Pose | undefined {
  // A robot that only halts sends no view. One that had moves and sent none may be anywhere along them.
  if (!view) return following === "" ? pose : undefined;
  // Its last move ends where it says it is, on its path or off it.
  if (taken >= Math.min(view.done, following.length)) return view.pose;
  return pose && applyMove(pose, following[taken - 1]);
}
