import { freeGoalsOf, type Problem } from "../problem.ts";
import * as bits from "./node-flags.ts";
import { PoseGraph } from "./pose-graph.ts";
import { Terminals } from "./terminals.ts";

const { inflowShift, none, outflowShift, robotFlag, Side } = bits;

/** The two flow bits of port 0. */
const flowBits = (1 << outflowShift) | (1 << inflowShift);

/**
 * The assignment as a flow from robots to goals over the pose graph, whose steps carry any number of robots.
 *
 * Every terminal of the seeking side has to be matched. Those of the other side, the candidates, are matched only if
 * chosen. They all touch the hub, and a way through the hub swaps one choice for another.
 *
 * No open step costs less than the rise in potential along it, which proves that the flow is the cheapest of its size.
 */
export class FlowNetwork extends PoseGraph {
  readonly terminals = new Terminals(this);
  seekingSide: number = Side.robots;
  /** Seekers for which no candidate is chosen yet; below 0, choices to be undone. */
  vacancies = 0;
  /** For ports 0 and 1 of each pose, the robots that leave by it less those that come in. Valid where flags show flow. */
  #flow = new Int16Array(0);
  #candidates: number[] | undefined;

  open(problem: Problem, seekingSide: number): void {
    this.reset(problem, 1 + problem.freeGoalCount + problem.starts.length);
    this.terminals.reset();
    if (this.#flow.length < 2 * this.poseCount) this.#flow = new Int16Array(2 * this.poseCount);
    this.seekingSide = seekingSide;
    this.vacancies = 0;
    this.#candidates = undefined;
  }

  /** Gives the hub to one part of the grid, which has these candidates. No way leads from there to another part. */
  confineHub(candidates: number[]): void {
    this.#candidates = candidates;
    this.potentials[this.terminals.hub] = 0;
  }

  hasOutflow(pose: number, port: number): boolean {
    return ((this.flags[pose] >> (outflowShift + port)) & 1) !== 0;
  }

  addFlow(pose: number, port: number, robots: number): void {
    const { flags } = this;
    const next = this.beyond(pose, port);
    const sign = port < 2 ? 1 : -1;
    const step = 2 * (port < 2 ? pose : next) + (port & 1);
    const flow = robots + (flags[pose] & (flowBits << port) ? Math.imul(sign, this.#flow[step]) : 0);
    this.#flow[step] = Math.imul(sign, flow);
    const out = flow > 0 ? 1 : 0;
    const back = flow < 0 ? 1 : 0;
    flags[pose] = (flags[pose] & ~(flowBits << port)) | (((out << outflowShift) | (back << inflowShift)) << port);
    flags[next] =
      (flags[next] & ~(flowBits << (port ^ 2))) | (((back << outflowShift) | (out << inflowShift)) << (port ^ 2));
  }

  sideOf(terminal: number): number {
    return this.flags[terminal] & robotFlag ? Side.robots : Side.goals;
  }

  /** Whether a terminal has to be matched and is not. */
  isWaiting(terminal: number): boolean {
    return this.terminals.isChosen(terminal) && this.terminals.joinOf(terminal) === none;
  }

  /** As `Terminals.beside`, but a search can enter a terminal of its own side only by taking its match back. */
  entranceAt(pose: number, which: number, side: number): number {
    const terminal = this.terminals.beside(pose, which);
    if (terminal === none) return none;
    return this.sideOf(terminal) !== side || this.terminals.joinOf(terminal) === pose ? terminal : none;
  }

  /** Whether a search from `side` can go from a terminal to the hub. If not, and it is a candidate, the reverse holds. */
  leadsToHub(terminal: number, side: number): boolean {
    return (
      this.sideOf(terminal) !== this.seekingSide && this.terminals.isChosen(terminal) !== (side === this.seekingSide)
    );
  }

  terminalsOf(side: number): number[] {
    const { terminals } = this;
    return side === Side.robots
      ? terminals.robots
      : Array.from(freeGoalsOf(this.problem), (cell) => terminals.at(cell));
  }

  /** They are listed only when a search gets to the hub. */
  candidates(): readonly number[] {
    this.#candidates ??= this.terminalsOf(-this.seekingSide);
    return this.#candidates;
  }
}
