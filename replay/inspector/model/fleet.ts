import type { Point } from "../../../src/frame.ts";
import { type Cell, headings, type Pose } from "../../../src/grid.ts";
import { halt, posesAlong } from "../../../src/motion.ts";
import { type Activity, activityAt, movesMade, startPose } from "./motion.ts";
import type { Horizon, Recording } from "./recording.ts";

/** A robot's way through one horizon and beyond. */
export interface Route {
  readonly robot: number;
  /** The start, then the pose after each planned step. Those past the horizon's length are the remaining path. */
  readonly poses: readonly Pose[];
  /** How many of those steps it took. */
  readonly taken: number;
  readonly goal: Cell | null;
}

export interface Placement extends Point {
  readonly route: Route;
  /** In radians, counter-clockwise from east. */
  readonly angle: number;
  readonly activity: Activity;
}

export function routeOf(recording: Recording, horizon: Horizon, robot: number): Route {
  const { following, remaining, goal } = horizon.planned.robots[robot];
  const thisHorizon = horizon.plan ? following : "";
  const moves = remaining ? thisHorizon.padEnd(horizon.length, halt) + remaining : thisHorizon;
  const taken = movesMade(recording, horizon, robot).length;
  return { robot, poses: posesAlong(startPose(horizon, robot), moves), taken, goal: moves ? goal : null };
}

/** The routes of the robots that have joined. */
export function routesOf(recording: Recording, horizon: Horizon): Route[] {
  const joined = horizon.planned.robots.filter(({ presence }) => presence !== "absent");
  return joined.map(({ id }) => routeOf(recording, horizon, id));
}

/** Where a robot is `offset` steps into a horizon, part of the way through a move or a turn. */
export function placementOf(recording: Recording, horizon: Horizon, route: Route, offset: number): Placement {
  const step = Math.floor(offset);
  const [from, to] = [step, step + 1].map((at) => route.poses[Math.min(at, route.taken)]);
  const part = offset - step;
  const facing = headings.indexOf(from.heading);
  const turn = ((headings.indexOf(to.heading) - facing + 5) % 4) - 1;
  return {
    route,
    x: from.x + (to.x - from.x) * part,
    y: from.y + (to.y - from.y) * part,
    angle: ((facing + turn * part) * Math.PI) / 2,
    activity: activityAt(recording, horizon, route.robot, step),
  };
}
