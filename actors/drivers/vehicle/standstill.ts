import type { SensorStream } from "./sensor-stream.ts";
import type { Tuning } from "./settings.ts";
import { distanceBetween, type WorldPose, wrapAngle } from "./world-pose.ts";

/** Long enough for the slowest creep to show. */
const stillSeconds = 0.5;

/** Returns a test, to be made at every beat, of whether poses measured after `since` show a vehicle at rest. */
export function standstillTest(poses: SensorStream<WorldPose>, tuning: Tuning, since: number): () => boolean {
  let anchor: { readonly pose: WorldPose; readonly at: number } | undefined;
  return () => {
    const pose = poses.within(tuning.staleSeconds);
    if (!pose || poses.measuredAt <= since) return false;
    const hasMoved =
      !anchor ||
      distanceBetween(anchor.pose, pose) > tuning.toleranceMetres / 4 ||
      Math.abs(wrapAngle(anchor.pose.yaw - pose.yaw)) > tuning.toleranceRadians / 2;
    if (!anchor || hasMoved) anchor = { pose, at: poses.measuredAt };
    return poses.measuredAt - anchor.at >= stillSeconds;
  };
}
