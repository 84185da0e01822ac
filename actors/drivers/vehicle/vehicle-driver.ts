import type { Frame } from "../../../src/frame.ts";
import { type Cell, cellOf, formatCell, type Pose, sameCell } from "../../../src/grid.ts";
import type { Observation } from "../../../src/mission/sensing.ts";
import { type Driver, DriverFault, type LookRequest } from "../driver.ts";
import type { Body } from "./body.ts";
import { ControlLoop, tickSeconds } from "./control-loop.ts";
import { GridLayout, poseBeside, sideNames, sides } from "./grid-layout.ts";
import { idleBeatSeconds, idleCheck } from "./idle-watch.ts";
import { MotionController } from "./motion-controller.ts";
import { NeighbourSurvey } from "./neighbour-survey.ts";
import { Passage } from "./passage.ts";
import { Perception } from "./perception.ts";
import type { Tuning } from "./settings.ts";
import { roundedPose, seenFrom, toThousandths } from "./world-pose.ts";

/** What the log takes of a fault's message. */
const messageLength = 500;
/** A move that begins this soon after an observation need not sense again first. */
const freshSeconds = 0.16;

/** Turns the moves of a grid into the motion of a body, and its measurements into cells. */
export class VehicleDriver implements Driver {
  readonly frame: Frame;
  readonly senses: false | undefined;
  readonly landsToCharge: boolean;
  readonly #body: Body;
  readonly #tuning: Tuning;
  readonly #loop: ControlLoop;
  readonly #perception: Perception;
  readonly #motion: MotionController;
  #layout: GridLayout;
  /** Its cell, and the way that its nose really points. */
  #at: Pose | undefined;
  /** The move that it is in, or that it has ended without coming to rest. */
  #passage: Passage | undefined;
  #observed: { readonly survey: NeighbourSurvey; readonly at: number } | undefined;
  #isBusy = false;
  #onIdleFault: ((fault: DriverFault) => void) | undefined;
  #stopWatching = (): void => {};
  #halting: Promise<Cell[] | undefined> | undefined;
  #closing: Promise<void> | undefined;

  constructor(body: Body, tuning: Tuning, loop: ControlLoop) {
    this.frame = tuning.frame;
    this.senses = body.sensors.length > 0 ? undefined : false;
    this.landsToCharge = body.flies;
    this.#body = body;
    this.#tuning = tuning;
    this.#loop = loop;
    this.#layout = new GridLayout(tuning.frame, { width: 0, height: 0 });
    this.#perception = new Perception(body, tuning, loop);
    this.#motion = new MotionController(body, this.#perception, tuning, loop);
  }

