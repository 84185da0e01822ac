import type { Pose } from "../../../src/grid.ts";
import { halt, poseAfter } from "../../../src/motion.ts";
import type { Horizon, Recording } from "./recording.ts";

/** What a robot does in one step. */
export const activities = ["moving", "waiting", "idle", "stopped", "lost", "absent"] as const;
export type Activity = (typeof activities)[number];

/** The moves that a robot made in a horizon, as far as the log tells. Until it reports, they are those of its plan. */
export function movesMade(recording: Recording, horizon: Horizon, robot: number): string {
  if (!horizon.plan) return "";
  const { following } = horizon.planned.robots[robot];
  const next = recording.next(horizon);
  if (following === "" || !next) return following;
  const done = next.reports.get(robot)?.done ?? (next.gathered.robots[robot].presence === "lost" ? 0 : undefined);
  return done === undefined || done === following.length ? following : following.slice(0, done);
}

/** Where a robot stands as a horizon begins. One that has yet to report is taken to have followed its plan. */
export function startPose(horizon: Horizon, robot: number): Pose {
  const { pose, following } = horizon.gathered.robots[robot];
  return poseAfter(pose, following);
}

export function poseAt(recording: Recording, horizon: Horizon, robot: number, step: number): Pose {
  return poseAfter(startPose(horizon, robot), movesMade(recording, horizon, robot).slice(0, step));
}

export function activityAt(recording: Recording, horizon: Horizon, robot: number, step: number): Activity {
  const { presence, following, remaining } = horizon.planned.robots[robot];
  if (presence !== "present") return presence;
  if (!horizon.plan) return "idle";
  const made = movesMade(recording, horizon, robot);
  if (step < made.length) return made[step] === halt ? "waiting" : "moving";
  if (made.length < following.length) return "stopped";
  return remaining ? "waiting" : "idle";
}
