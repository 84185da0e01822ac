import { freeGoalsOf, type Problem } from "../problem.ts";
import * as layout from "./node-layout.ts";
import { PoseGraph } from "./pose-graph.ts";

const { atChosen, atFlags, atJoin, atPorts } = layout;
const { carrierFlag, robotFlag, Side } = layout;

/**
 * The assignment as a flow from robots to goals over the pose graph, whose steps carry any number of robots.
 *
 * Every terminal of the seeking side has to be matched. Those of the other side, the candidates, are matched only if
 * chosen. They all touch one more node, the hub, and a way through the hub swaps one choice for another.
 *
 * No open step costs less than the rise in potential along it, which proves that the flow is the cheapest of its size.
 */
export class FlowNetwork extends PoseGraph {
  seekingSide: number = Side.robots;
  /** Seekers for which no candidate is chosen yet; below 0, choices to be undone. */
  vacancies = 0;
  /** For each port of a carrier, the robots that leave by it less those that come in by it. */
  #flow = new Int16Array(0);
  #candidates: number[] | undefined;

  open(problem: Problem, seekingSide: number): void {
    this.reset(problem);
    if (2 * this.#flow.length !== this.records.length) this.#flow = new Int16Array(this.records.length / 2);
    this.seekingSide = seekingSide;
    this.vacancies = 0;
    this.#candidates = undefined;
  }

  flowAt(pose: number, port: number): number {
    return this.records[pose + atFlags] & carrierFlag ? this.#flow[(pose >> 1) + port] : 0;
  }

  /** What it costs a search from `side` to leave by a port. Against the flow, it takes a robot's step back. */
  costAt(pose: number, port: number, side: number): number {
    return Math.imul(side, this.flowAt(pose, port)) < 0 ? -1 : 1;
  }

  addFlow(pose: number, port: number, robots: number): void {
    this.#addAtOneEnd(pose, port, robots);
    this.#addAtOneEnd(this.records[pose + atPorts + port], port ^ 2, -robots);
  }

  sideOf(terminal: number): number {
    return this.records[terminal + atFlags] & robotFlag ? Side.robots : Side.goals;
  }

  /** Whether a terminal has to be matched and is not. */
  isWaiting(terminal: number): boolean {
    return this.records[terminal + atChosen] === 1 && this.records[terminal + atJoin] === 0;
  }

  /** A search from `side` can enter a terminal of that side only by taking its match back. */
  canEnter(terminal: number, door: number, side: number): boolean {
    return this.sideOf(terminal) !== side || this.records[terminal + atJoin] === door;
  }

  /** Whether a search from `side` can go from a terminal to the hub. If not, and it is a candidate, the reverse holds. */
  leadsToHub(terminal: number, side: number): boolean {
    const chosen = side === this.seekingSide ? 0 : 1;
    return this.sideOf(terminal) !== this.seekingSide && this.records[terminal + atChosen] === chosen;
  }

  terminalsOf(side: number): number[] {
    return side === Side.robots ? this.robots : Array.from(freeGoalsOf(this.problem), (cell) => this.terminalAt(cell));
  }

  /** They are listed only when a search gets to the hub. */
  candidates(): readonly number[] {
    this.#candidates ??= this.terminalsOf(-this.seekingSide);
    return this.#candidates;
  }

  #addAtOneEnd(pose: number, port: number, robots: number): void {
    const flow = this.#flow;
    const first = pose >> 1;
    if ((this.records[pose + atFlags] & carrierFlag) === 0) {
      this.records[pose + atFlags] |= carrierFlag;
      flow[first] = flow[first + 1] = flow[first + 2] = flow[first + 3] = 0;
    }
    flow[first + port] += robots;
  }
}