  look(request: LookRequest): Promise<Observation> {
    return this.#stoppingOnFault(async () => {
      this.#at ??= await this.#getReady(request);
      return this.#observe(this.#at, await this.#surveyAtRest(this.#at));
    });
  }

  move(move: string, target: Pose, onward: () => string = () => ""): Promise<Observation> {
    return this.#stoppingOnFault(async () => {
      const at = this.#at;
      if (!at) throw new DriverFault("link", "a vehicle must look before it moves");
      if (!(this.#body.flies ? "ENWS" : "FLR").includes(move)) {
        const model = this.#body.flies ? "quadcopter" : "turtlebot";
        throw new DriverFault("stuck", `this vehicle has no move ${move}; the mission needs --model ${model}`);
      }
      const next = this.#body.flies ? { ...target, heading: at.heading } : target;
      const known = this.#freshSurvey();
      const side = "LR".includes(move) ? undefined : await this.#openSide(at, next, known);
      const surroundings = {
        perception: this.#perception,
        layout: this.#layout,
        tuning: this.#tuning,
        clock: this.#loop.clock,
      };
      const passage = new Passage({ move, target: next, side, onward, known }, surroundings, this.#passage);
      this.#passage = passage;
      const [from, goal] = [this.#layout.centreOf(at), this.#layout.centreOf(next)];
      const lane = side === undefined ? undefined : this.#layout.laneEnd(at, side).yaw;
      const outcome = await this.#motion.travel({ from, goal, lane, isTurn: side === undefined }, passage);
      if (outcome === "blocked") {
        const cause = `something came into cell ${formatCell(cellOf(next))}`;
        const isBack = await this.#motion.retreat({
          from: passage.furthest,
          goal: from,
          lane: (lane as number) + Math.PI,
        });
        this.#passage = undefined;
        if (isBack) throw new DriverFault("blocked", `${cause}, so it went back`);
        throw new DriverFault("stuck", `${cause}, and the way back is blocked too`);
      }
      if (outcome === "arrived") this.#passage = undefined;
      this.#at = next;
      // Beams that were still turning give good verdicts but poor ranges.
      const survey = side === undefined && outcome === "arrived" ? undefined : passage.survey;
      return this.#observe(next, survey ?? (await this.#surveyAtRest(next)));
    });
  }

  onIdleFault(listener: (fault: DriverFault) => void): void {
    this.#onIdleFault = listener;
  }

  halt(): Promise<Cell[] | undefined> {
    this.#loop.cancel();
    this.#stopWatching();
    this.#halting ??= this.#body.halt(new ControlLoop(this.#loop.clock)).then((isAtRest) => {
      const here = this.#body.pose.value;
      return isAtRest && here ? this.#layout.cellsUnder(here, this.#tuning.radiusMetres) : undefined;
    });
    return this.#halting;
  }

  close(): Promise<void> {
    this.#closing ??= this.halt().then(() => this.#body.release(new ControlLoop(this.#loop.clock)));
    return this.#closing;
  }

  async #stoppingOnFault(work: () => Promise<Observation>): Promise<Observation> {
    this.#loop.throwIfCancelled();
    this.#isBusy = true;
    try {
      return await work();
    } catch (error) {
      throw this.#stopFor(error);
    } finally {
      this.#isBusy = false;
    }
  }

  /** Brakes, and returns the error with where the vehicle is. */
  #stopFor(error: unknown): unknown {
    const isAtRest = error instanceof DriverFault && error.kind === "blocked";
    if (!this.#halting && !isAtRest) this.#body.brake();
    if (!isAtRest) this.#stopWatching();
    if (!(error instanceof DriverFault)) return error;
    const [last, beyond] = [this.#body.pose.value, this.#passage?.cellsBeyond];
    const message = error.message.slice(0, messageLength);
    return new DriverFault(error.kind, message, last && roundedPose(last), beyond?.length ? beyond : undefined);
  }

  async #getReady(request: LookRequest): Promise<Pose> {
    const layout = new GridLayout(this.frame, request.size);
    this.#layout = layout;
    await this.#body.connect(request);
    await this.#perception.awaitStreams();
    // Before the launch, so that a copter with a wrong frame or a useless sensor stays on the ground.
    const at = layout.startingPose(await this.#perception.locate());
    await this.#body.launch(async () => {
      layout.startingPose(await this.#perception.locate());
      await this.#perception.requireReadings();
    });
    await this.#motion.centre(layout.centreOf(at));
    this.#loop.throwIfCancelled();
    this.#watchWhileIdle();
    return at;
  }

  #watchWhileIdle(): void {
    const check = idleCheck(this.#body, this.#perception, this.#motion, this.#tuning);
    this.#stopWatching = this.#loop.clock.every(idleBeatSeconds, () => {
      if (this.#isBusy || !this.#at) return;
      // It is still moving, and the move that was to follow has not come.
      if (this.#passage) this.#body.brake();
      this.#passage = undefined;
      try {
        if (this.#onIdleFault) check(this.#layout.centreOf(this.#at));
      } catch (error) {
        this.#onIdleFault?.(this.#stopFor(error) as DriverFault);
      }
    });
  }

  /** A vehicle that is still moving cannot wait for a new one, and watches its lane all the way. */
  #freshSurvey(): NeighbourSurvey | undefined {
    const observed = this.#observed;
    const isFresh = observed && (this.#passage || this.#loop.clock.now() - observed.at <= freshSeconds);
    return isFresh ? observed.survey : undefined;
  }

  /** The direction to `next`, once it is known that nothing is in that cell. */
  async #openSide(at: Pose, next: Pose, known: NeighbourSurvey | undefined): Promise<number> {
    const side = sides.find((each) => sameCell(cellOf(poseBeside(at, each)), cellOf(next)));
    const cell = formatCell(cellOf(next));
    if (side === undefined)
      throw new DriverFault("drift", `${cell} is not next to its cell, ${formatCell(cellOf(at))}`);
    if (known?.isFree(side)) return side;
    if (this.#passage) this.#body.brake();
    this.#passage = undefined;
    if ((await this.#surveyAtRest(at, [side])).isFree(side)) return side;
    throw new DriverFault("blocked", `something is in cell ${cell}`);
  }

  async #surveyAtRest(at: Pose, wanted: readonly number[] = sides): Promise<NeighbourSurvey> {
    const since = this.#loop.clock.now();
    const centre = this.#layout.centreOf(at);
    const survey = new NeighbourSurvey(this.#perception, this.#layout, at, since, wanted);
    for (let waited = 0; ; waited += tickSeconds) {
      await this.#loop.tick();
      const here = await this.#perception.locate();
      if (this.#body.pose.measuredAt <= since) continue;
      this.#motion.requireOnCourse(here, centre, centre);
      if (survey.update(here)) return survey;
      if (waited < this.#tuning.lostSeconds) continue;
      const side = survey.openSide as number;
      const check = survey.checks[side];
      const cause = check.verdict === "unknown" ? check.cause : "its readings come too seldom";
      throw this.#perception.missingDataFault(`cannot see ${sideNames[side]} of ${formatCell(cellOf(at))}: ${cause}`);
    }
  }

  async #observe(at: Pose, survey: NeighbourSurvey): Promise<Observation> {
    const here = await this.#perception.locate();
    this.#observed = { survey, at: this.#loop.clock.now() };
    const ranges = survey.checks.map(({ echo }, side) =>
      echo === undefined ? null : toThousandths(echo - seenFrom(this.#layout.laneEnd(at, side), here).x),
    );
    return {
      pose: this.#body.flies ? { ...at, heading: "E" } : at,
      free: sides.map((side) => survey.isFree(side)),
      measured: { ...roundedPose(here), ...(this.senses !== false && { ranges }) },
      charge: this.#body.charge,
    };
  }
}
