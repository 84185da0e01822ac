import type { PlanningRobot } from "../planner.ts";

/** What tells the paper's planners, and their revisions, apart. */
export interface Rules {
  /** A robot keeps its path beyond the horizon, and is no participant until it has arrived. */
  readonly keepsPaths: boolean;
  /** A new path may share cells with a remaining path of at most this many steps. It keeps off a longer one. */
  readonly longestSharedPath: number;
  /** A route is dropped if a robot under way could get to its goal much sooner. */
  readonly dropsLongTrips: boolean;
  readonly search: AtOnce | NearFirst;
}

/** Each horizon assigns trips of any length. */
interface AtOnce {
  /** A seeker searches alone through this many nodes, then with the others. It decides ties, never the cost. */
  readonly nearbyNodes: number;
}

/** Each horizon assigns short trips, and only some assign long ones. */
export interface NearFirst {
  /** The most steps that a short trip has at the start of a mission. */
  readonly leastRange: number;
  /** Up to this many seekers in a part search for long trips one by one. It decides ties, never the cost. */
  readonly fewSeekers: number;
}

/** The paper's text, and revision 1 of `ondemand`. */
export const paperRules: Rules = {
  keepsPaths: true,
  longestSharedPath: Number.POSITIVE_INFINITY,
  dropsLongTrips: false,
  search: { nearbyNodes: 1500 },
};

export const baselineRules: Rules = { ...paperRules, keepsPaths: false };

export const onDemandRules: Rules = {
  keepsPaths: true,
  // Closing short paths as well would cost steps where robots must follow each other, as out of a depot.
  longestSharedPath: 32,
  dropsLongTrips: true,
  search: { leastRange: 12, fewSeekers: 6 },
};

/** Whether new paths keep off the cells that a robot has yet to pass. */
export function closesCells(rules: Rules, robot: PlanningRobot): boolean {
  return robot.remaining.length > rules.longestSharedPath;
}
