import type { Cell, Pose } from "../grid.ts";
import type { Model } from "../motion.ts";
import type { View } from "../view.ts";

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

export interface PlanningRobot {
  readonly id: number;
  readonly pose: Pose;
  /** The moves left of its last path. Empty for a participant, and always for a planner that keeps no paths. */
  readonly remaining: string;
  /** The goal that its last path named. It is reserved while `remaining` is not empty. */
  readonly goal: Cell | null;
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
  /** The `memo` of the previous plan; absent at the start and after a fault. */
  readonly memo?: Json;
}

export interface PlannedPath {
  readonly robot: number;
  /** A letter for each step, with a start offset as leading halts. */
  readonly moves: string;
  readonly goal: Cell | null;
}

export interface Plan {
  /** The steps to take before planning again; 0 when no robot can get to any goal. */
  readonly length: number;
  /** New paths, by ascending robot. Any other robot follows its remaining path, or halts. */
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
  plan(request: PlanRequest): Plan;
  explain?(request: PlanRequest): Explanation;
}
