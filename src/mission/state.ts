import type { Frame } from "../frame.ts";
import type { Cell, Pose } from "../grid.ts";
import { emptyLog, type LogHead } from "../log/chain.ts";
import type { Errand, MissionEnded, MissionSettings, Outcome } from "../log/events.ts";
import type { Json, Plan, PlanningRobot } from "../planners/planner.ts";
import { CellState } from "../view.ts";
import { censusOf } from "./census.ts";
import type { Meter } from "./charge.ts";
import { initialKnowledge, type Knowledge } from "./knowledge/layers.ts";

export interface RobotState extends PlanningRobot {
  /** An absent robot has never joined, and its pose means nothing. */
  readonly presence: "absent" | "present" | "lost";
  readonly session: string;
  /** Its moves in the horizon under way, without trailing halts. Empty once it has reported, or if it only halts. */
  readonly following: string;
  /** While lost: where it may stand, why, and the last horizon in which it may have moved. */
  readonly loss?: { readonly cells: readonly Cell[]; readonly reason: string; readonly horizon: number };
  /** In continuous timing: the horizon of its last path, and the step and the time at which that began. */
  readonly order?: { readonly horizon: number; readonly step: number; readonly clockMs?: number };
  /** Its path is void, so it must stop at its next cell. */
  readonly isRecalled?: true;
  /** By an operator. Nobody waits for such a robot, and a retired one is not let in. */
  readonly dismissal?: "retired" | "gone";
  /** False for a robot with no sensors. */
  readonly senses?: false;
  readonly meter?: Meter;
}

/** A cell, known to be free, that a robot could not enter. */
export interface Obstruction {
  readonly cell: Cell;
  /** The horizon whose views reported it last. */
  readonly horizon: number;
  readonly attempts: number;
  /** False while it gets another try. */
  readonly active: boolean;
}

/** After this many failed attempts, seeing a cell free no longer unblocks it: sensors and bumper may disagree. */
export const maximumAttempts = 5;

export interface MissionTotals {
  readonly moves: number;
  readonly participants: number;
  readonly planningMs: number;
  readonly refused: Readonly<Record<string, number>>;
}

/** All that the coordinator knows: a fold over the log and nothing else. */
export interface MissionState extends Knowledge {
  readonly settings: MissionSettings;
  readonly status: "running" | "paused" | Outcome;
  readonly head: LogHead;
  /** The last horizon that was planned; 0 before the first. */
  readonly horizon: number;
  /** The sum of the lengths of the horizons planned so far; in continuous timing, the last step of any path. */
  readonly steps: number;
  /** In continuous timing: the last step that a robot has reported on. New paths begin there. */
  readonly frontier?: number;
  /** `steps` when the mission last got anywhere. */
  readonly stepsAtLastGain: number;
  readonly clockMs?: number;
  /** The errand whose memo, routes and notes the state holds. */
  readonly errand?: Errand;
  /** The rest of the work is out of reach, and the robots only go home. */
  readonly hasGivenUp?: true;
  /** Copters could hover no longer, and have set off for the docks although the mission is paused. */
  readonly isDockingInPause?: true;
  /** By id. */
  readonly robots: readonly RobotState[];
  readonly obstructions: readonly Obstruction[];
  /** From the settings, or else from the first robot that brought one. */
  readonly frame?: Frame;
  readonly memo?: Json;
  readonly ending?: MissionEnded;
  readonly totals: MissionTotals;
}

const nowhere: Pose = { x: 0, y: 0, heading: "E" };

export function absentRobot(id: number): RobotState {
  return { id, presence: "absent", session: "", pose: nowhere, following: "", remaining: "", goal: null };
}

export function initialState(settings: MissionSettings): MissionState {
  return {
    settings,
    status: "running",
    head: emptyLog,
    horizon: 0,
    steps: 0,
    stepsAtLastGain: 0,
    ...initialKnowledge(settings),
    robots: Array.from({ length: settings.robots }, (_, id) => absentRobot(id)),
    obstructions: [],
    frame: settings.frame,
    totals: { moves: 0, participants: 0, planningMs: 0, refused: {} },
  };
}

/** A horizon in which nobody moves. With batteries, its steps pass while robots charge. */
export function isWait({ paths }: Plan): boolean {
  return paths.every(({ moves }) => moves === "");
}

/** The step at which the paths of the next plan begin. */
export function nextStepOf({
  settings,
  frontier = 0,
  steps,
}: Pick<MissionState, "settings" | "frontier" | "steps">): number {
  return settings.timing ? frontier : steps;
}

/** The free cells that planners must avoid for now: obstructions, and where lost robots may stand. */
export function blockedCells(state: MissionState): Cell[] {
  const obstructed = state.obstructions.filter(({ active }) => active).map(({ cell }) => cell);
  return [...obstructed, ...censusOf(state.robots).lostCells];
}

/** Only a keep-out that is added under a robot can put one there, and from then on the state has `sensed`. */
export function robotsInKeepOut(state: MissionState): RobotState[] {
  return state.sensed && state.view.counts.keptOut > 0 ? state.robots.filter((robot) => isInKeepOut(state, robot)) : [];
}
function isInKeepOut({ view }: MissionState, { presence, pose }: RobotState): boolean {
  return presence === "present" && view.stateAt(pose.x, pose.y) === CellState.keptOut;
}
