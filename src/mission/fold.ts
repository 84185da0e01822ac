import { castDraft, type Draft, Immer } from "immer";
import { CoveyError } from "../errors.ts";
import { samePose } from "../grid.ts";
import type { Committed, HorizonPlanned, MissionEvent, MissionStarted, ViewReported } from "../log/events.ts";
import { countMoves, poseAfter, withoutTrailingHalts } from "../motion.ts";
import { fuseView } from "./fuse.ts";
import { liftObstructions, noteObstructions } from "./obstructions.ts";
import { initialState, type MissionState, type RobotState } from "./state.ts";

// Freezing every robot in every horizon would cost more than the rest of the fold.
const immer = new Immer({ autoFreeze: false });

/** The part of a state that changes with every view. It is copied once a fold, where a draft would cost a proxy a robot. */
interface Fleet {
  readonly robots: RobotState[];
  moves: number;
  /** Spares a second pass over the robots when many events in a row each drop the paths. */
  hasPaths: boolean;
}

/**
 * The state after more events; `undefined` stands for the state before a log. Earlier states stay valid, and how
 * the events are divided among calls makes no difference.
 */
export function foldEvents(before: MissionState | undefined, events: readonly MissionEvent[]): MissionState {
  const state = before ?? initialState(settingsOf(events[0]));
  const fleet: Fleet = { robots: [...state.robots], moves: 0, hasPaths: true };
  const view = state.view.edit((editor) => {
    for (const event of events) if (event.type === "view-reported") fuseView(state.view, editor, event);
  });
  return immer.produce(state, (draft) => {
    let { obstructions } = state;
    for (const event of before ? events : events.slice(1)) {
      if (event.type === "view-reported") obstructions = noteObstructions(obstructions, event);
      if (event.type === "blocks-lifted") obstructions = liftObstructions(obstructions, event.cells);
      evolve(draft, fleet, event);
    }
    draft.view = castDraft(view);
    draft.obstructions = castDraft(obstructions);
    draft.robots = castDraft(Object.freeze(fleet.robots));
    draft.totals.moves += fleet.moves;
  });
}

function settingsOf(first: MissionEvent | undefined): MissionState["settings"] {
  if (first?.type !== "mission-started") throw new CoveyError("a log must open with mission-started");
  const { type: _type, format: _format, seq: _seq, ...settings }: MissionStarted & { seq?: number } = first;
  return settings;
}

function evolve(draft: Draft<MissionState>, fleet: Fleet, event: MissionEvent): void {
  switch (event.type) {
    case "robot-joined": {
      const { id } = robotOf(fleet, event.robot);
      const { session, pose } = event;
      fleet.robots[id] = { id, presence: "present", session, pose, following: "", remaining: "", goal: null };
      draft.frame ??= event.frame;
      dropPaths(draft, fleet);
      return;
    }
    case "view-reported":
      takeView(draft, fleet, event);
      return;
    case "robot-lost": {
      const loss = { cells: event.cells, reason: event.reason, horizon: event.horizon - 1 };
      fleet.robots[event.robot] = { ...robotOf(fleet, event.robot), presence: "lost", following: "", loss };
      dropPaths(draft, fleet);
      return;
    }
    case "horizon-planned":
      takePlan(draft, fleet, event);
      return;
    case "mission-paused":
    case "mission-resumed":
      draft.status = event.type === "mission-paused" ? "paused" : "running";
      return;
    case "mission-ended":
      draft.status = event.status;
      draft.ending = castDraft({ type: event.type, status: event.status, reason: event.reason, left: event.left });
      return;
    case "committed":
      takeCommit(draft, event);
      return;
    case "mission-started":
      throw new CoveyError("a log holds mission-started only once");
    default:
  }
}

function robotOf(fleet: Fleet, id: number): RobotState {
  if (id >= fleet.robots.length)
    throw new CoveyError(`an event names robot ${id} in a fleet of ${fleet.robots.length}`);
  return fleet.robots[id];
}

function takeView(draft: Draft<MissionState>, fleet: Fleet, view: ViewReported): void {
  const robot = robotOf(fleet, view.robot);
  fleet.moves += countMoves(robot.following.slice(0, view.done));
  fleet.robots[robot.id] = { ...robot, pose: view.pose, following: "" };
  const asPlanned = view.done === robot.following.length && samePose(view.pose, poseAfter(robot.pose, robot.following));
  if (view.fault || !asPlanned) dropPaths(draft, fleet);
}

/** Paths are safe only together and on time, so a surprise for one robot voids them all. */
function dropPaths(draft: Draft<MissionState>, fleet: Fleet): void {
  if (!fleet.hasPaths) return;
  fleet.robots.forEach((robot, id) => {
    if (robot.remaining || robot.goal) fleet.robots[id] = { ...robot, remaining: "", goal: null };
  });
  fleet.hasPaths = false;
  draft.memo = undefined;
}

function takePlan(draft: Draft<MissionState>, fleet: Fleet, plan: HorizonPlanned): void {
  const { keepsPaths } = draft.settings.planner;
  const paths = new Map(plan.paths.map((path) => [robotOf(fleet, path.robot).id, path]));
  let participants = 0;
  fleet.robots.forEach((robot, id) => {
    if (robot.presence !== "present") return;
    if (robot.remaining === "") participants++;
    const path = paths.get(id);
    if (!path && !robot.remaining && !robot.goal) return;
    const moves = path?.moves ?? robot.remaining;
    const keptGoal = robot.remaining ? robot.goal : null;
    fleet.robots[id] = {
      ...robot,
      following: withoutTrailingHalts(moves.slice(0, plan.length)),
      remaining: keepsPaths ? moves.slice(plan.length) : "",
      goal: path ? path.goal : keptGoal,
    };
  });
  fleet.hasPaths = true;
  draft.horizon = plan.horizon;
  draft.steps += plan.length;
  // The cast stops the compiler from expanding a recursive type.
  (draft as { memo?: unknown }).memo = plan.memo;
  draft.totals.participants += participants;
}

function takeCommit(draft: Draft<MissionState>, commit: Committed & { readonly seq?: number }): void {
  draft.head = { seq: commit.seq ?? draft.head.seq, hash: commit.hash };
  draft.totals.planningMs += commit.planningMs ?? 0;
  for (const [reason, count] of Object.entries(commit.refused ?? {})) {
    draft.totals.refused[reason] = (draft.totals.refused[reason] ?? 0) + count;
  }
}
