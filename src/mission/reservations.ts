import { type Cell, cellKey, cellOf, type GridSize, indexOf, sameCell } from "../grid.ts";
import { ListFollower } from "../list-versions.ts";
import { posesAlong } from "../motion.ts";
import { CellState } from "../view.ts";
import type { RobotState } from "./state.ts";

/** The robot other than `except` that may be in the cell. With `onPaths`, a robot holds all that it has yet to report on. */
export function holderOf(
  robots: readonly RobotState[],
  cell: Cell,
  except: number,
  onPaths: boolean,
): RobotState | undefined {
  const [x, y] = cell;
  return robots.find(({ id, presence, loss, pose, following }) => {
    if (id === except) return false;
    if (presence !== "present") return loss?.cells.some((lost) => sameCell(lost, cell));
    if (!onPaths || Math.abs(pose.x - x) + Math.abs(pose.y - y) > following.length) return false;
    return posesAlong(pose, following).some((held) => held.x === x && held.y === y);
  });
}

/** How many robots hold each cell, for the fleet that was asked about last. */
const holderCounts = new Map<number, number>();
const follower = new ListFollower<RobotState>();

function countHolder(robot: RobotState | undefined, change: 1 | -1): void {
  const cells =
    robot?.presence === "present" ? posesAlong(robot.pose, robot.following).map(cellOf) : robot?.loss?.cells;
  for (const key of cells?.map(([x, y]) => cellKey(x, y)) ?? []) {
    const count = (holderCounts.get(key) ?? 0) + change;
    if (count > 0) holderCounts.set(key, count);
    else holderCounts.delete(key);
  }
}

/** Whether any robot holds the cell in continuous timing. It costs only the robots that changed since the last call. */
export function isHeld(robots: readonly RobotState[], cell: Cell): boolean {
  follower.follow(robots, (_id, before, after) => {
    countHolder(before, -1);
    countHolder(after, 1);
  });
  return holderCounts.has(cellKey(...cell));
}

/** Whether no remaining path crosses a cell that has turned out to be an obstacle. */
export function pathsAreClear(size: GridSize, cells: Readonly<Uint8Array>, robots: readonly RobotState[]): boolean {
  return robots.every(
    ({ pose, remaining }) =>
      remaining === "" || posesAlong(pose, remaining).every(({ x, y }) => cells[indexOf(size, x, y)] >= CellState.goal),
  );
}
