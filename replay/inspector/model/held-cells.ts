import { type GridSize, indexOf } from "../../../src/grid.ts";
import type { RobotState } from "../../../src/mission/state.ts";
import { applyMove } from "../../../src/motion.ts";
import { forEachEntry, type Leg } from "./legs.ts";

/** Who holds which cell in continuous timing, which tells who waits for whom whatever the planner. */
export class HeldCells {
  readonly #grid: GridSize;
  readonly #holders = new Map<number, number>();
  readonly #held: number[][] = [];
  /** The cells that were given up at `#releasedAt`, and by whom. */
  readonly #released = new Map<number, number>();
  #releasedAt = 0;

  constructor(grid: GridSize) {
    this.#grid = grid;
  }

  /** The robot now holds these cells and no others. */
  hold(robot: number, cells: number[], time: number): void {
    if (time !== this.#releasedAt) this.#released.clear();
    this.#releasedAt = time;
    for (const cell of this.#held[robot] ?? []) {
      if (this.#holders.get(cell) === robot) this.#holders.delete(cell);
      if (!cells.includes(cell)) this.#released.set(cell, robot);
    }
    for (const cell of cells) this.#holders.set(cell, robot);
    this.#held[robot] = cells;
  }

  /** The cell where a leg starts, and those that it enters. */
  cellsOf(leg: Pick<Leg, "from" | "moves">): number[] {
    const cells = [indexOf(this.#grid, leg.from.x, leg.from.y)];
    forEachEntry(this.#grid, leg, leg.moves.length, (index) => cells.push(index));
    return cells;
  }

  /** The other robot that holds the next cell of this one's route, or else its goal. */
  inTheWayOf({ id, pose, route, goal }: RobotState): number | undefined {
    const wanted = route ? applyMove(pose, route[0]) : goal && { x: goal[0], y: goal[1] };
    const holder = wanted ? this.#holders.get(indexOf(this.#grid, wanted.x, wanted.y)) : undefined;
    return holder === id ? undefined : holder;
  }

  /** The robot that gave up the first cell of a leg at the very time that the leg began. */
  madeWayFor(leg: Leg): number | undefined {
    return leg.start === this.#releasedAt ? this.#released.get(this.cellsOf(leg)[1]) : undefined;
  }
}
