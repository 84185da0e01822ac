import type { Frame } from "../frame.ts";
import type { Cell, GridSize, Pose } from "../grid.ts";
import type { Model } from "../motion.ts";
import type { Plan, PlannerIdentity } from "../planners/planner.ts";

/** The newest log format. A mission that needs nothing of it is written in format 1. */
export const logFormat = 2;

/** `length` cells of one row, eastward from (x, y). */
export type CellRun = readonly [x: number, y: number, length: number];

export const recheckModes = ["none", "hidden", "all"] as const;
export type RecheckMode = (typeof recheckModes)[number];

/** Which obstacles are sensed a second time: those with unexplored cells behind them, or all. */
export interface Recheck {
  readonly mode: Exclude<RecheckMode, "none">;
  readonly afterSeconds: number;
}

/** In steps: a move or a turn costs one. */
export interface Battery {
  readonly capacity: number;
  /** The steps that filling an empty battery takes. */
  readonly recharge: number;
  readonly reserve: number;
  /** How long a step takes, where charge is spent or gained by the clock. */
  readonly stepSeconds: number;
  /** The robots' starts unless given. */
  readonly docks?: readonly Cell[];
}

/** What a mission may have beyond the paper's. Each is absent unless it is used. */
export interface MissionFeatures {
  readonly timing?: "continuous";
  /** The map that the user had, as packed rows of `g` for free, `#` for an obstacle and `?` for unknown. */
  readonly prior?: readonly string[];
  /** Cells that robots may cross but need not cover. */
  readonly transit?: readonly CellRun[];
  readonly zoneLeftOutSquareMetres?: number;
  /** What an earlier mission had sensed and covered, as packed rows. */
  readonly inherited?: { readonly mission: string; readonly view: readonly string[] };
  /** Each robot ends where it started. */
  readonly returns?: true;
  readonly recheck?: Recheck;
  /** The robots' speeds beside each other, repeated over the fleet. */
  readonly speeds?: readonly number[];
  readonly battery?: Battery;
}

export interface MissionSettings extends GridSize, MissionFeatures {
  readonly mission: string;
  readonly robots: number;
  readonly model: Model;
  readonly planner: PlannerIdentity;
  readonly seed: number;
  /** The map's file name, as a label only. */
  readonly map?: string;
  readonly frame?: Frame;
  /** Cells that no robot may enter: keep-out areas, and all that lies outside the zone. */
  readonly keepOut?: readonly CellRun[];
}

/** After "blocked" and "off-path" a robot carries on; the other kinds take it out of the mission. */
export interface Fault {
  readonly kind: "blocked" | "off-path" | "stuck" | "drift" | "sensor" | "link";
  readonly message: string;
  /** For "blocked": the cell that the robot could not enter. */
  readonly cell?: Cell;
}

/** What a vehicle measured after `done` moves of a horizon, in metres and radians of the world frame. */
export interface Measurement {
  readonly done: number;
  readonly x: number;
  readonly y: number;
  readonly z?: number;
  readonly yaw: number;
  /** Distances toward the grid's E, N, W and S; null where there was no echo. */
  readonly ranges?: readonly (number | null)[];
}

/** The change in a robot's local view: where it has been and what it has sensed since its last report. */
export interface LocalView {
  readonly pose: Pose;
  readonly covered: readonly Cell[];
  readonly free: readonly Cell[];
  readonly obstacles: readonly Cell[];
  readonly measured?: readonly Measurement[];
  /** The share of a full battery that is left, if the robot measures it. */
  readonly charge?: number;
}

export type Outcome = "complete" | "partial" | "aborted";

export interface MissionStarted extends MissionSettings {
  readonly type: "mission-started";
  readonly format: number;
}

/** A coordinator took over an unfinished mission. Storing this fences off the one before it. */
export interface CoordinatorStarted {
  readonly type: "coordinator-started";
  /** The revision of the planner from here on, if it is another than before. */
  readonly revision?: number;
}

// In the events below, `horizon` is the horizon that is being gathered and planned.

/** A robot came, or came back. Its first view follows. */
export interface RobotJoined {
  readonly type: "robot-joined";
  readonly horizon: number;
  readonly robot: number;
  /** Names the one process that may speak for the robot. */
  readonly session: string;
  readonly pose: Pose;
  readonly frame?: Frame;
  /** False for a robot with no sensors, whose views repeat what was believed already. */
  readonly senses?: false;
}

