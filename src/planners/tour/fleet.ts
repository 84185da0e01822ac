import { headings } from "../../grid.ts";
import { directionAt, poseAfter, turnsBetween } from "../../motion.ts";
import { CellState } from "../../view.ts";
import type { TripRequest } from "../battery/trips.ts";
import { type Floor, floorOf } from "../homing/floor.ts";
import { cellsHeldBy } from "../homing/steering.ts";
import type { PlanningRobot } from "../planner.ts";
import { Ground } from "../rolling/terrain.ts";

/** The last thing that a plan did to a robot's route. */
export type Reason =
  | { readonly kind: "kept" | "optimised" | "shortened" | "stranded" }
  | { readonly kind: "rerouted" | "inserted"; readonly cell: number }
  | { readonly kind: "took-over" | "handed-over" | "gave-way"; readonly other: number };

/** A robot, as the stages of one plan see and change it. One that is underway is placed at the end of its path. */
export interface Member {
  readonly id: number;
  readonly robot: PlanningRobot;
  readonly speed: number;
  /** Where its tour must end; -1 for anywhere. */
  home: number;
  /** The cells from its pose up to `cell`: those of the moves that it is making, or that this plan gives it. */
  readonly trail: number[];
  cell: number;
  heading: number;
  /** The cells of its tour after `cell`. */
  route: number[];
  reason: Reason;
  moves: string;
  /** The last robot that it had to wait for. */
  waitsFor?: number;
}

/** The state of one plan in the making. Valid until the next one is made. */
export class Fleet {
  readonly request: TripRequest;
  readonly hasTurns: boolean;
  /** The view, in which goals that robots are already on their way through read as covered. */
  readonly floor: Floor;
  readonly members: readonly Member[];
  /** How many known goals the floor has. */
  goals: number;
  /** With batteries, after a search: the cells of each later trip, by the ids of all robots, also those that charge. */
  readonly laterTrips = new Map<number, readonly (readonly number[])[]>();

  constructor(request: TripRequest) {
    this.request = request;
    this.hasTurns = request.model === "turtlebot";
    this.floor = floorOf(request.view);
    this.goals = request.view.counts.goal;
    this.members = request.robots.map((robot) => this.#memberOf(robot));
    for (const { trail } of this.members) for (const cell of trail) this.cover(cell);
  }

  cover(cell: number): void {
    if (this.floor.states[cell] === CellState.goal) this.goals--;
    this.floor.states[cell] = CellState.covered;
  }

  /** The steps that a route takes a robot if nobody is in the way. */
  stepsOf(member: Pick<Member, "cell" | "heading" | "route">, route: readonly number[] = member.route): number {
    let steps = route.length;
    if (!this.hasTurns) return steps;
    let { cell, heading } = member;
    for (const next of route) {
      const direction = this.floor.directionOf(cell, next);
      steps += turnsBetween(heading, direction);
      heading = direction;
      cell = next;
    }
    return steps;
  }

  /** When it will be done, in steps of a robot of speed 1. One that is underway is taken to be halfway there. */
  finishOf(member: Member, route: readonly number[] = member.route): number {
    return (delayOf(member) + this.stepsOf(member, route)) / member.speed;
  }

  #memberOf(robot: PlanningRobot): Member {
    const { floor } = this;
    const { id, pose, underway = "", route: letters = "", speed = 1, home } = robot;
    const trail = cellsHeldBy(floor, robot);
    const route: number[] = [];
    // A route that does not begin with the moves underway is void.
    for (let at = 0, cell = trail[0]; at < letters.length; at++) {
      cell += floor.offsets[directionAt(letters, at)];
      if (at + 1 >= trail.length) route.push(cell);
      else if (cell !== trail[at + 1]) break;
      if (floor.states[cell] === CellState.unexplored) floor.states[cell] = Ground.likely;
    }
    // With batteries, a trip stays bound for the dock that it was planned to end at.
    const end = route.at(-1) ?? trail[trail.length - 1];
    const isDocking = this.request.ranges?.docks.some((dock) => floor.indexOf(...dock) === end);
    return {
      id,
      robot,
      speed,
      home: home ? floor.indexOf(...home) : isDocking ? end : -1,
      trail,
      cell: trail[trail.length - 1],
      heading: headings.indexOf(poseAfter(pose, underway).heading),
      route,
      reason: { kind: "kept" },
      moves: "",
    };
  }
}

export function delayOf({ robot }: Member): number {
  return (robot.underway?.length ?? 0) >> 1;
}
