import { type Frame, toCells } from "../../../src/frame.ts";
import { cellOf, formatCell, type GridSize, headings, isInside, type Pose, stepX, stepY } from "../../../src/grid.ts";
import type { Observation } from "../../../src/mission/sensing.ts";
import { type Driver, DriverFault, type LookRequest } from "../driver.ts";
import type { Body } from "./body.ts";
import { ControlLoop, tickSeconds } from "./control-loop.ts";
import { MotionController } from "./motion-controller.ts";
import { type DatedLaneCheck, Perception } from "./perception.ts";
import type { Tuning } from "./settings.ts";
import {
  distanceBetween,
  formatMetres,
  nearestSide,
  quarterTurn,
  seenFrom,
  type WorldPose,
  worldPoseOf,
} from "./world-pose.ts";

const sideNames = ["east", "north", "west", "south"];
/** Of a cell. Further from the centre than this, it is unclear which cell a vehicle was meant to start on. */
const furthestStart = 0.4;
/** What the log takes of a fault's message. */
const messageLength = 500;

/** Turns the moves of a grid into the motion of a body, and its measurements into cells. */
export class VehicleDriver implements Driver {
  readonly frame: Frame;
  readonly #body: Body;
  readonly #tuning: Tuning;
  readonly #loop: ControlLoop;
  readonly #perception: Perception;
  readonly #motion: MotionController;
  #size: GridSize = { width: 0, height: 0 };
  /** The cell that it rests on, and the way that its nose really points. */
  #at: Pose | undefined;
  #closing: Promise<void> | undefined;

  constructor(body: Body, tuning: Tuning, loop: ControlLoop) {
    this.frame = tuning.frame;
    this.#body = body;
    this.#tuning = tuning;
    this.#loop = loop;
    this.#perception = new Perception(body, tuning, loop);
    this.#motion = new MotionController(body, this.#perception, tuning, loop);
  }