export interface ViewReported extends LocalView {
  readonly type: "view-reported";
  readonly horizon: number;
  readonly robot: number;
  /** How many of its moves in the previous horizon the robot made. */
  readonly done: number;
  readonly fault?: Fault;
}

export interface RobotLost {
  readonly type: "robot-lost";
  readonly horizon: number;
  readonly robot: number;
  /** Where it may stand. These cells are blocked until it joins again. */
  readonly cells: readonly Cell[];
  readonly reason: string;
}

/** Cells that robots found blocked get another try. */
export interface BlocksLifted {
  readonly type: "blocks-lifted";
  readonly horizon: number;
  readonly cells: readonly Cell[];
}

/** The coordinator waits no longer for work that is out of reach, and sends the robots home. */
export interface WaitingEnded {
  readonly type: "waiting-ended";
  readonly horizon: number;
}

/** The time that coordinators have spent on the mission. It is logged only where a rule waits for it. */
export interface ClockAdvanced {
  readonly type: "clock-advanced";
  readonly horizon: number;
  readonly clockMs: number;
  /**
   * With batteries: for how many steps' time the fleet has just stood still beyond its plans, in a pause, a wait or a
   * hold-up. Negative for the steps that were left of a horizon of charging, when news cut it short.
   */
  readonly idleSteps?: number;
  /** The robots that have only just joined, and so do not pay for those steps. */
  readonly latecomers?: readonly number[];
}

/**
 * Work that the coordinator plans itself, whatever the mission's planner. In a "look", each robot with a path senses
 * again where it stands, and its moves are one halt.
 */
export const errands = ["look", "evacuation", "homing", "docking"] as const;
export type Errand = (typeof errands)[number];

export interface HorizonPlanned extends Plan {
  readonly type: "horizon-planned";
  readonly horizon: number;
  readonly errand?: Errand;
}

/**
 * An operator's word on one robot. A retired robot is stopped and not let in until it is admitted again. A gone one
 * was lost, and blocks no cell any more. Admitting an id past the fleet makes the fleet that large.
 */
export interface FleetChanged {
  readonly type: "robot-retired" | "robot-gone" | "robot-admitted";
  readonly horizon: number;
  readonly robot: number;
}

/** An operator's word on some cells. Reopened cells that were covered need another visit. */
export interface AreaChanged {
  readonly type: "keep-out-added" | "keep-out-lifted" | "area-reopened";
  readonly horizon: number;
  readonly cells: readonly CellRun[];
}

export interface OperatorCommanded {
  readonly type: "mission-paused" | "mission-resumed";
  readonly horizon: number;
}

export interface MissionEnded {
  readonly type: "mission-ended";
  readonly status: Outcome;
  readonly reason?: string;
  /** The goals that nobody covered. */
  readonly left: readonly Cell[];
  /** The plan that ended the mission because it was unsafe. No robot was sent it. */
  readonly refusedPlan?: Plan;
}

/** Facts that ride along on a commit and never feed a decision. */
export interface Stamps {
  /** Milliseconds since 1970. */
  readonly at?: number;
  readonly planningMs?: number;
  /** Messages refused since the last commit, by reason. */
  readonly refused?: Readonly<Record<string, number>>;
}

/** Closes a batch. Events count only once their commit is stored. */
export interface Committed extends Stamps {
  readonly type: "committed";
  /** Two letters for each line of the batch, which locate a changed line. */
  readonly checks: string;
  readonly hash: string;
}

export type MissionEvent =
  | MissionStarted
  | CoordinatorStarted
  | RobotJoined
  | ViewReported
  | RobotLost
  | BlocksLifted
  | WaitingEnded
  | ClockAdvanced
  | HorizonPlanned
  | FleetChanged
  | AreaChanged
  | OperatorCommanded
  | MissionEnded
  | Committed;

/** An event as stored: numbered from 1, without gaps. */
export type LoggedEvent = MissionEvent & { readonly seq: number };

/** The events up to and including a commit. It holds at most one plan, after that plan's inputs. */
export type Batch = readonly LoggedEvent[];

/** A log, from any source, batch by batch. */
export type Batches = Iterable<Batch> | AsyncIterable<Batch>;
