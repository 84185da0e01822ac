import { type GridSize, indexOf, isInside } from "../grid.ts";
import type { LocalView } from "../log/events.ts";
import { CellState, type ViewEditor } from "../view.ts";

/**
 * Merges a local view into a larger one. Covered beats free and free beats obstacle, because an obstacle may have
 * been a robot or a passer-by. The result is thus the same in any order.
 */
export function fuseView(size: GridSize, editor: ViewEditor, local: LocalView): void {
  raise(size, editor, local.covered, CellState.covered);
  raise(size, editor, local.free, CellState.goal);
  raise(size, editor, local.obstacles, CellState.obstacle);
}

function raise(size: GridSize, editor: ViewEditor, cells: LocalView["covered"], state: CellState): void {
  for (const cell of cells) {
    if (!isInside(size, cell[0], cell[1])) continue;
    const index = indexOf(size, cell[0], cell[1]);
    if (editor.cells[index] < state && editor.cells[index] !== CellState.keptOut) editor.set(index, state);
  }
}
