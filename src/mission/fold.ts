import { castDraft, type Draft, Immer } from "immer";
import { CoveyError } from "../errors.ts";
import { type Cell, indexOf, isInside } from "../grid.ts";
import type {
  AreaChanged,
  Committed,
  HorizonPlanned,
  MissionEvent,
  MissionSettings,
  MissionStarted,
  ViewReported,
} from "../log/events.ts";
import { unpackView } from "../log/packed-rows.ts";
import { CellState } from "../view.ts";
import { FleetEditor } from "./fleet.ts";
import { editKnowledge, type KnowledgeEditor } from "./knowledge/editor.ts";
import { cellsOfRuns, type Knowledge } from "./knowledge/layers.ts";
import { liftObstructions, noteObstructions } from "./obstructions.ts";
import { holderOf, pathsAreClear } from "./reservations.ts";
import { initialState, isWait, type MissionState, nextStepOf, type Obstruction } from "./state.ts";

// Freezing every robot in every horizon would cost more than the rest of the fold.
const immer = new Immer({ autoFreeze: false });

/** A state in the making. What changes with every view is kept beside the draft, where it costs no proxy. */
interface Folding {
  readonly draft: Draft<MissionState>;
  /** As they were before; what the fold reads of them never changes. */
  readonly settings: MissionSettings;
  readonly fleet: FleetEditor;
  readonly known: KnowledgeEditor;
  obstructions: readonly Obstruction[];
}

/**
 * The state after more events; `undefined` stands for the state before a log. Earlier states stay valid, and how
 * the events are divided among calls makes no difference.
 */
export function foldEvents(before: MissionState | undefined, events: readonly MissionEvent[]): MissionState {
  const state = before ?? initialState(settingsOf(events[0]));
  const { settings } = state;
  const fleet = new FleetEditor(state);
  let knowledge: Knowledge = state;
  const rest = immer.produce(state, (draft) => {
    knowledge = editKnowledge(state, settings, events.some(isAreaChange), (known) => {
      const folding = { draft, settings, fleet, known, obstructions: state.obstructions };
      if (!before) inherit(folding);
      for (const event of before ? events : events.slice(1)) evolve(folding, event);
      noteGain(folding);
      draft.obstructions = castDraft(folding.obstructions);
    });
    if (fleet.moves > 0) draft.totals.moves += fleet.moves;
    if (fleet.participants > 0) draft.totals.participants += fleet.participants;
  });
  // Immer looks through all that is put into a draft.
  return { ...rest, ...knowledge, robots: fleet.seal() };
}

function isAreaChange({ type }: MissionEvent): boolean {
  return type === "keep-out-added" || type === "keep-out-lifted" || type === "area-reopened";
}

function settingsOf(first: MissionEvent | undefined): MissionSettings {
  if (first?.type !== "mission-started") throw new CoveyError("a log must open with mission-started");
  const { type: _type, format: _format, seq: _seq, ...settings }: MissionStarted & { seq?: number } = first;
  return settings;
}

function inherit({ settings: { inherited }, known }: Folding): void {
  if (!inherited) return;
  unpackView(inherited.view)
    .cells()
    .forEach((state, cell) => {
      if (state !== CellState.unexplored && state !== CellState.keptOut) known.sight(cell, state as CellState);
    });
}

function evolve(folding: Folding, event: MissionEvent): void {
  const { draft, fleet, known, settings } = folding;
  switch (event.type) {
    case "view-reported":
      takeView(folding, event);
      return;
    case "horizon-planned":
      takePlan(folding, event);
      return;
    case "robot-joined":
      fleet.join(event, nextStepOf(draft));
      draft.frame ??= event.frame;
      // Somebody may be standing by it.
      if (draft.isDockingInPause) draft.isDockingInPause = undefined;
      dropPlans(folding);
      return;
    case "robot-lost":
      fleet.lose(event, nextStepOf(draft));
      // One that is lost on its way home is waited for like any other.
      if (draft.hasGivenUp) draft.hasGivenUp = undefined;
      for (const [x, y] of event.cells) known.forgetObstacle(indexOf(settings, x, y));
      dropPlans(folding);
      return;
    case "robot-retired":
    case "robot-gone":
    case "robot-admitted":
      fleet.change(event);
      draft.settings.robots = fleet.robots.length;
      if (event.type === "robot-gone") dropPlans(folding);
      return;
    case "keep-out-added":
    case "keep-out-lifted":
    case "area-reopened":
      takeAreaChange(folding, event);
      return;
    case "blocks-lifted":
      folding.obstructions = liftObstructions(folding.obstructions, event.cells);
      return;
    case "waiting-ended":
      noteGain(folding);
      draft.hasGivenUp = true;
      return;
    case "clock-advanced": {
      draft.clockMs = event.clockMs;
      if (event.idleSteps) fleet.idle(event.idleSteps, event.latecomers);
      const sensingMs = fleet.robots.map(({ following, order }) => (following ? (order?.clockMs ?? 0) : event.clockMs));
      known.advanceClock(event.clockMs, Math.min(event.clockMs, ...sensingMs));
      return;
    }
    case "coordinator-started":
      draft.stepsAtLastGain = draft.steps;
      if (event.revision !== undefined) draft.settings.planner.revision = event.revision;
      return;
    case "mission-paused":
    case "mission-resumed":
      draft.status = event.type === "mission-paused" ? "paused" : "running";
      if (draft.isDockingInPause) draft.isDockingInPause = undefined;
      return;
    case "mission-ended": {
      const { seq: _seq, ...ending }: typeof event & { seq?: number } = event;
      draft.status = event.status;
      // The cast stops the compiler from expanding a recursive type.
      (draft as { ending?: unknown }).ending = ending;
      return;
    }
    case "committed":
      takeCommit(draft, event);
      return;
    case "mission-started":
      throw new CoveyError("a log holds mission-started only once");
    default:
  }
}

