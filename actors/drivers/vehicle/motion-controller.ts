import { DriverFault } from "../driver.ts";
import type { Body } from "./body.ts";
import { type ControlLoop, tickSeconds } from "./control-loop.ts";
import type { Perception } from "./perception.ts";
import type { Tuning } from "./settings.ts";
import { distanceBetween, distanceToSegment, formatMetres, seenFrom, type WorldPose } from "./world-pose.ts";

/** How long a vehicle must stay within tolerance to have come to rest. */
const settleSeconds = 0.3;

export interface Leg {
  readonly from: WorldPose;
  readonly goal: WorldPose;
  /** The direction of travel, to be watched all the way. A turn on the spot has none. */
  readonly lane?: number;
}

/** Takes a body along one straight leg or through one turn, in a closed loop. */
export class MotionController {
  readonly #body: Body;
  readonly #perception: Perception;
  readonly #tuning: Tuning;
  readonly #loop: ControlLoop;

  constructor(body: Body, perception: Perception, tuning: Tuning, loop: ControlLoop) {
    this.#body = body;
    this.#perception = perception;
    this.#tuning = tuning;
    this.#loop = loop;
  }

  /** Either way the vehicle has been told to stop. */
  async travel(leg: Leg): Promise<"arrived" | "blocked"> {
    const { toleranceMetres, stuckSeconds, lostSeconds } = this.#tuning;
    const start = await this.#perception.locate();
    let [nearest, idleSeconds, blindSeconds, settledSeconds] = [Number.POSITIVE_INFINITY, 0, 0, 0];
    for (; settledSeconds < settleSeconds; await this.#loop.tick()) {
      const here = await this.#perception.locate();
      // `close` may have come since the last beat, and nothing may steer after it.
      this.#loop.throwIfCancelled();
      this.requireOnCourse(here, leg);
      const check =
        leg.lane === undefined ? undefined : this.#perception.checkLane({ ...leg.goal, yaw: leg.lane }, here);
      if (check && check.verdict !== "clear") {
        this.#body.brake();
        if (check.verdict !== "unknown") return "blocked";
        blindSeconds += tickSeconds;
        if (blindSeconds > lostSeconds)
          throw this.#perception.missingDataFault(`cannot see the way ahead: ${check.cause}`);
        continue;
      }
      blindSeconds = 0;
      this.#body.steer(leg.goal, here);
      settledSeconds = this.#hasArrived(here, leg.goal) ? settledSeconds + tickSeconds : 0;
      const remaining = this.#separation(here, leg.goal);
      if (remaining < nearest - toleranceMetres / 2) [nearest, idleSeconds] = [remaining, 0];
      else idleSeconds += tickSeconds;
      if (idleSeconds > stuckSeconds && settledSeconds === 0) throw this.#stuck(start, here, leg.goal);
    }
    this.#body.rest();
    return "arrived";
  }

  #hasArrived(here: WorldPose, goal: WorldPose): boolean {
    const error = seenFrom(goal, here);
    // Wheels cannot mend an error to the side; the next leg steers it out.
    const metres = this.#body.flies ? Math.hypot(error.x, error.y) : Math.abs(error.x);
    return metres <= this.#tuning.toleranceMetres && Math.abs(error.yaw) <= this.#tuning.toleranceRadians;
  }

  requireOnCourse(here: WorldPose, { from, goal }: Leg): void {
    const stray = distanceToSegment(here, from, goal);
    if (stray <= this.#tuning.driftMetres) return;
    const limit = `driftMetres is ${this.#tuning.driftMetres.toFixed(2)}`;
    throw new DriverFault("drift", `it is ${formatMetres(stray)} off course (${limit}); ${this.#body.advice.drift()}`);
  }

  /** Distance and angle as one length, with a radian counted as half a cell. */
  #separation(first: WorldPose, second: WorldPose): number {
    return distanceBetween(first, second) + (Math.abs(seenFrom(first, second).yaw) * this.#tuning.frame.cellMetres) / 2;
  }

  #stuck(start: WorldPose, here: WorldPose, goal: WorldPose): DriverFault {
    const { stuckSeconds, toleranceMetres } = this.#tuning;
    if (this.#separation(start, here) < toleranceMetres) {
      return new DriverFault("stuck", `it did not move in ${stuckSeconds} s; ${this.#body.advice.stuck()}`);
    }
    const gap = `${formatMetres(distanceBetween(here, goal))} and ${Math.abs(seenFrom(goal, here).yaw).toFixed(2)} rad`;
    const causes = "something holds it, its battery is low, or the link lags too much for these tolerances";
    return new DriverFault("stuck", `it is ${gap} from its goal and came no closer in ${stuckSeconds} s; ${causes}`);
  }
}
