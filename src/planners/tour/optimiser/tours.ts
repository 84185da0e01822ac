import { type Leg, legOf, noLeg, stepsOf, turnsAt } from "./leg.ts";
import type { Legs } from "./legs.ts";

/** What the optimiser knows of a robot. */
interface Traveller {
  readonly cell: number;
  readonly heading: number;
  /** Where its tour must end; -1 for anywhere. */
  readonly home: number;
  readonly speed: number;
  /** The steps that pass before its tour begins. */
  readonly delay: number;
}

/**
 * A tour for each robot: a sequence of stops, from its start through goals to its end, joined by shortest paths.
 * The stops are numbered: first the goals, then each robot's start and end.
 */
export class Tours {
  readonly legs: Legs;
  readonly travellers: readonly Traveller[];
  readonly goalCount: number;
  readonly sequences: number[][];
  /** By stop. An end that may be anywhere has the cell -1. */
  readonly cells: Int32Array;
  readonly owners: Int32Array;
  readonly places: Int32Array;
  readonly legsIn: Int32Array;
  /** The step at which the robot arrives. */
  readonly arrivals: Int32Array;

  constructor(legs: Legs, travellers: readonly Traveller[], goals: readonly number[]) {
    this.legs = legs;
    this.travellers = travellers;
    this.goalCount = goals.length;
    this.cells = Int32Array.from([...goals, ...travellers.flatMap(({ cell, home }) => [cell, home])]);
    this.owners = new Int32Array(this.cells.length);
    this.places = new Int32Array(this.cells.length);
    this.legsIn = new Int32Array(this.cells.length);
    this.arrivals = new Int32Array(this.cells.length);
    this.sequences = travellers.map(() => []);
  }

  /** Gives a robot these goals, by their numbers, in this order. */
  assign(robot: number, goals: readonly number[]): void {
    const start = this.goalCount + 2 * robot;
    const { heading, delay } = this.travellers[robot];
    const sequence = [start, ...goals, start + 1];
    this.sequences[robot] = sequence;
    this.owners[start] = robot;
    this.legsIn[start] = legOf(0, heading, heading);
    this.arrivals[start] = delay;
    for (let place = 1; place < sequence.length; place++) {
      this.put(robot, place, sequence[place], this.legBetween(sequence[place - 1], sequence[place]));
    }
  }

  /** Writes one place of a tour, after those before it. */
  put(robot: number, place: number, stop: number, leg: Leg): void {
    const sequence = this.sequences[robot];
    const before = sequence[place - 1];
    sequence[place] = stop;
    this.owners[stop] = robot;
    this.places[stop] = place;
    this.legsIn[stop] = leg;
    this.arrivals[stop] = this.arrivals[before] + this.turns(this.legsIn[before], leg) + stepsOf(leg);
  }

  turns(before: Leg, after: Leg): number {
    return this.legs.hasTurns ? turnsAt(before, after) : 0;
  }

  legBetween(from: number, to: number, most?: number): Leg {
    return this.cells[to] < 0 ? noLeg : this.legs.between(this.cells[from], this.cells[to], most);
  }

  stepsOf(robot: number): number {
    return this.arrivals[this.goalCount + 2 * robot + 1];
  }

  timeOf(robot: number): number {
    return this.stepsOf(robot) / this.travellers[robot].speed;
  }

  /** The cells that a robot goes through, from its own. */
  walkOf(robot: number): number[] {
    const walk = [this.travellers[robot].cell];
    for (const stop of this.sequences[robot].slice(1)) {
      if (this.cells[stop] < 0) break;
      for (const cell of this.legs.pathOf(walk[walk.length - 1], this.cells[stop]).slice(1)) walk.push(cell);
    }
    return walk;
  }
}
