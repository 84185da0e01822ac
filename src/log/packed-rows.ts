import { z } from "zod";
import type { GridSize } from "../grid.ts";
import { View } from "../view.ts";

/** A view's rows with each long run shortened to its length and letter, as in `120?#..g`. */
export function packView(view: View): string[] {
  return view.rows().map((row) => row.replace(/(.)\1{7,}/g, (run, letter) => `${run.length}${letter}`));
}

export const packedRows = z.array(z.string().regex(/^(\d{0,4}[?#xg.])+$/, "expected a row of the letters ?#xg."));

/** What is wrong with packed rows for a grid of this size. It is asked before any memory is taken. */
export function misfitOf(rows: readonly string[], { width, height }: GridSize): string | undefined {
  if (rows.length !== height) return `the view has ${rows.length} rows, but the height is ${height}`;
  for (const [y, row] of rows.entries()) {
    let cells = 0;
    for (const [, length] of row.matchAll(/(\d*)\D/g)) cells += length === "" ? 1 : Number(length);
    if (cells !== width) return `row ${y} of the view has ${cells} cells, but the width is ${width}`;
  }
  return undefined;
}

export function unpackView(rows: readonly string[]): View {
  return View.fromRows(rows.map((row) => row.replace(/(\d+)(\D)/g, (_, length, letter) => letter.repeat(length))));
}
