import { CellState } from "../../../view.ts";
import { doubled } from "../doubled.ts";
import { type Problem, travellerAt } from "../problem.ts";
import * as bits from "./node-flags.ts";

const { doorFlag, linkedFlag } = bits;
const { goal } = CellState;

/**
 * The poses of the open cells, with a step of cost 1 between neighbours. A pose's number follows from its cell,
 * so nothing is built, and time and memory follow the search: pages of these arrays that it never touches cost nothing.
 *
 * A quadcopter has one pose a cell, with ports E, N, W and S. A TurtleBot needs only two, one for each axis, since a
 * shortest path never turns about except at its start. Ports 0 and 2 lead along the axis, and 1 or 3 to the other axis.
 */
export class PoseGraph {
  potentials = new Int32Array(0);
  /** Scratch for searches. */
  labels = new Int32Array(0);
  flags = new Uint16Array(0);
  /** What each port adds to a pose's number: four for the east-west axis, then four for the north-south axis. */
  readonly strides = new Int32Array(8);
  /** 1 for TurtleBots and else 0. A pose's cell is `pose >> axisBit`, and its axis `pose & axisBit`. */
  axisBit = 0;
  /** Other nodes are numbered from here. */
  poseCount = 0;
  problem!: Problem;
  /** Whether a participant stands in a cell that is not free, which then has poses too. */
  #hasStrays = false;
  #flagged = new Int32Array(1024);
  #flaggedCount = 0;

  reset(problem: Problem, otherNodes: number): void {
    const { potentials, flags } = this;
    for (const node of this.#flagged.subarray(0, this.#flaggedCount)) potentials[node] = flags[node] = 0;
    this.#flaggedCount = 0;
    this.problem = problem;
    this.axisBit = problem.model === "turtlebot" ? 1 : 0;
    this.poseCount = problem.cells.length << this.axisBit;
    this.#hasStrays = problem.starts.some((start) => problem.cells[start >> 2] < goal);
    const { width } = problem.view;
    this.strides.set(this.axisBit ? [2, 1, -2, 0, -2 * width, 0, 2 * width, -1] : [1, -width, -1, width]);
    if (this.poseCount + otherNodes <= flags.length) return;
    const size = this.poseCount + 2 * otherNodes;
    this.potentials = new Int32Array(size);
    this.labels = new Int32Array(size);
    this.flags = new Uint16Array(size);
  }

  /** Adds to a node's flags, and returns them all. A node without flags has a potential of 0. */
  flag(node: number, added: number): number {
    const before = this.flags[node];
    if (before === 0) {
      if (this.#flaggedCount === this.#flagged.length) this.#flagged = doubled(this.#flagged);
      this.#flagged[this.#flaggedCount++] = node;
    }
    this.flags[node] = before | added;
    return before | added;
  }

  /** Looks up the ports of a pose, and returns its flags. */
  link(pose: number): number {
    const { cells, holders, view } = this.problem;
    const { width } = view;
    const cell = pose >> this.axisBit;
    const isVertical = (pose & this.axisBit) !== 0;
    let added = cells[cell] === goal && holders.get(cell) === 0 ? linkedFlag | doorFlag : linkedFlag;
    if (!isVertical) {
      const x = cell % width;
      if (x + 1 < width && this.#isFree(cell + 1)) added |= 1;
      if (x > 0 && this.#isFree(cell - 1)) added |= 4;
      if (this.axisBit) return this.flag(pose, added | 2);
    }
    if (cell >= width && this.#isFree(cell - width)) added |= isVertical ? 1 : 2;
    if (cell + width < cells.length && this.#isFree(cell + width)) added |= isVertical ? 4 : 8;
    return this.flag(pose, isVertical ? added | 8 : added);
  }

  /** The pose beyond a port of a linked pose, or the pose itself at a wall. */
  beyond(pose: number, port: number): number {
    return (this.flags[pose] >> port) & 1 ? pose + this.strides[4 * (pose & this.axisBit) + port] : pose;
  }

  #isFree(cell: number): boolean {
    const { problem } = this;
    if (problem.cells[cell] >= goal) return travellerAt(problem, cell) < 0;
    return this.#hasStrays && problem.holders.get(cell) > 0;
  }
}
