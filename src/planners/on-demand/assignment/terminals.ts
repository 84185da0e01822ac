import { CellState } from "../../../view.ts";
import { CellTable } from "../cell-table.ts";
import { doorFlag, none, robotFlag, terminalFlag } from "./node-flags.ts";
import type { PoseGraph } from "./pose-graph.ts";

/** The fields of a record. */
const [atCell, atDoors, atJoin, atChosen, recordSize] = [0, 1, 3, 4, 5];

/** A node for each participant and each free goal, made when first touched, and one more, the hub. */
export class Terminals {
  hub = 0;
  /** By participant. */
  robots: number[] = [];
  #records = new Int32Array(0);
  #count = 0;
  readonly #byCell = new CellTable();
  readonly #graph: PoseGraph;

  constructor(graph: PoseGraph) {
    this.#graph = graph;
  }

  /** Call after the graph has been reset. */
  reset(): void {
    const { problem, poseCount, axisBit } = this.#graph;
    const needed = recordSize * (1 + problem.freeGoalCount + problem.starts.length);
    if (needed > this.#records.length) this.#records = new Int32Array(2 * needed);
    this.#byCell.reset(problem.cells.length);
    this.#count = 1;
    this.hub = poseCount;
    this.#graph.flag(this.hub, terminalFlag);
    this.robots = problem.starts.map((start) => this.at(start >> 2));
    for (const [participant, robot] of this.robots.entries()) {
      if (axisBit) this.#openTurtleDoors(robot, problem.starts[participant]);
      this.#graph.flag(this.doorOf(robot, 0), doorFlag);
      if (this.doorOf(robot, 1) !== none) this.#graph.flag(this.doorOf(robot, 1), doorFlag);
    }
  }

  /** The terminal of a cell, or `none`. */
  at(cell: number): number {
    const known = this.#byCell.get(cell);
    if (known !== 0) return known;
    const { problem, axisBit } = this.#graph;
    const holder = problem.holders.get(cell);
    if (holder < 0 || (holder === 0 && problem.cells[cell] !== CellState.goal)) return none;
    const terminal = this.hub + this.#count;
    const record = recordSize * this.#count++;
    this.#graph.flag(terminal, holder > 0 ? terminalFlag | robotFlag : terminalFlag);
    this.#byCell.set(cell, terminal);
    this.#records[record + atCell] = cell;
    this.#records[record + atDoors] = cell << axisBit;
    this.#records[record + atDoors + 1] = axisBit ? 2 * cell + 1 : none;
    this.#records[record + atJoin] = none;
    this.#records[record + atChosen] = 0;
    return terminal;
  }

  /**
   * One of the three terminals that may have a door at a linked pose, or `none`: that of its own cell, and for
   * TurtleBots the robots at either end of its axis.
   */
  beside(pose: number, which: number): number {
    const graph = this.#graph;
    const host = which === 0 ? pose : graph.beyond(pose, 2 * (which - 1));
    if (which > 0 && (host === pose || graph.problem.holders.get(host >> 1) <= 0)) return none;
    const terminal = this.at(host >> graph.axisBit);
    return terminal !== none && (this.doorOf(terminal, 0) === pose || this.doorOf(terminal, 1) === pose)
      ? terminal
      : none;
  }

  cellOf(terminal: number): number {
    return this.#records[this.#recordOf(terminal) + atCell];
  }

  /** One of the two poses at which a terminal can join the flow. The second may be `none`. */
  doorOf(terminal: number, which: number): number {
    return this.#records[this.#recordOf(terminal) + atDoors + which];
  }

  /** The door at which a terminal is matched, or `none`. */
  joinOf(terminal: number): number {
    return this.#records[this.#recordOf(terminal) + atJoin];
  }

  setJoin(terminal: number, door: number): void {
    this.#records[this.#recordOf(terminal) + atJoin] = door;
  }

  /** Whether a terminal has to be matched. */
  isChosen(terminal: number): boolean {
    return this.#records[this.#recordOf(terminal) + atChosen] === 1;
  }

  setChosen(terminal: number, isChosen: boolean): void {
    this.#records[this.#recordOf(terminal) + atChosen] = isChosen ? 1 : 0;
  }

  #recordOf(terminal: number): number {
    return recordSize * (terminal - this.hub);
  }

  /**
   * A TurtleBot's doors are one step on: turned to the other axis, or a cell ahead. From either, getting to the cell
   * behind it takes two more steps, just as turning about does.
   */
  #openTurtleDoors(robot: number, start: number): void {
    const pose = 2 * (start >> 2) + (start & 1);
    this.#graph.link(pose);
    const ahead = this.#graph.beyond(pose, start & 2);
    this.#records[this.#recordOf(robot) + atDoors] = pose ^ 1;
    this.#records[this.#recordOf(robot) + atDoors + 1] = ahead === pose ? none : ahead;
  }
}
