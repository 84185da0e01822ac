import { clamp, seenFrom, type WorldPose, wrapAngle } from "../vehicle/world-pose.ts";
import type { RosbridgeSettings } from "./settings.ts";

export interface WheelSpeeds {
  /** Metres a second. */
  readonly ahead: number;
  /** Radians a second, counter-clockwise. */
  readonly turn: number;
}

/** Speed for each unit of error. Low enough to stay calm with half a second of lag in the loop. */
const gains = { ahead: 1.1, turn: 1.3 };
/** Below these, friction holds a small robot. */
const slowest = { ahead: 0.02, turn: 0.06 };
/** With its nose further off than this, the robot turns on the spot first. */
const drivingRadians = 0.35;
/** The steepest angle at which it steers back onto its line. */
const approachRadians = 0.3;

/** Brings a two-wheeled robot along the line through `goal`, ahead or in reverse, and then squares it up. */
export function steerWheels(goal: WorldPose, here: WorldPose, settings: RosbridgeSettings): WheelSpeeds {
  const { toleranceMetres, toleranceRadians, frame } = settings.tuning;
  const error = seenFrom(goal, here);
  const isThere = Math.abs(error.x) <= toleranceMetres / 2;
  const direction = -Math.sign(error.x);
  // The last stretch is driven straight, so that the robot does not arrive askew.
  const isNear = Math.abs(error.x) < 2 * toleranceMetres;
  const approach = isNear ? 0 : clamp((-direction * error.y) / (0.6 * frame.cellMetres), approachRadians);
  const askew = wrapAngle(approach - error.yaw);
  const turn = clamp(gains.turn * askew, settings.radiansPerSecond);
  if (isThere && Math.abs(askew) <= toleranceRadians / 2) return { ahead: 0, turn: 0 };
  if (isThere || Math.abs(askew) > drivingRadians) return { ahead: 0, turn: atLeast(turn, slowest.turn) };
  return { ahead: clamp(atLeast(-gains.ahead * error.x, slowest.ahead), settings.metresPerSecond), turn };
}

function atLeast(value: number, size: number): number {
  return Math.sign(value) * Math.max(Math.abs(value), size);
}
