import { CellState } from "../../view.ts";
import { doubled } from "./doubled.ts";
import { type Problem, travellerAt } from "./problem.ts";

const { goal } = CellState;

/** Open cells that hang together. Walls, unexplored cells and long remaining paths bound them. */
export interface Part {
  /** The cells of its participants. */
  readonly robots: number[];
  /** The cells of its free goals. */
  readonly goals: number[];
  /** The travellers whose paths bound it. */
  readonly closedBy: Set<number>;
}

// Kept between plans for their room alone. A cell is in a part once its mark is above `base`.
let marks = new Int32Array(0);
let stack = new Int32Array(1024);
let base = 0;

/** The part of each of the cells; cells of one part get the same object. This goes through all cells of those parts. */
export function partsAround(problem: Problem, origins: readonly number[]): Part[] {
  if (marks.length < problem.cells.length || base > 1 << 29) {
    marks = new Int32Array(problem.cells.length);
    base = 0;
  }
  const parts: Part[] = [];
  const found = origins.map((cell) => {
    if (marks[cell] <= base) parts.push(flood(problem, cell, base + parts.length + 1));
    return parts[marks[cell] - base - 1];
  });
  base += parts.length;
  return found;
}

function flood(problem: Problem, origin: number, mark: number): Part {
  const { cells, holders } = problem;
  const { width } = problem.view;
  const part: Part = { robots: [], goals: [], closedBy: new Set() };
  const seen = marks;
  let open = stack;
  let count = 0;
  const enter = (cell: number): void => {
    if (seen[cell] === mark) return;
    const holder = holders.get(cell);
    if (holder > 0) part.robots.push(cell);
    else if (cells[cell] < goal) return;
    else if (holder === 0 && cells[cell] === goal) part.goals.push(cell);
    else if (holder < 0 && travellerAt(problem, cell) >= 0) {
      part.closedBy.add(travellerAt(problem, cell));
      return;
    }
    seen[cell] = mark;
    open[count++] = cell;
  };
  for (enter(origin); count > 0; ) {
    if (count + 4 > open.length) open = stack = doubled(open);
    const cell = open[--count];
    const x = cell % width;
    // The last one entered is taken next, so the flood runs along rows, as the arrays do.
    if (cell >= width) enter(cell - width);
    if (cell + width < cells.length) enter(cell + width);
    if (x > 0) enter(cell - 1);
    if (x + 1 < width) enter(cell + 1);
  }
  return part;
}
