import type { Frame } from "../frame.ts";
import type { Cell, GridSize, Pose } from "../grid.ts";
import type { Model } from "../motion.ts";
import type { Plan, PlannerIdentity } from "../planners/planner.ts";

/** The version of the log format that this release writes. */
export const logFormat = 1;

/** `length` cells of one row, eastward from (x, y). */
export type CellRun = readonly [x: number, y: number, length: number];

export interface MissionSettings extends GridSize {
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
}

export type Outcome = "complete" | "partial" | "aborted";

export interface MissionStarted extends MissionSettings {
  readonly type: "mission-started";
  readonly format: number;
}

/** A coordinator took over an unfinished mission. Storing this fences off the one before it. */
export interface CoordinatorStarted {
  readonly type: "coordinator-started";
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

export interface HorizonPlanned extends Plan {
  readonly type: "horizon-planned";
  readonly horizon: number;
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
  | HorizonPlanned
  | OperatorCommanded
  | MissionEnded
  | Committed;

/** An event as stored: numbered from 1, without gaps. */
export type LoggedEvent = MissionEvent & { readonly seq: number };

/** The events up to and including a commit. It holds at most one plan, after that plan's inputs. */
export type Batch = readonly LoggedEvent[];

/** A log, from any source, batch by batch. */
export type Batches = Iterable<Batch> | AsyncIterable<Batch>;
