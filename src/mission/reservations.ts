import { type Cell, type GridSize, indexOf, sameCell } from "../grid.ts";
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

/** Whether no remaining path crosses a cell that has turned out to be an obstacle. */
export function pathsAreClear(size: GridSize, cells: Readonly<Uint8Array>, robots: readonly RobotState[]): boolean {
  return robots.every(
    ({ pose, remaining }) =>
      remaining === "" || posesAlong(pose, remaining).every(({ x, y }) => cells[indexOf(size, x, y)] >= CellState.goal),
  );
}
