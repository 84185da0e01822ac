import { clamp, type WorldPose, wrapAngle } from "../drivers/vehicle/world-pose.ts";
import { type Noise, stepSeconds } from "./vehicle.ts";

export type Flight = Required<WorldPose>;

/** Rates in metres or radians a second. Those that ArduCopter has a parameter for are at its default. */
const limits = { climb: 2.5, descent: 1.5, landing: 0.5, turn: 1, acceleration: 2.5 };
export const defaultMetresPerSecond = 10;
const positionGain = 1;
const speedGain = 3;

/** A copter's motion under its own position controller, in gusts. */
export class Airframe {
  pose: Flight;
  metresPerSecond = defaultMetresPerSecond;
  /** The share of the wanted motion that it makes. */
  thrust = 1;
  #velocity = { x: 0, y: 0 };
  #gust = { x: 0, y: 0 };
  readonly #noise: Noise;

  constructor(pose: Flight, noise: Noise) {
    this.pose = pose;
    this.#noise = noise;
  }

  /** One step toward `target`. A target below the ground means landing. */
  fly(target: Flight): void {
    const { x, y, z, yaw } = this.pose;
    const descent = target.z < 0 && z < 10 ? limits.landing : limits.descent;
    const climb = Math.max(-descent, Math.min(limits.climb, 1.5 * (target.z - z))) * this.thrust;
    const height = Math.max(0, z + climb * stepSeconds);
    if (height === 0) {
      this.#velocity = { x: 0, y: 0 };
      this.pose = { x, y, z: 0, yaw };
      return;
    }
    const distance = Math.hypot(target.x - x, target.y - y);
    // ArduCopter plans its braking, so it does not overshoot a target that it has had in good time.
    const fastest = Math.min(this.metresPerSecond, Math.sqrt(limits.acceleration * distance));
    const gain = (distance > 0 ? Math.min(positionGain, fastest / distance) : 0) * this.thrust;
    for (const axis of ["x", "y"] as const) {
      const wanted = (target[axis] - this.pose[axis]) * gain;
      this.#gust[axis] = 0.98 * this.#gust[axis] + this.#noise.normal(0.02);
      const acceleration = clamp(speedGain * (wanted - this.#velocity[axis]), limits.acceleration) + this.#gust[axis];
      this.#velocity[axis] += acceleration * stepSeconds;
    }
    this.pose = {
      x: x + this.#velocity.x * stepSeconds,
      y: y + this.#velocity.y * stepSeconds,
      z: height,
      yaw: wrapAngle(yaw + clamp(3 * wrapAngle(target.yaw - yaw), limits.turn) * stepSeconds),
    };
  }
}
