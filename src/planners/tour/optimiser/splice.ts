import { reversed, stepsOf } from "./leg.ts";
import type { Objective } from "./objective.ts";
import type { Tours } from "./tours.ts";

const mostPieces = 8;

/**
 * A change under trial: one or two tours, each put together anew from pieces of the present ones. Every move of the
 * search is one of these, so each is priced and made in the same way, and priced in constant time.
 */
export class Splice {
  /** Stops rewritten so far. */
  work = 0;
  readonly #tours: Tours;
  readonly #objective: Objective;
  /** By piece: the stops at its two ends in the new order, and the leg that leads to it. */
  readonly #firsts = new Int32Array(mostPieces);
  readonly #lasts = new Int32Array(mostPieces);
  readonly #joints = new Int32Array(mostPieces);
  readonly #leastSteps = new Int32Array(mostPieces);
  readonly #newStops: Int32Array;
  readonly #newLegs: Int32Array;
  #count = 0;
  /** The piece that opens the second tour. */
  #second = 0;

  constructor(tours: Tours, objective: Objective) {
    this.#tours = tours;
    this.#objective = objective;
    this.#newStops = new Int32Array(tours.cells.length);
    this.#newLegs = new Int32Array(tours.cells.length);
  }

  /** Opens the change with a tour that stays as it is up to a place. */
  open(sequence: readonly number[], last: number): void {
    this.#count = this.#second = 0;
    this.add(sequence, 0, last);
  }

  openSecond(sequence: readonly number[], last: number): void {
    this.#second = this.#count;
    this.add(sequence, 0, last);
  }

  /** Goes on through the stops from one place to another, forward or backward. */
  add(sequence: readonly number[], first: number, last: number): void {
    this.#firsts[this.#count] = sequence[first];
    this.#lasts[this.#count++] = sequence[last];
  }

  /** Makes the change if it raises the objective by no more than `allowance`. Cheap bounds refuse most changes. */
  attempt(allowance: number): boolean {
    const tours = this.#tours;
    const objective = this.#objective;
    const second = this.#second || this.#count;
    const one = tours.owners[this.#firsts[0]];
    const other = this.#second > 0 ? tours.owners[this.#firsts[second]] : -1;
    let oneSteps = this.#bound(0, second);
    let otherSteps = other < 0 ? 0 : this.#bound(second, this.#count);
    const limit = allowance + objective.costs[one] + (other < 0 ? 0 : objective.costs[other]);
    const otherCost = other < 0 ? 0 : objective.costOf(other, otherSteps);
    if (objective.costOf(one, oneSteps) + otherCost > limit) return false;
    oneSteps = this.#price(0, second, oneSteps, objective.stepsWithin(one, limit - otherCost));
    if (oneSteps < 0) return false;
    if (other >= 0) {
      const most = objective.stepsWithin(other, limit - objective.costOf(one, oneSteps));
      otherSteps = this.#price(second, this.#count, otherSteps, most);
      if (otherSteps < 0) return false;
    }
    const oneEnd = this.#gather(0, second, 0, other < 0 && oneSteps === tours.stepsOf(one));
    const otherEnd = other < 0 ? 0 : this.#gather(second, this.#count, oneEnd, false);
    const otherPlace = other < 0 ? 0 : tours.places[this.#lasts[second]];
    this.#write(one, tours.places[this.#lasts[0]], 0, oneEnd, other >= 0);
    if (other >= 0) this.#write(other, otherPlace, oneEnd, otherEnd, true);
    return true;
  }

  /** The fewest steps that the tour of these pieces can have. */
  #bound(from: number, to: number): number {
    const { arrivals, cells, legs, legsIn, sequences, owners, places } = this.#tours;
    let steps = arrivals[this.#lasts[from]];
    for (let piece = from + 1; piece < to; piece++) {
      const first = this.#firsts[piece];
      const last = this.#lasts[piece];
      const least = cells[first] < 0 ? 0 : legs.search.atLeast(cells[this.#lasts[piece - 1]], cells[first]);
      this.#leastSteps[piece] = least;
      steps += least + Math.abs(arrivals[last] - arrivals[first]);
      if (legs.hasTurns && first !== last) {
        const earlier = places[first] < places[last] ? first : last;
        steps -= this.#tours.turns(legsIn[earlier], legsIn[sequences[owners[first]][places[earlier] + 1]]);
      }
    }
    return steps;
  }

  /** The steps of the tour of these pieces, given their bound; -1 if they are more than `most`. */
  #price(from: number, to: number, bound: number, most: number): number {
    const tours = this.#tours;
    const { legsIn, places } = tours;
    let steps = bound;
    let arriving = legsIn[this.#lasts[from]];
    for (let piece = from + 1; piece < to && steps <= most; piece++) {
      const first = this.#firsts[piece];
      const last = this.#lasts[piece];
      steps -= this.#leastSteps[piece];
      const joint = tours.legBetween(this.#lasts[piece - 1], first, most - steps);
      if (joint < 0) return -1;
      this.#joints[piece] = joint;
      steps += stepsOf(joint);
      if (!tours.legs.hasTurns) continue;
      steps += tours.turns(arriving, joint);
      arriving = joint;
      if (first === last) continue;
      const sequence = tours.sequences[tours.owners[first]];
      const isForward = places[first] < places[last];
      steps += tours.turns(joint, isForward ? legsIn[sequence[places[first] + 1]] : reversed(legsIn[first]));
      arriving = isForward ? legsIn[last] : reversed(legsIn[sequence[places[last] + 1]]);
    }
    return steps <= most ? steps : -1;
  }

  /** Lists the stops after the first piece. If the tour keeps its steps and its stops, its tail needs no rewriting. */
  #gather(from: number, to: number, start: number, keepsTail: boolean): number {
    const { legsIn, places, owners, sequences } = this.#tours;
    const newStops = this.#newStops;
    const newLegs = this.#newLegs;
    let end = start;
    for (let piece = from + 1; piece < to; piece++) {
      const sequence = sequences[owners[this.#firsts[piece]]];
      const first = places[this.#firsts[piece]];
      let last = places[this.#lasts[piece]];
      if (keepsTail && piece === to - 1) last = Math.min(last, first + 1);
      newStops[end] = sequence[first];
      newLegs[end++] = this.#joints[piece];
      for (let place = first + 1; place <= last; place++) {
        newStops[end] = sequence[place];
        newLegs[end++] = legsIn[sequence[place]];
      }
      for (let place = first - 1; place >= last; place--) {
        newStops[end] = sequence[place];
        newLegs[end++] = reversed(legsIn[sequence[place + 1]]);
      }
    }
    return end;
  }

  #write(robot: number, keptPlace: number, from: number, to: number, resizes: boolean): void {
    const tours = this.#tours;
    let place = keptPlace;
    for (let at = from; at < to; at++) tours.put(robot, ++place, this.#newStops[at], this.#newLegs[at]);
    if (resizes) while (tours.sequences[robot].length > place + 1) tours.sequences[robot].pop();
    this.#objective.costs[robot] = this.#objective.costOf(robot, tours.stepsOf(robot));
    this.work += to - from;
  }
}
