import { CellState } from "../../../view.ts";
import { CellTable } from "../cell-table.ts";
import type { Problem } from "../problem.ts";
import * as layout from "./node-layout.ts";

const { atCell, atChosen, atDoors, atFlags, atJoin, atLabel, atPorts, atPotential } = layout;
const { doorFlag, hub, occupiedFlag, recordSize, robotFlag, terminalFlag, unlinkedFlag, verticalFlag } = layout;

/**
 * The poses of the known free cells, with a step of cost 1 between neighbours, and a terminal for each participant and
 * free goal. Nodes are made when first touched, so time and memory follow the search and not the grid.
 *
 * A quadcopter has one pose a cell, with ports E, N, W and S. A TurtleBot needs only two, one for each axis, since a
 * shortest path never turns about except at its start. Ports 0 and 2 lead along the axis, and 1 or 3 to the other axis.
 */
export class PoseGraph {
  records = new Int32Array(0);
  problem!: Problem;
  hasTurns = false;
  /** By participant. */
  robots: number[] = [];
  /** Each cell's first pose. Its other pose and its terminal follow. */
  readonly #firstPoses = new CellTable();
  #end = 0;

  reset(problem: Problem): void {
    const { counts } = problem.view;
    this.problem = problem;
    this.hasTurns = problem.model === "turtlebot";
    const cells = counts.goal + counts.covered + problem.starts.length;
    const needed = recordSize * (2 + (this.hasTurns ? 2 : 1) * cells + counts.goal + problem.starts.length);
    if (needed > this.records.length) this.records = new Int32Array(needed + Math.min(needed, 1 << 24));
    this.#firstPoses.reset(problem.cells.length);
    this.#end = hub;
    this.#add(-1, terminalFlag);
    this.robots = problem.starts.map((start) => this.terminalAt(start >> 2));
    if (!this.hasTurns) return;
    for (const [participant, robot] of this.robots.entries()) this.#openTurtleDoors(robot, problem.starts[participant]);
  }

  /** The terminal of a cell that has one. */
  terminalAt(cell: number): number {
    return this.#terminalAfter(this.#firstPoseOf(cell));
  }

  /**
   * One of the three terminals that may have a door at a linked pose, or 0: that of its own cell, and for TurtleBots
   * those at either end of its axis.
   */
  terminalBeside(pose: number, which: number): number {
    const { records } = this;
    const host = which === 0 ? pose : records[pose + atPorts + 2 * (which - 1)];
    const flags = records[host + atFlags];
    if ((flags & occupiedFlag) === 0 || (which > 0 && host === pose)) return 0;
    const terminal = this.#terminalAfter(flags & verticalFlag ? host - recordSize : host);
    return records[terminal + atDoors] === pose || records[terminal + atDoors + 1] === pose ? terminal : 0;
  }

  /** Looks up the ports of a pose. */
  link(pose: number): void {
    const { records } = this;
    const cell = records[pose + atCell];
    const flags = records[pose + atFlags];
    records[pose + atFlags] = flags & ~unlinkedFlag;
    for (let port = 0; port < 4; port++) {
      const beyond = this.hasTurns ? this.#turtlePort(pose, cell, flags, port) : this.#poseToward(cell, port);
      records[pose + atPorts + port] = beyond === 0 ? pose : beyond;
    }
  }

  #turtlePort(pose: number, cell: number, flags: number, port: number): number {
    const isVertical = (flags & verticalFlag) !== 0;
    if ((port & 1) === 0) return this.#poseToward(cell, isVertical ? port + 1 : port);
    if (isVertical) return port === 3 ? pose - recordSize : 0;
    return port === 1 ? pose + recordSize : 0;
  }

  /** The pose after a move toward a heading, or 0. */
  #poseToward(cell: number, heading: number): number {
    const { width } = this.problem.view;
    if ((heading & 1) === 0) {
      if (cell % width === (heading === 0 ? width - 1 : 0)) return 0;
      return this.#firstPoseOf(cell + 1 - heading);
    }
    const beside = heading === 1 ? cell - width : cell + width;
    const first = beside >= 0 && beside < this.problem.cells.length ? this.#firstPoseOf(beside) : 0;
    return first !== 0 && this.hasTurns ? first + recordSize : first;
  }

  /**
   * A TurtleBot's doors are one step on: turned to the other axis, or a cell ahead. From either, getting to the cell
   * behind it takes two more steps, just as turning about does.
   */
  #openTurtleDoors(robot: number, start: number): void {
    const turned = robot - (start & 1 ? 2 : 1) * recordSize;
    const ahead = this.#poseToward(start >> 2, start & 3);
    this.records[robot + atDoors] = turned;
    this.records[robot + atDoors + 1] = ahead;
    this.records[turned + atFlags] |= doorFlag;
    if (ahead !== 0) this.records[ahead + atFlags] |= doorFlag;
  }

  #terminalAfter(firstPose: number): number {
    return firstPose + (this.hasTurns ? 2 : 1) * recordSize;
  }

  #firstPoseOf(cell: number): number {
    const known = this.#firstPoses.get(cell);
    if (known !== 0) return known;
    const state = this.problem.cells[cell];
    const holder = this.problem.holders.get(cell);
    if (state < CellState.goal && holder <= 0) return 0;
    const isOccupied = holder > 0 || (holder === 0 && state === CellState.goal);
    const flags = isOccupied ? unlinkedFlag | occupiedFlag | doorFlag : unlinkedFlag;
    const first = this.#add(cell, flags);
    const second = this.hasTurns ? this.#add(cell, flags | verticalFlag) : 0;
    if (isOccupied) {
      const terminal = this.#add(cell, holder > 0 ? terminalFlag | robotFlag : terminalFlag);
      this.records[terminal + atJoin] = this.records[terminal + atChosen] = 0;
      this.records[terminal + atDoors] = first;
      this.records[terminal + atDoors + 1] = second;
    }
    this.#firstPoses.set(cell, first);
    return first;
  }

  #add(cell: number, flags: number): number {
    const node = this.#end;
    this.#end += recordSize;
    this.records[node + atPotential] = 0;
    this.records[node + atLabel] = 0;
    this.records[node + atFlags] = flags;
    this.records[node + atCell] = cell;
    return node;
  }
}
