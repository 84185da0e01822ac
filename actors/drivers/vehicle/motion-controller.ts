import { DriverFault } from "../driver.ts";
import type { Body } from "./body.ts";
import { type ControlLoop, tickSeconds } from "./control-loop.ts";
import type { Perception } from "./perception.ts";
import type { Tuning } from "./settings.ts";
import { standstillTest } from "./standstill.ts";
import { distanceBetween, distanceToSegment, formatMetres, seenFrom, type WorldPose } from "./world-pose.ts";

/** A vehicle has come to rest if it has moved less than half its tolerances in so many beats. */
const restBeats = 4;
/** A Create 3 reverses at most 0.15 m, and only over ground that it has just crossed. */
const longestReverseMetres = 0.1;

export interface Leg {
  readonly from: WorldPose;
  readonly goal: WorldPose;
  /** The direction of travel, to be watched all the way. A turn on the spot has none. */
  readonly lane?: number;
  /** Only its yaw counts: an error in its place is left to the next leg. */
  readonly isTurn?: boolean;
}

/** Lets a leg run on into the next. */
export interface Guide {
  /** The furthest point that the vehicle has been steered to. */
  readonly furthest: WorldPose;
  /** The point to steer to now: the leg's goal, or one past it on the same line. */
  aim(here: WorldPose): WorldPose;
  mayHandOver(here: WorldPose): boolean;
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

  /** The vehicle has been told to stop, unless it is "passing". */
  async travel(leg: Leg, guide?: Guide): Promise<"arrived" | "passing" | "blocked"> {
    const { toleranceMetres, stuckSeconds, lostSeconds } = this.#tuning;
    const start = await this.#perception.locate();
    let [nearest, idleSeconds, blindSeconds] = [Number.POSITIVE_INFINITY, 0, 0];
    const trail: WorldPose[] = [];
    for (; ; await this.#loop.tick()) {
      const here = await this.#perception.locate();
      // `close` may have come since the last beat, and nothing may steer after it.
      this.#loop.throwIfCancelled();
      this.requireOnCourse(here, leg.from, guide?.furthest ?? leg.goal);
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
      const goal = leg.isTurn ? { ...here, yaw: leg.goal.yaw } : leg.goal;
      const aim = guide?.aim(here) ?? goal;
      this.#body.steer(aim, here);
      if (guide?.mayHandOver(here)) return "passing";
      const earlier = trail.push(here) > restBeats ? trail.shift() : undefined;
      const isGoingOn = distanceBetween(aim, goal) > toleranceMetres;
      if (this.#hasArrived(here, goal) && !isGoingOn && earlier && this.#isCreeping(earlier, here)) break;
      const remaining = this.#separation(here, goal);
      if (remaining < nearest - toleranceMetres / 2) [nearest, idleSeconds] = [remaining, 0];
      else idleSeconds += tickSeconds;
      if (idleSeconds > stuckSeconds) throw this.#stuck(start, here, leg.goal);
    }
    this.#body.rest();
    return "arrived";
  }

  /** Brings a vehicle from anywhere in its cell to `goal`, the centre. */
  async centre(goal: WorldPose): Promise<void> {
    const from = await this.#perception.locate();
    if (this.#body.flies) await this.travel({ from, goal });
    else if (distanceBetween(from, goal) <= this.#tuning.toleranceMetres)
      await this.travel({ from, goal, isTurn: true });
    else await this.#driveNoseFirst({ from, goal }, Math.atan2(goal.y - from.y, goal.x - from.x));
  }

  /** Goes back along a leg that was blocked, and says whether the way was free. */
  async retreat(leg: Leg & { readonly lane: number }): Promise<boolean> {
    const isStill = standstillTest(this.#body.pose, this.#tuning, this.#loop.clock.now());
    await this.#loop.until(() => {
      this.#body.brake();
      return isStill();
    }, this.#tuning.lostSeconds);
    const isNear = distanceBetween(await this.#perception.locate(), leg.goal) <= longestReverseMetres;
    if (this.#body.flies || isNear) return (await this.travel(leg)) === "arrived";
    return this.#driveNoseFirst(leg, leg.lane);
  }

  async #driveNoseFirst(leg: Leg, yaw: number): Promise<boolean> {
    const [from, goal] = [leg.from, { ...leg.goal, yaw }];
    await this.travel({ from, goal, isTurn: true });
    if ((await this.travel({ ...leg, goal })) === "blocked") return false;
    await this.travel({ from, goal: leg.goal, isTurn: true });
    return true;
  }

  #isCreeping(earlier: WorldPose, here: WorldPose): boolean {
    const { x, y, yaw } = seenFrom(earlier, here);
    return Math.hypot(x, y) <= this.#tuning.toleranceMetres / 2 && Math.abs(yaw) <= this.#tuning.toleranceRadians / 2;
  }

  #hasArrived(here: WorldPose, goal: WorldPose): boolean {
    const error = seenFrom(goal, here);
    // Wheels cannot mend an error to the side; the next leg steers it out.
    const metres = this.#body.flies ? Math.hypot(error.x, error.y) : Math.abs(error.x);
    return metres <= this.#tuning.toleranceMetres && Math.abs(error.yaw) <= this.#tuning.toleranceRadians;
  }

  requireOnCourse(here: WorldPose, from: WorldPose, to: WorldPose): void {
    const stray = distanceToSegment(here, from, to);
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
