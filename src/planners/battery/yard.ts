import { type Cell, headings, type Pose } from "../../grid.ts";
import { halt, type Model } from "../../motion.ts";
import { CellState, type View } from "../../view.ts";
import { BorderedGrid } from "../homing/bordered-grid.ts";
import type { PlanRequest } from "../planner.ts";

export const unreachable = 2 ** 30 - 1;

/** A pose as one number, four for each cell. A quadcopter's is always the first of them. */
export type Place = number;

/** The ground and the docks as the battery rules see them. */
export class Yard extends BorderedGrid {
  readonly model: Model;
  readonly hasTurns: boolean;
  /** As in the request's view. */
  readonly states: Uint8Array;
  /** 1 where a way back may lead: the cell is passable, and has been sensed so. */
  readonly ground: Uint8Array;
  readonly docks: ReadonlySet<number>;

  constructor({ view, model }: Pick<PlanRequest, "view" | "model">, sensed: View, docks: readonly Cell[]) {
    super(view);
    this.model = model;
    this.hasTurns = model === "turtlebot";
    this.states = this.bordered(view);
    this.ground = this.bordered(sensed).map((state, cell) =>
      Number(state >= CellState.goal && this.states[cell] >= CellState.goal),
    );
    this.docks = new Set(docks.map(([x, y]) => this.indexOf(x, y)));
  }

  placeOf({ x, y, heading }: Pose): Place {
    return 4 * this.indexOf(x, y) + (this.hasTurns ? headings.indexOf(heading) : 0);
  }

  isDock(place: Place): boolean {
    return this.docks.has(place >> 2);
  }

  /** The moves of the model, but for the halt. */
  get moves(): string {
    return this.hasTurns ? "FLR" : "ENWS";
  }

  after(place: Place, move: string): Place {
    if (move === halt) return place;
    if (move === "L" || move === "R") return (place & ~3) + ((place + (move === "L" ? 1 : 3)) & 3);
    return place + 4 * this.offsets[move === "F" ? place & 3 : "ENWS".indexOf(move)];
  }

  /** The cell that a robot is in before its moves, and after each. */
  cellsAlong(start: Place, moves: string): number[] {
    const cells = [start >> 2];
    for (let step = 0, place = start; step < moves.length; step++) {
      place = this.after(place, moves[step]);
      cells.push(place >> 2);
    }
    return cells;
  }

  /** For each place, the steps to the nearest of `targets` over open cells, with no traffic. */
  stepsTo(targets: Iterable<number>, isOpen: (cell: number) => unknown): Int32Array {
    const steps = new Int32Array(4 * this.states.length).fill(unreachable);
    const queue: Place[] = [];
    const reach = (place: Place, count: number): void => {
      if (steps[place] !== unreachable || !isOpen(place >> 2)) return;
      steps[place] = count;
      queue.push(place);
    };
    for (const cell of targets) for (let turn = 0; turn < (this.hasTurns ? 4 : 1); turn++) reach(4 * cell + turn, 0);
    for (let head = 0; head < queue.length; head++) {
      const place = queue[head];
      const count = steps[place] + 1;
      if (this.hasTurns) {
        reach(place - 4 * this.offsets[place & 3], count);
        reach(this.after(place, "L"), count);
        reach(this.after(place, "R"), count);
      } else for (const offset of this.offsets) reach(place + 4 * offset, count);
    }
    return steps;
  }

  /** The shortest trip from a dock to a cell and back, by the steps to the docks. Out is the way back in reverse. */
  roundTrip(steps: Int32Array, cell: number): number {
    const place = 4 * cell;
    if (!this.hasTurns) return 2 * steps[place];
    return Math.min(steps[place] + steps[place + 2], steps[place + 1] + steps[place + 3]);
  }

  /** The fewest moves, and no more than `most`, to a place that is wanted. */
  findMoves(
    start: Place,
    isWanted: (place: Place, steps: number) => unknown,
    mayEnter: (cell: number) => unknown,
    most: number = unreachable,
  ): string | undefined {
    const reached = new Map<Place, string>([[start, ""]]);
    for (const [place, moves] of reached) {
      if (isWanted(place, moves.length)) return moves;
      if (moves.length + 1 > most) continue;
      for (const move of this.moves) {
        const next = this.after(place, move);
        if (!reached.has(next) && (next >> 2 === place >> 2 || mayEnter(next >> 2))) reached.set(next, moves + move);
      }
    }
    return undefined;
  }
}
