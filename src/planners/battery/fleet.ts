import { halt, unpackMoves } from "../../motion.ts";
import { CellState } from "../../view.ts";
import type { Duty, FleetBatteries, PlanningRobot, PlanRequest, RobotBattery } from "../planner.ts";
import { roundingSlack, tuning } from "./tuning.ts";
import { type Place, Yard } from "./yard.ts";

/** A robot at one step. */
export interface Standing {
  readonly robot: PlanningRobot;
  readonly battery: RobotBattery;
  readonly place: Place;
  readonly spendable: number;
  /** The least that it has had since the request. */
  readonly lowest: number;
}

/** New moves, by the robots' places in the request, and the steps that the horizon takes. */
export interface Step {
  readonly legs: readonly string[];
  readonly length: number;
}

/** What following a way does to a robot's charge. */
export interface Outlook {
  readonly place: Place;
  readonly spendable: number;
  readonly lowest: number;
  /** When it is first at a dock, at which, and what it then has to spare. */
  readonly docking?: { readonly step: number; readonly dock: number; readonly spendable: number };
}

/** The robots of one request, and their charge. */
export class Fleet {
  readonly request: PlanRequest;
  readonly batteries: FleetBatteries;
  readonly yard: Yard;
  /** Copters pay for standing anywhere but on a dock. */
  readonly hovers: boolean;
  readonly isAnyUnderway: boolean;
  /** The cells that robots stand in or are cleared for. */
  readonly held: ReadonlySet<number>;
  /** The robots once every move that was ordered before has been made. */
  readonly now: readonly Standing[];
  readonly duties: Duty[];
  /** The steps from each place to a dock, over the yard's ground. */
  stepsToDock: Int32Array;
  readonly margin: number;
  /** What the best of the batteries holds. */
  readonly full: number;
  #trusted: number[] = [];
  #stepsByPrior: Int32Array | undefined;

  constructor(request: PlanRequest, batteries: FleetBatteries) {
    const { robots, model, timing } = request;
    const yard = new Yard(request, batteries.sensed, batteries.docks);
    this.request = request;
    this.batteries = batteries;
    this.yard = yard;
    this.hovers = model === "quadcopter";
    this.isAnyUnderway = robots.some(({ underway }) => underway);
    this.held = new Set(robots.flatMap(({ pose, underway = "" }) => yard.cellsAlong(yard.placeOf(pose), underway)));
    // Moves that were ordered before a keep-out was laid may still lead through it, but no way back may.
    for (const cell of this.held) yard.ground[cell] = Number(yard.states[cell] !== CellState.keptOut);
    this.now = this.after({ legs: [], length: 0 });
    this.duties = this.now.map(({ battery }) => battery.duty);
    this.stepsToDock = yard.stepsTo(yard.docks, (cell) => yard.ground[cell]);
    this.full = Math.max(...this.now.map(({ battery }) => battery.full));
    this.margin = Math.min(tuning.margin[timing ?? "lockstep"], Math.floor(this.full / 8));
  }

  /** The steps from each place to a dock, also over cells that are free on the prior's word. */
  get stepsByPrior(): Int32Array {
    const { yard, batteries } = this;
    if (!batteries.hasPrior) return this.stepsToDock;
    this.#stepsByPrior ??= yard.stepsTo(yard.docks, (cell) => yard.states[cell] >= CellState.goal);
    return this.#stepsByPrior;
  }

  /** Lets ways back lead over these moves' cells, which may be free only on the prior's word, and over no earlier ones. */
  trust(legs: readonly string[]): void {
    const { yard, now } = this;
    const hadAny = this.#trusted.length > 0;
    for (const cell of this.#trusted) yard.ground[cell] = 0;
    this.#trusted = legs
      .flatMap((leg, robot) => yard.cellsAlong(now[robot].place, leg))
      .filter((cell) => !yard.ground[cell]);
    for (const cell of this.#trusted) yard.ground[cell] = 1;
    if (hadAny || this.#trusted.length > 0) this.stepsToDock = yard.stepsTo(yard.docks, (cell) => yard.ground[cell]);
  }

  /** The ways back of the last plan; nothing if a robot has none. */
  get keptWays(): string[] | undefined {
    const ways = this.now.map(({ battery }) => battery.wayBack);
    return ways.every((way) => way !== null) ? ways.map(unpackMoves) : undefined;
  }

  /** The robots once these moves too have been made, at the step by which the last of all moves ends. */
  after({ legs, length }: Step): Standing[] {
    const { robots, timing } = this.request;
    const end = Math.max(length, ...robots.map(({ battery }) => battery?.dueInSteps ?? 0));
    return robots.map((robot, at) => {
      const battery = robot.battery as RobotBattery;
      const moves = robot.underway ?? legs[at] ?? "";
      const start = {
        robot,
        battery,
        place: this.yard.placeOf(robot.pose),
        spendable: battery.spendable,
        lowest: battery.spendable,
      };
      const { place, spendable, lowest } = this.follow(start, moves);
      const rest = end - (battery.dueInSteps ?? moves.length);
      // Its report may come late, and it charges only from then.
      const mayBeLate = timing !== undefined && moves !== "" && this.yard.isDock(place);
      return {
        robot,
        battery,
        place,
        lowest,
        spendable: mayBeLate ? spendable : this.stand(battery, place, spendable, rest),
      };
    });
  }

  follow({ battery, place: start, spendable: before, lowest: least }: Standing, moves: string): Outlook {
    let [place, spendable, lowest] = [start, before, Math.min(before, least)];
    let docking = this.yard.isDock(place) ? { step: 0, dock: place >> 2, spendable } : undefined;
    for (let step = 0; step < moves.length; step++) {
      spendable = moves[step] === halt ? this.stand(battery, place, spendable, 1) : spendable - 1;
      place = this.yard.after(place, moves[step]);
      lowest = Math.min(lowest, spendable);
      if (!docking && this.yard.isDock(place)) docking = { step: step + 1, dock: place >> 2, spendable };
    }
    return { place, spendable, lowest, docking };
  }

  /** How many robots stand on docks once each has followed its way; without ways, how many do now. */
  dockedCount(ways: readonly string[] = []): number {
    return this.now.filter((start, robot) => this.yard.isDock(this.follow(start, ways[robot] ?? "").place)).length;
  }

  stand({ full, gainPerStep }: RobotBattery, place: Place, spendable: number, steps: number): number {
    if (this.yard.isDock(place)) return Math.max(spendable, Math.min(full, spendable + steps * gainPerStep));
    return this.hovers ? spendable - steps : spendable;
  }

  /** How long a robot on a dock needs to have this much to spend, or to be full. */
  stepsToCharge({ full, gainPerStep }: RobotBattery, spendable: number, wanted: number = full): number {
    return Math.max(0, Math.ceil((Math.min(wanted, full) - spendable) / gainPerStep - roundingSlack));
  }
}
