import type { Cell } from "../../grid.ts";
import { CellState } from "../../view.ts";
import type { Planner, PlanningRobot, PlanRequest } from "../planner.ts";
import type { Fleet } from "./fleet.ts";
import { tuning } from "./tuning.ts";
import { unreachable } from "./yard.ts";

/** What the batteries allow, in steps, for a planner that plans trips from dock to dock. */
export interface Ranges {
  readonly docks: readonly Cell[];
  /** The longest way from a goal to a dock, if the robots need not end at docks. */
  readonly furthest?: number;
  /** The whole fleet, also the robots that charge. */
  readonly robots: readonly Range[];
}

export interface Range {
  readonly id: number;
  readonly speed: number;
  readonly dock: Cell;
  readonly note?: string;
  /** For its present trip; nothing for a robot that is left out of the request. */
  readonly left: number;
  readonly full: number;
  /** The time that it takes to get to its dock and charge, once it has used what is `left`. */
  readonly firstBreak: number;
  readonly laterBreak: number;
}

export interface TripRequest extends PlanRequest {
  readonly ranges?: Ranges;
}

export interface TripPlanner extends Planner {
  /** How many goals it has left for later trips, by its note on a robot; nothing if that one is on no planned trip. */
  readonly laterGoals?: (robot: PlanningRobot) => number | undefined;
}

/** Goes before the note of a robot that is taken off its trip, so that the planner gives it a new one when it is back. */
export const awayMark = "away ";

export function rangesOf(fleet: Fleet, ways: readonly string[], led: ReadonlySet<number>): Ranges {
  const { yard, now, request, batteries } = fleet;
  const spare = fleet.margin + Math.floor(tuning.trafficShare * fleet.full);
  const robots = now.map((start, at) => {
    const { robot, battery, place, spendable } = start;
    const docking = fleet.follow(start, ways[at]).docking ?? { step: 0, dock: place >> 2, spendable };
    const laterBreak = fleet.stepsToCharge(battery, spare);
    return {
      id: robot.id,
      speed: robot.speed ?? 1,
      note: robot.note,
      dock: yard.cellAt(docking.dock),
      left: led.has(at) ? 0 : Math.max(0, Math.floor(spendable) - spare),
      full: Math.max(1, Math.floor(battery.full) - spare),
      firstBreak: led.has(at) ? docking.step + fleet.stepsToCharge(battery, docking.spendable) : laterBreak,
      laterBreak,
    };
  });
  if (request.robots.some(({ home }) => home)) return { docks: batteries.docks, robots };
  const furthest = yard.states.reduce((most, state, cell) => {
    const steps = fleet.stepsByPrior[4 * cell];
    return state === CellState.goal && steps !== unreachable ? Math.max(most, steps) : most;
  }, 0);
  return { docks: batteries.docks, furthest, robots };
}

/** Sends to charge the robots that have come to the end of their trips, while goals are left for later ones. */
export function endTrips(fleet: Fleet, { laterGoals }: TripPlanner): void {
  const { yard, now, duties } = fleet;
  now.forEach(({ robot, battery, place, spendable }, at) => {
    const isFull = yard.isDock(place) && fleet.stepsToCharge(battery, spendable) === 0;
    const cellsGiven = robot.underway?.replace(/[LRH]/g, "").length ?? 0;
    if (laterGoals?.(robot) && !isFull && (robot.route?.length ?? 0) <= cellsGiven) duties[at] = "recharge";
  });
}
