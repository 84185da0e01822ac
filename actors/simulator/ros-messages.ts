import type { WorldPose } from "../drivers/vehicle/world-pose.ts";
import type { Scanner } from "./turtlebot-kinds.ts";

// The messages of a simulated TurtleBot, as their definitions have them.

/** The robots' clocks are far from the driver's, as real ones may be. */
const epochSeconds = 1_500_000_000;

export const sonar = { fieldOfView: 0.26, minimum: 0.02, maximum: 4 };

export function header(ros: 1 | 2, seconds: number, frame: string): object {
  const [whole, nanoseconds] = [epochSeconds + Math.floor(seconds), Math.floor((seconds % 1) * 1e9)];
  return ros === 1
    ? { seq: Math.round(seconds * 100), stamp: { secs: whole, nsecs: nanoseconds }, frame_id: frame }
    : { stamp: { sec: whole, nanosec: nanoseconds }, frame_id: frame };
}

function poseOf({ x, y, yaw }: WorldPose): { position: object; orientation: object } {
  return { position: { x, y, z: 0 }, orientation: { x: 0, y: 0, z: Math.sin(yaw / 2), w: Math.cos(yaw / 2) } };
}

const covariance = new Array(36).fill(0);

export function odometry(header: object, pose: WorldPose, ahead: number, turn: number): object {
  const twist = { linear: { x: ahead, y: 0, z: 0 }, angular: { x: 0, y: 0, z: turn } };
  return {
    header,
    child_frame_id: "base_link",
    pose: { pose: poseOf(pose), covariance },
    twist: { twist, covariance },
  };
}

export function poseStamped(header: object, pose: WorldPose): object {
  return { header, pose: poseOf(pose) };
}

export function transformStamped(header: object, pose: WorldPose, child = "base_link"): object {
  const { position: translation, orientation: rotation } = poseOf(pose);
  return { header, child_frame_id: child, transform: { translation, rotation } };
}

export function laserScan(header: object, scanner: Scanner, ranges: readonly number[]): object {
  const { firstAngle, limits, claimedLimits: [minimum, maximum] = limits } = scanner;
  const step = (2 * Math.PI) / ranges.length;
  return {
    header,
    angle_min: firstAngle,
    angle_max: firstAngle + step * (ranges.length - 1),
    angle_increment: step,
    time_increment: 0,
    scan_time: 0.2,
    range_min: minimum,
    range_max: maximum,
    ranges,
    intensities: [],
  };
}

export function batteryState(header: object, percentage: number): object {
  return { header, voltage: 12, percentage, present: true };
}

export function range(header: object, metres: number): object {
  const { fieldOfView, minimum, maximum } = sonar;
  return {
    header,
    radiation_type: 0,
    field_of_view: fieldOfView,
    min_range: minimum,
    max_range: maximum,
    range: metres,
  };
}
