import { CellState, type View } from "../../../src/view.ts";
import { forEachEntry, type Leg } from "./legs.ts";

/**
 * Sets `covers` on the legs of one plan, given by robot, and notes in `coveredBy` who covers each cell. Of the
 * robots that enter a cell which `view` has not covered, only the earliest covers it.
 */
export function markNewGround(view: View, legs: ReadonlyMap<number, Leg>, coveredBy: Int16Array): void {
  const cells = view.cells();
  const earliest = new Map<number, { readonly robot: number; readonly move: number }>();
  for (const [robot, leg] of legs) {
    forEachEntry(view, leg, leg.made, (index, move) => {
      if (cells[index] === CellState.covered || move >= (earliest.get(index)?.move ?? Infinity)) return;
      earliest.set(index, { robot, move });
      coveredBy[index] = robot;
    });
  }
  for (const [robot, leg] of legs) {
    const covers = new Array<number>(leg.moves.length).fill(0);
    forEachEntry(view, leg, leg.made, (index, move) => {
      const first = earliest.get(index);
      if (first?.robot === robot && first.move === move) covers[move] = 1;
    });
    leg.covers = covers.join("");
  }
}
