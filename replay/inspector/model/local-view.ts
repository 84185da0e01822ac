import { type Cell, indexOf, isInside } from "../../../src/grid.ts";
import type { ViewReported } from "../../../src/log/events.ts";
import { CellState } from "../../../src/view.ts";
import type { Horizon } from "./horizon.ts";
import type { Recording } from "./recording.ts";

/** The map as one robot alone knows it: the state of each cell by all that it had reported for a horizon. */
export function localViewOf(recording: Recording, horizon: Horizon, robot: number): Uint8Array {
  const grid = recording.settings;
  const states = new Uint8Array(grid.width * grid.height);
  const raise = (cells: readonly Cell[], state: CellState): void => {
    for (const [x, y] of cells) {
      if (isInside(grid, x, y) && states[indexOf(grid, x, y)] < state) states[indexOf(grid, x, y)] = state;
    }
  };
  for (const index of recording.reports[robot] ?? []) {
    if (index >= horizon.inputsEnd) break;
    const { covered, free, obstacles } = recording.events[index] as ViewReported;
    raise(covered, CellState.covered);
    raise(free, CellState.goal);
    raise(obstacles, CellState.obstacle);
  }
  return states;
}
