import { clamp, seenFrom, type WorldPose, wrapAngle } from "../vehicle/world-pose.ts";
import type { RosbridgeSettings } from "./settings.ts";

export interface WheelSpeeds {
  /** Metres a second. */
  readonly ahead: number;
  /** Radians a second, counter-clockwise. */
  readonly turn: number;
}

/** The time that the motors and the control loop add to the link's lag. */
const responseSeconds = 0.2;
/** Speed for each unit of error, times the whole lag. A higher one would overshoot. */
const stiffness = 0.75;
/** Below these, friction holds a small robot. */
const slowest = { ahead: 0.02, turn: 0.06 };
/** With its nose further off than this, the robot turns on the spot first. */
const drivingRadians = 0.35;
/** The steepest angle at which it steers back onto its line. */
const approachRadians = 0.3;

/** Brings a two-wheeled robot along the line through `goal`, ahead or in reverse, and then squares it up. */
export function steerWheels(
  goal: WorldPose,
  here: WorldPose,
  settings: RosbridgeSettings,
  linkSeconds: number,
): WheelSpeeds {
  const lagSeconds = Math.max(linkSeconds, 0.1) + responseSeconds;
  const gain = stiffness / lagSeconds;
  const { toleranceMetres, toleranceRadians, frame } = settings.tuning;
  const error = seenFrom(goal, here);
  const isThere = Math.abs(error.x) <= toleranceMetres / 2;
  const direction = -Math.sign(error.x);
  // The last stretch is driven straight, so that the robot does not arrive askew.
  const isNear = Math.abs(error.x) < 2 * toleranceMetres;
  const approach = isNear ? 0 : clamp((-direction * error.y) / (0.6 * frame.cellMetres), approachRadians);
  const askew = wrapAngle(approach - error.yaw);
  const turn = clamp(gain * askew, settings.radiansPerSecond);
  if (isThere && Math.abs(askew) <= toleranceRadians / 2) return { ahead: 0, turn: 0 };
  if (isThere || Math.abs(askew) > drivingRadians) return { ahead: 0, turn: atLeast(turn, slowest.turn) };
  const fastest = Math.min(
    settings.metresPerSecond,
    stoppableSpeed(Math.abs(error.x), settings.brakingMetresPerSecondSquared, lagSeconds),
  );
  return { ahead: atLeast(clamp(-gain * error.x, fastest), slowest.ahead), turn };
}

/** The speed from which it comes to rest within `metres`, though the order to brake comes late. */
function stoppableSpeed(metres: number, braking: number, lagSeconds: number): number {
  return Math.sqrt((braking * lagSeconds) ** 2 + 2 * braking * metres) - braking * lagSeconds;
}

function atLeast(value: number, size: number): number {
  return Math.sign(value) * Math.max(Math.abs(value), size);
}