  look(request: LookRequest): Promise<Observation> {
    return this.#stoppingOnFault(async () => {
      this.#at ??= await this.#getReady(request);
      return this.#observe(this.#at);
    });
  }

  move(move: string, target: Pose): Promise<Observation> {
    return this.#stoppingOnFault(async () => {
      const at = this.#at;
      if (!at) throw new DriverFault("link", "a vehicle must look before it moves");
      if (!(this.#body.flies ? "ENWS" : "FLR").includes(move)) {
        const model = this.#body.flies ? "quadcopter" : "turtlebot";
        throw new DriverFault("stuck", `this vehicle has no move ${move}; the mission needs --model ${model}`);
      }
      const next = this.#body.flies ? { ...target, heading: at.heading } : target;
      const [from, goal] = [this.#worldPoseOf(at), this.#worldPoseOf(next)];
      if (move === "L" || move === "R") await this.#motion.travel({ from, goal });
      else await this.#cross(at, next);
      this.#at = next;
      return this.#observe(next);
    });
  }

  close(): Promise<void> {
    this.#loop.cancel();
    const loop = new ControlLoop(this.#loop.clock);
    this.#closing ??= this.#body.halt(loop).then(() => this.#body.release(loop));
    return this.#closing;
  }

  async #stoppingOnFault(work: () => Promise<Observation>): Promise<Observation> {
    this.#loop.throwIfCancelled();
    try {
      return await work();
    } catch (error) {
      const isAtRest = error instanceof DriverFault && error.kind === "blocked";
      if (!this.#closing && !isAtRest) this.#body.brake();
      if (!(error instanceof DriverFault)) throw error;
      const last = this.#body.pose.value;
      throw new DriverFault(error.kind, error.message.slice(0, messageLength), last && rounded(last));
    }
  }

  async #getReady(request: LookRequest): Promise<Pose> {
    this.#size = request.size;
    await this.#body.connect(request);
    await this.#perception.awaitStreams();
    // Before the launch, so that a copter with a wrong frame or a silent sensor stays on the ground.
    const at = this.#startingPose(await this.#perception.locate());
    await this.#body.launch(async () => this.#startingPose(await this.#perception.locate()));
    const from = await this.#perception.locate();
    const goal = this.#worldPoseOf(at);
    if (!this.#body.flies && distanceBetween(from, goal) > this.#tuning.toleranceMetres) {
      const yaw = Math.atan2(goal.y - from.y, goal.x - from.x);
      await this.#motion.travel({ from, goal: { ...from, yaw } });
      await this.#motion.travel({ from, goal: { ...goal, yaw } });
    }
    await this.#motion.travel({ from, goal });
    return at;
  }

  #startingPose(here: WorldPose): Pose {
    const exact = toCells(this.frame, this.#size, here);
    const [x, y] = [Math.floor(exact.x + 0.5), Math.floor(exact.y + 0.5)];
    const place = `it stands at x ${formatMetres(here.x)}, y ${formatMetres(here.y)}`;
    if (!isInside(this.#size, x, y)) {
      const grid = `${this.#size.width}×${this.#size.height} grid`;
      throw new DriverFault("drift", `${place}, outside the ${grid}; check frame, start and the mission's --size`);
    }
    if (Math.max(Math.abs(exact.x - x), Math.abs(exact.y - y)) > furthestStart) {
      throw new DriverFault("drift", `${place}, on the edge of cell ${formatCell([x, y])}; put it nearer the centre`);
    }
    return { x, y, heading: headings[nearestSide(this.frame, here.yaw)] };
  }

  async #cross(at: Pose, next: Pose): Promise<void> {
    const [from, goal] = [this.#worldPoseOf(at), this.#worldPoseOf(next)];
    const side = stepX.findIndex((east, index) => at.x + east === next.x && at.y + stepY[index] === next.y);
    const cell = formatCell(cellOf(next));
    if (side < 0) throw new DriverFault("drift", `${cell} is not next to its cell, ${formatCell(cellOf(at))}`);
    const [{ verdict }] = await this.#sense(at, [side]);
    if (verdict === "blocked") throw new DriverFault("blocked", `something is in cell ${cell}`);
    const lane = this.frame.yaw + side * quarterTurn;
    if ((await this.#motion.travel({ from, goal, lane })) === "arrived") return;
    if ((await this.#motion.travel({ from: goal, goal: from, lane: lane + Math.PI })) === "blocked") {
      throw new DriverFault("stuck", `something came into cell ${cell}, and the way back is blocked too`);
    }
    throw new DriverFault("blocked", `something came into cell ${cell}, so it went back`);
  }

  async #observe(at: Pose): Promise<Observation> {
    const sides = [0, 1, 2, 3];
    const checks = await this.#sense(at, sides);
    const here = await this.#perception.locate();
    const ranges = checks.map(({ echo }, side) =>
      echo === undefined ? null : toThousandths(echo - seenFrom(this.#neighbour(at, side), here).x),
    );
    return {
      pose: this.#body.flies ? { ...at, heading: "E" } : at,
      free: sides.map((side) => this.#hasNeighbour(at, side) && checks[side].verdict === "clear"),
      measured: { ...rounded(here), ranges },
    };
  }

  /**
   * Judges `sides` from readings taken after this call. An obstacle must show in two of them, since one stray echo
   * would take a cell out of the mission. A side beyond the grid's edge may stay unknown.
   */
  async #sense(at: Pose, sides: readonly number[]): Promise<DatedLaneCheck[]> {
    const since = this.#loop.clock.now();
    const centre = this.#worldPoseOf(at);
    const decided = new Map<number, DatedLaneCheck>();
    const firstEchoAt = new Map<number, number>();
    for (let waited = 0; ; waited += tickSeconds) {
      await this.#loop.tick();
      const here = await this.#perception.locate();
      if (this.#body.pose.measuredAt <= since) continue;
      this.#motion.requireOnCourse(here, { from: centre, goal: centre });
      const checks = sides.map((side) => {
        const check = decided.get(side) ?? this.#perception.checkLane(this.#neighbour(at, side), here);
        if (check.measuredAt <= since || check.verdict === "unknown") return check;
        if (!firstEchoAt.has(side)) firstEchoAt.set(side, check.measuredAt);
        if (check.verdict === "clear" || firstEchoAt.get(side) !== check.measuredAt) decided.set(side, check);
        return check;
      });
      const open = sides.findIndex((side) => !decided.has(side) && this.#hasNeighbour(at, side));
      if (open < 0) return checks;
      if (waited < this.#tuning.lostSeconds) continue;
      const check = checks[open];
      const cause = check.verdict === "unknown" ? check.cause : "its readings come too seldom";
      throw this.#perception.missingDataFault(
        `cannot see ${sideNames[sides[open]]} of ${formatCell(cellOf(at))}: ${cause}`,
      );
    }
  }

  #hasNeighbour(at: Pose, side: number): boolean {
    return isInside(this.#size, at.x + stepX[side], at.y + stepY[side]);
  }

  /** The end of the lane into the cell on that side. */
  #neighbour(at: Pose, side: number): WorldPose {
    return this.#worldPoseOf({ x: at.x + stepX[side], y: at.y + stepY[side], heading: headings[side] });
  }

  #worldPoseOf(pose: Pose): WorldPose {
    return worldPoseOf(this.frame, this.#size, pose);
  }
}

function toThousandths(value: number): number {
  return Math.round(value * 1000) / 1000 + 0;
}

function rounded({ x, y, z, yaw }: WorldPose): WorldPose {
  const height = z === undefined ? {} : { z: toThousandths(z) };
  return { x: toThousandths(x), y: toThousandths(y), ...height, yaw: toThousandths(yaw) };
}
