import { awayMark } from "../battery/trips.ts";
import type { Json, Plan, PlannedPath, PlanningRobot, PlanRequest } from "../planner.ts";
import { rolling } from "../rolling/planner.ts";
import { hasTour } from "./baseline.ts";
import { tuning } from "./tuning.ts";

/** A time in which rolling plans, and no robot has a tour. It is the memo of those plans. */
export type Stint = {
  readonly cause: "unknown" | "stalled";
  /** The count of covered cells at which it ends. */
  readonly until: number;
  readonly memo?: Json;
};

export function beginStint({ view, robots, memo }: PlanRequest, cause: Stint["cause"], work: number): Stint {
  const until = view.counts.covered + Math.max(robots.length, Math.ceil(tuning.rollingShare * work));
  return { ...stintIn(memo), cause, until };
}

export function ongoingStint({ view, memo }: PlanRequest): Stint | undefined {
  const stint = stintIn(memo);
  return stint && view.counts.covered < stint.until ? stint : undefined;
}

function stintIn(memo: Json | undefined): Stint | undefined {
  return Number.isSafeInteger((memo as Partial<Stint> | null | undefined)?.until) ? (memo as Stint) : undefined;
}

function isTourNote(robot: PlanningRobot): boolean {
  return hasTour(robot) || (robot.note?.startsWith(awayMark) ?? false);
}

export function requestForRolling(request: PlanRequest, { memo }: Stint): PlanRequest {
  const robots = request.robots.map((robot) =>
    isTourNote(robot) ? { ...robot, route: undefined, note: undefined } : robot,
  );
  return { ...request, robots, memo };
}

/** Rolling's plan, which also takes away the tours that robots still have. */
export function planByRolling(request: PlanRequest, stint: Stint): Plan {
  const { length, paths, memo } = rolling.plan(requestForRolling(request, stint));
  const byRobot = new Map<number, PlannedPath>(paths.map((path) => [path.robot, path]));
  for (const { id } of request.robots.filter(isTourNote))
    byRobot.set(id, { robot: id, moves: "", goal: null, route: "", note: "", ...byRobot.get(id) });
  const { cause, until } = stint;
  return {
    length,
    paths: [...byRobot.values()].sort((one, other) => one.robot - other.robot),
    memo: memo === undefined ? { cause, until } : { cause, until, memo },
  };
}
