import type { Point } from "../../../src/frame.ts";
import { type Cell, headings, type Pose } from "../../../src/grid.ts";
import { applyMove, poseAfter, posesAlong } from "../../../src/motion.ts";
import { robotIn } from "./horizon.ts";
import { type Instant, legOf } from "./instant.ts";
import { type Activity, activityOn, endOf, progressOf } from "./legs.ts";

/** Where a robot is, part of the way through a move or a turn. */
export interface Placement extends Point {
  readonly robot: number;
  /** In radians, counter-clockwise from east. */
  readonly angle: number;
  readonly activity: Activity;
  /** The rest of the path that it was sent. */
  readonly ahead: readonly Pose[];
  readonly waitsFor?: number;
}

export function placementOf(instant: Instant, robot: number): Placement {
  const { time, horizon } = instant;
  const leg = legOf(instant, robot);
  const progress = progressOf(leg, time);
  const done = Math.floor(progress);
  const from = poseAfter(leg.from, leg.moves.slice(0, done));
  const to = done < leg.made ? applyMove(from, leg.moves[done]) : from;
  const part = progress - done;
  const facing = headings.indexOf(from.heading);
  const turn = ((headings.indexOf(to.heading) - facing + 5) % 4) - 1;
  const isCurrent = leg.horizon === horizon.number || time < endOf(leg);
  return {
    robot,
    x: from.x + (to.x - from.x) * part,
    y: from.y + (to.y - from.y) * part,
    angle: ((facing + turn * part) * Math.PI) / 2,
    activity: activityOn(leg, time),
    ahead: isCurrent ? posesAlong(from, leg.moves.slice(done)).slice(1) : [],
    waitsFor: done < leg.made ? undefined : leg.waitsFor,
  };
}

/** The robots that are in the mission. */
export function placementsOf(instant: Instant): Placement[] {
  const all = instant.recording.tracks.legs.map((_, robot) => placementOf(instant, robot));
  return all.filter(({ activity }) => activity !== "absent");
}

/** Where a robot means to go beyond the path that it was sent, for at most `cells` cells of a route. */
export function laterPathOf({ planned }: Instant, robot: number, cells = Infinity): Pose[] {
  const { pose, following, remaining, route } = robotIn(planned, robot);
  if (remaining) return posesAlong(poseAfter(pose, following), remaining);
  return route ? posesAlong(pose, route.slice(0, cells)) : [];
}

export function goalOf({ planned }: Instant, robot: number): Cell | null {
  const { following, remaining, route, goal, presence } = robotIn(planned, robot);
  if (presence !== "present") return null;
  return following || remaining || route || planned.settings.timing === "continuous" ? goal : null;
}

/** The paths of the plan that was refused in this horizon, if one was. */
export function refusedPathsOf({ horizon, gathered }: Instant): { robot: number; poses: Pose[] }[] {
  return (horizon.refusedPlan?.paths ?? [])
    .filter(({ robot }) => robotIn(gathered, robot).presence !== "absent")
    .map(({ robot, moves }) => ({
      robot,
      // A plan may have been refused for a letter that is no move.
      poses: posesAlong(gathered.robots[robot].pose, moves.replace(/[^HENWSFLR].*/s, "")),
    }));
}