function noteGain({ draft, known }: Folding): void {
  if (!known.hasGained) return;
  known.hasGained = false;
  draft.stepsAtLastGain = draft.steps;
  if (draft.hasGivenUp) draft.hasGivenUp = undefined;
}

function dropPlans({ draft, fleet }: Folding): void {
  fleet.dropPaths();
  draft.memo = undefined;
}

function takeView(folding: Folding, view: ViewReported): void {
  const { draft, fleet, known, settings } = folding;
  const sight = (cells: readonly Cell[], state: CellState): void => {
    for (const [x, y] of cells) if (isInside(settings, x, y)) known.sight(indexOf(settings, x, y), state);
  };
  // Only a prior makes a cell passable that nobody has sensed free, and only there can a robot pass for an obstacle.
  const isOnPriorsWord = ([x, y]: Cell): boolean =>
    known.view.cells[indexOf(settings, x, y)] >= CellState.goal &&
    known.sensed.cells[indexOf(settings, x, y)] < CellState.goal;
  const mayBeRobot = (cell: Cell): boolean =>
    isOnPriorsWord(cell) && holderOf(fleet.robots, cell, view.robot, settings.timing !== undefined) !== undefined;
  sight(view.covered, CellState.covered);
  sight(view.free, CellState.goal);
  sight(settings.prior ? view.obstacles.filter((cell) => !mayBeRobot(cell)) : view.obstacles, CellState.obstacle);
  const blocked = view.fault?.kind === "blocked" ? view.fault.cell : undefined;
  if (blocked && isOnPriorsWord(blocked) && !mayBeRobot(blocked)) sight([blocked], CellState.obstacle);
  const isWall = blocked && known.view.cells[indexOf(settings, ...blocked)] === CellState.obstacle;
  folding.obstructions = noteObstructions(folding.obstructions, isWall ? { ...view, fault: undefined } : view);
  const { order, following } = fleet.at(view.robot);
  if (order && following) draft.frontier = Math.max(draft.frontier ?? 0, order.step + view.done);
  if (!fleet.report(view, nextStepOf(draft))) dropPlans(folding);
}

function takePlan(folding: Folding, plan: HorizonPlanned): void {
  const { draft, fleet, known, settings } = folding;
  noteGain(folding);
  if (plan.errand || (settings.prior && !settings.timing && !pathsAreClear(settings, known.view.cells, fleet.robots)))
    fleet.dropPaths();
  if (plan.errand !== "look") {
    if (plan.errand !== draft.errand) {
      fleet.dropNotes();
      draft.errand = plan.errand;
    }
    (draft as { memo?: unknown }).memo = plan.memo;
  }
  const step = nextStepOf(draft);
  if (settings.battery) fleet.setOff(plan, step);
  if (draft.status === "paused") draft.isDockingInPause = true;
  if (settings.timing && isWait(plan)) draft.frontier = step + plan.length;
  fleet.plan(plan, settings.timing && { horizon: plan.horizon, step, clockMs: draft.clockMs });
  draft.horizon = plan.horizon;
  draft.steps = Math.max(draft.steps, step + plan.length);
}

function takeAreaChange(folding: Folding, { type, cells: runs }: AreaChanged): void {
  const { fleet, known, settings } = folding;
  const cells = new Set(cellsOfRuns(settings, runs));
  for (const cell of cells) {
    if (type === "keep-out-added") known.view.set(cell, CellState.keptOut);
    else if (type === "keep-out-lifted") known.lift(cell);
    else known.reopen(cell);
  }
  if (type === "keep-out-added") fleet.recall(([x, y]) => cells.has(indexOf(settings, x, y)));
  known.hasGained = true;
  dropPlans(folding);
}

function takeCommit(draft: Draft<MissionState>, commit: Committed & { readonly seq?: number }): void {
  draft.head = { seq: commit.seq ?? draft.head.seq, hash: commit.hash };
  draft.totals.planningMs += commit.planningMs ?? 0;
  for (const [reason, count] of Object.entries(commit.refused ?? {})) {
    draft.totals.refused[reason] = (draft.totals.refused[reason] ?? 0) + count;
  }
}
