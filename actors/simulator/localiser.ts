import { compose, distanceBetween, seenFrom, type WorldPose, wrapAngle } from "../drivers/vehicle/world-pose.ts";
import type { Noise } from "./vehicle.ts";

/** AMCL's defaults. */
const updateAfter = { metres: 0.25, radians: 0.2 };

/** Like AMCL, it corrects the odometry only after some motion, in jumps, and never exactly. */
export class Localiser {
  isRunning = true;
  #correction: WorldPose = { x: 0, y: 0, yaw: 0 };
  #updatedAt: WorldPose | undefined;
  #error: WorldPose = { x: 0, y: 0, yaw: 0 };

  /** Where the odometry's frame is in the map. */
  correction(truth: WorldPose, odometry: WorldPose, noise: Noise): WorldPose {
    const last = this.#updatedAt;
    const hasMoved =
      !last ||
      distanceBetween(last, odometry) >= updateAfter.metres ||
      Math.abs(wrapAngle(last.yaw - odometry.yaw)) >= updateAfter.radians;
    if (!hasMoved) return this.#correction;
    const { x, y, yaw } = this.#error;
    this.#error = {
      x: 0.7 * x + noise.normal(0.008),
      y: 0.7 * y + noise.normal(0.008),
      yaw: 0.7 * yaw + noise.normal(0.006),
    };
    this.#updatedAt = odometry;
    this.#correction = compose(compose(truth, this.#error), seenFrom(odometry, { x: 0, y: 0, yaw: 0 }));
    return this.#correction;
  }
}
