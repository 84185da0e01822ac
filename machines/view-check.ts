import { type Cell, formatCell, type GridSize, indexOf, isInside, type Pose, stepX, stepY } from "../src/grid.ts";
import type { LocalView } from "../src/log/events.ts";
import type { RefusalReason } from "./protocol.ts";

export interface Refusal {
  readonly reason: RefusalReason;
  /** Told to the robot, where a person may need to put something right. */
  readonly detail?: string;
  readonly final?: boolean;
}

/**
 * Checks that a view could come from a robot that stood on the cells of `trail`, of which it had to sense from
 * `required`. A gap would let a mission pass as complete with cells that nobody has seen.
 */
export function checkView(
  size: GridSize,
  view: LocalView,
  trail: readonly Pose[],
  required: readonly Pose[],
): Refusal | undefined {
  const cells: Cell[] = [[view.pose.x, view.pose.y], ...view.covered, ...view.free, ...view.obstacles];
  const outside = cells.find(([x, y]) => !isInside(size, x, y));
  if (outside) return { reason: "out-of-range", detail: `${formatCell(outside)} is outside the grid` };
  const inconsistent = (cell: Cell, cause: string): Refusal => ({
    reason: "inconsistent",
    detail: `${formatCell(cell)} ${cause}`,
  });
  const stoodOn = new Set(trail.map(({ x, y }) => indexOf(size, x, y)));
  const covered = new Set(view.covered.map(([x, y]) => indexOf(size, x, y)));
  const missed = required.find(({ x, y }) => !covered.has(indexOf(size, x, y)));
  if (missed) return inconsistent([missed.x, missed.y], "was visited, but is not listed as covered");
  const sensed = new Set([...view.free, ...view.obstacles].map(([x, y]) => indexOf(size, x, y)));
  const inSight = new Set(covered);
  for (const cell of view.covered) {
    if (!stoodOn.has(indexOf(size, cell[0], cell[1])))
      return inconsistent(cell, "is listed as covered, but was not visited");
    for (let side = 0; side < 4; side++) {
      const [x, y] = [cell[0] + stepX[side], cell[1] + stepY[side]];
      if (!isInside(size, x, y)) continue;
      const index = indexOf(size, x, y);
      if (!sensed.has(index) && !covered.has(index))
        return inconsistent([x, y], "is beside a covered cell, but not listed");
      inSight.add(index);
    }
  }
  const unseen = cells.slice(1).find(([x, y]) => !inSight.has(indexOf(size, x, y)));
  return unseen && inconsistent(unseen, "is listed, but is not beside a covered cell");
}
