import { mix } from "../../../random.ts";
import { annealing } from "../tuning.ts";
import { stepsOf } from "./leg.ts";
import { Moves } from "./moves.ts";
import { Neighbours } from "./neighbours.ts";
import { Objective } from "./objective.ts";
import { Splice } from "./splice.ts";
import type { Tours } from "./tours.ts";

/** An exponential distribution, rounded so that no engine's last digit shows. */
const luck = Float64Array.from({ length: 4096 }, (_, at) => Math.round(-64 * Math.log((at + 0.5) / 4096)) / 64);

/** Simulated annealing over the tours. */
class Annealer {
  readonly objective: Objective;
  temperature = 0.5;
  readonly #tours: Tours;
  readonly #neighbours: Neighbours;
  readonly #splice: Splice;
  readonly #moves: Moves;
  readonly #state: Int32Array;
  readonly #efforts: Int32Array;
  #dearTours: number[] = [];
  #draws = 0;
  #stop = 0;

  constructor(tours: Tours, seed: number) {
    this.#tours = tours;
    this.objective = new Objective(tours);
    this.#neighbours = new Neighbours(tours);
    this.#splice = new Splice(tours, this.objective);
    this.#moves = new Moves(tours, this.#neighbours, this.#splice);
    this.#efforts = new Int32Array(tours.travellers.length);
    this.#state = Int32Array.of(mix(seed, 1) | 1);
  }

  /** In units of about one change drawn. */
  get work(): number {
    return this.#draws + this.#splice.work / 12 + this.#tours.legs.search.work / 2;
  }

  /** Goes round the stops, and tries most where steps are wasted: at turns, at long legs and at the ends. */
  searchUntil(work: number): void {
    const { cells, legsIn, owners, places, sequences, goalCount } = this.#tours;
    const { triesAtTurn, triesAtLongLeg, farTries } = annealing;
    while (this.work < work) {
      this.#stop = this.#stop + 1 < cells.length ? this.#stop + 1 : 0;
      const stop = this.#stop;
      if (cells[stop] < 0) continue;
      const sequence = sequences[owners[stop]];
      const side = places[stop] === 0 ? 1 : stop >= goalCount || this.#random() & 64 ? -1 : 1;
      const isLong = stop >= goalCount || stepsOf(legsIn[side > 0 ? sequence[places[stop] + 1] : stop]) !== 1;
      const turns = !isLong && this.#tours.turns(legsIn[stop], legsIn[sequence[places[stop] + 1]]) > 0;
      const effort = this.#efforts[owners[stop]] * (isLong ? triesAtLongLeg : turns ? triesAtTurn : 1);
      for (let tries = (effort + (this.#random() & 15)) >> 4; tries > 0; tries--) {
        const bits = this.#random();
        const isFar = isLong && ((bits >> 8) & 255) < farTries;
        const partner = isFar ? this.#stopOfDearTour() : this.#neighbours.of(stop, bits);
        this.#draws++;
        if (!this.#moves.draw(stop, side, partner, this.#random())) continue;
        if (this.#splice.attempt(this.temperature * luck[bits >>> 20])) break;
      }
    }
  }

  /** Lets long legs take over the goals that they pass through anyway, which no list of neighbours would show. */
  claimPassedGoals(work: number): void {
    const { cells, legs, legsIn, owners, places, sequences } = this.#tours;
    const first = (this.#random() >>> 1) % cells.length;
    for (let at = 0; at < cells.length && this.work < work; at++) {
      const stop = (first + at) % cells.length;
      if (stepsOf(legsIn[stop]) < annealing.claimingLeg) continue;
      const sequence = sequences[owners[stop]];
      for (const cell of legs.pathOf(cells[sequence[places[stop] - 1]], cells[stop]).slice(1, -1)) {
        const goal = this.#neighbours.goalAt[cell];
        this.#draws++;
        if (goal >= 0 && this.#moves.relocate(goal, sequence, places[stop] - 1)) this.#splice.attempt(0);
      }
    }
  }

  /** Spends more tries on the tours that end latest. */
  focus(): void {
    const { surcharges } = this.objective;
    for (const [robot, surcharge] of surcharges.entries()) this.#efforts[robot] = 16 * (1 + Math.min(surcharge, 20));
    this.#dearTours = [...surcharges.keys()].sort((one, other) => surcharges[other] - surcharges[one]);
  }

  #stopOfDearTour(): number {
    const share = (this.#random() >>> 16) / 2 ** 16;
    const sequence = this.#tours.sequences[this.#dearTours[Math.floor(share * share * share * this.#dearTours.length)]];
    return sequence[(this.#random() >>> 1) % (sequence.length - 1)];
  }

  /** Xorshift: the project's seeded generator would cost as much as the rest of a draw. */
  #random(): number {
    let bits = this.#state[0];
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    this.#state[0] = bits;
    return bits;
  }
}

/**
 * Improves the tours for a fixed amount of work, and leaves the best that it saw. Early on the objective is close to
 * the sum of the tours, which lets them change shape freely; by the end it is close to the longest. A `heat`
 * below 1 skips the early part, and so keeps the shape of the tours.
 */
export function anneal(tours: Tours, work: number, seed: number, heat: number): void {
  const annealer = new Annealer(tours, seed);
  const robots = [...tours.travellers.keys()];
  const meanSteps = (): number => robots.reduce((sum, robot) => sum + tours.stepsOf(robot), 0) / robots.length;
  const scoreOf = (): number => Math.max(...robots.map((robot) => tours.timeOf(robot))) + meanSteps() / 64;
  const record = (): { score: number; goals: number[][] } => ({
    score: scoreOf(),
    goals: tours.sequences.map((sequence) => sequence.slice(1, -1)),
  });
  let best = record();
  const start = annealer.work;
  const rounds = Math.min(annealing.rounds, Math.ceil(work / (2 * tours.cells.length)));
  const { first, last } = annealing.temperatures[tours.legs.hasTurns ? "turning" : "straight"];
  for (let round = 1; round <= rounds; round++) {
    const left = heat * (1 - round / rounds);
    annealer.temperature = last + (first - last) * left;
    const softness = annealing.lastSoftness + annealing.firstSoftnessShare * meanSteps() * left * left;
    annealer.objective.tune(softness, annealing.surchargeMemory * Math.max(0, 1 - 2 * left));
    annealer.focus();
    tours.legs.workAllowed = Math.ceil(tours.legs.search.work + (2 * annealing.searchShare * work) / rounds);
    annealer.claimPassedGoals(annealer.work + (annealing.claimShare * work) / rounds);
    annealer.searchUntil(start + (work * round) / rounds);
    if (scoreOf() < best.score) best = record();
  }
  for (const robot of robots) tours.assign(robot, best.goals[robot]);
}
