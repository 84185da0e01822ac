import type { Cell, Pose } from "../grid.ts";
import type { Model } from "../motion.ts";
import type { View } from "../view.ts";

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** In lockstep the whole fleet ends a horizon before the next is planned. In continuous timing no robot waits for that. */
export const timings = ["lockstep", "continuous"] as const;
export type Timing = (typeof timings)[number];

/** What a robot with a battery is about. On an outing it follows a trip that is planned out and back. */
export const duties = ["work", "recharge", "outing"] as const;
export type Duty = (typeof duties)[number];

/** In the steps that the robot's charge buys, by what it has been seen to use. */
export interface RobotBattery {
  /** Above the reserve. For a robot that is underway, as it was when it set off. */
  readonly spendable: number;
  readonly full: number;
  readonly reserve: number;
  /** At a dock. */
  readonly gainPerStep: number;
  readonly duty: Duty;
  readonly wayBack: string | null;
  /** For a robot that is underway: the steps until it should have arrived. */
  readonly dueInSteps?: number;
  /** It measures its charge, and has not reported what it has gained at its dock. */
  readonly isUnconfirmed?: true;
}

export interface FleetBatteries {
  readonly docks: readonly Cell[];
  /** The steps since the mission last got anywhere. */
  readonly idleSteps: number;
  /** What robots have reported, without the prior and without what is blocked for now. */
  readonly sensed: View;
  readonly hasPrior: boolean;
}

export interface PlanningRobot {
  readonly id: number;
  readonly pose: Pose;
  /** The moves left of its last path. Empty for a participant, and always for a planner that keeps no paths. */
  readonly remaining: string;
  /** The goal that its last path named. It is reserved while `remaining` is not empty. */
  readonly goal: Cell | null;
  /**
   * In continuous timing, the moves that it is making from `pose`. It holds every cell along them until it reports,
   * and takes no new moves. Absent for a robot that stands still, which holds its own cell.
   */
  readonly underway?: string;
  /** What is left of the last `route` that it was given, from `pose`. */
  readonly route?: string;
  /** The last `note` that it was given. */
  readonly note?: string;
  /** Its speed as a share of the highest, if the mission names speeds. */
  readonly speed?: number;
  /** Where it started, if the mission ends with each robot back there. */
  readonly home?: Cell;
  readonly battery?: RobotBattery;
}

/** Everything that a planner may know. */
export interface PlanRequest {
  readonly horizon: number;
  readonly seed: number;
  readonly model: Model;
  /** Cells that are blocked for now read as obstacles, so some goals may be out of reach. */
  readonly view: View;
  /** The robots that are present, by ascending id. Ids have gaps while robots are lost. */
  readonly robots: readonly PlanningRobot[];
  /** Absent in lockstep. */
  readonly timing?: "continuous";
  /** Only for a planner that `handlesBatteries`. */
  readonly batteries?: FleetBatteries;
  /** The `memo` of the previous plan; absent at the start, after a fault and after an operator's change. */
  readonly memo?: Json;
}

export interface PlannedPath {
  readonly robot: number;
  /** A letter for each step, with a start offset as leading halts. */
  readonly moves: string;
  readonly goal: Cell | null;
  /**
   * Where the robot means to go, as a compass letter for each cell from its `pose`, these moves included. It replaces
   * the route before. Each cell that the robot then reports along it is taken off, so a long tour is logged once. A
   * robot that leaves its route or is lost has none. It reserves nothing.
   */
  readonly route?: string;
  /** Replaces what the planner keeps about this robot. Unlike the memo, it is logged only when it changes. */
  readonly note?: string;
  /** With batteries, each only when it changes. */
  readonly duty?: Duty;
  /**
   * The moves that would take the robot to a dock, packed as in `12EN30H`; `null` if none are known. They begin when
   * all moves ordered so far have been made.
   */
  readonly wayBack?: string | null;
  /** Its moves are one halt, in which it senses again and reports. */
  readonly looks?: true;
}

export interface Plan {
  /**
   * The steps to take before planning again; 0 when no robot can get to any goal. In continuous timing it is the
   * length of the longest new path, and 0, which is not logged, when no robot should set off now.
   */
  readonly length: number;
  /**
   * New paths, by ascending robot. Any other robot follows its remaining path, or halts. In continuous timing a path
   * has no halts and enters no cell that another robot holds or gets, and one with no moves only sets a goal, route or note.
   */
  readonly paths: readonly PlannedPath[];
  /** What the planner wants back in the next request. It is stored in the log, so keep it small. */
  readonly memo?: Json;
}

/** A plan's reasons in plain sentences. */
export interface Explanation {
  readonly summary: readonly string[];
  readonly robots: readonly { readonly robot: number; readonly reasons: readonly string[] }[];
}

/** What the log records of a planner. `verify` holds the planner to the two promises. */
export interface PlannerIdentity {
  readonly name: string;
  /** Raised whenever the same request may get another plan. */
  readonly revision: number;
  /** Moves beyond the horizon are kept, unchanged, and their goal is reserved. Otherwise they are dropped. */
  readonly keepsPaths: boolean;
  /** In each horizon at least one robot gets to the goal of its path. */
  readonly reachesGoals: boolean;
}

/** The same request must always get the same plan, whatever was planned before: replay depends on it. */
export interface Planner extends PlannerIdentity {
  /** The timings that it can plan for; lockstep alone unless given. */
  readonly timings?: readonly Timing[];
  /** Set by `withBatteries`. */
  readonly handlesBatteries?: boolean;
  plan(request: PlanRequest): Plan;
  explain?(request: PlanRequest): Explanation;
}
