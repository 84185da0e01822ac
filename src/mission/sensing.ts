import { type Cell, type GridSize, isInside, type Pose, stepX, stepY } from "../grid.ts";
import type { LocalView, Measurement } from "../log/events.ts";

/** What a robot knows while it stands in one cell. */
export interface Observation {
  readonly pose: Pose;
  /** Whether the neighbours to the grid's E, N, W and S are free. Another robot reads as an obstacle. */
  readonly free: readonly boolean[];
  readonly measured?: Omit<Measurement, "done">;
  /** The share of a full battery that is left, if the robot measures it. */
  readonly charge?: number;
}

/** Sums up the observations of one horizon. Each cell is listed once, as the best that was seen of it. */
export function localViewOf(size: GridSize, pose: Pose, observations: readonly Observation[]): LocalView {
  const listed = new Set<number>();
  const covered: Cell[] = [];
  const free: Cell[] = [];
  const obstacles: Cell[] = [];
  const list = (cells: Cell[], x: number, y: number): void => {
    if (!isInside(size, x, y) || listed.has(y * size.width + x)) return;
    listed.add(y * size.width + x);
    cells.push([x, y]);
  };
  const listNeighbours = (cells: Cell[], isFree: boolean): void => {
    for (const seen of observations) {
      for (let side = 0; side < 4; side++) {
        if (seen.free[side] === isFree) list(cells, seen.pose.x + stepX[side], seen.pose.y + stepY[side]);
      }
    }
  };
  for (const seen of observations) list(covered, seen.pose.x, seen.pose.y);
  listNeighbours(free, true);
  listNeighbours(obstacles, false);
  const charge = observations.at(-1)?.charge;
  return { pose, covered, free, obstacles, ...(charge === undefined ? {} : { charge }) };
}
