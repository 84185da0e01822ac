import type { CellRun } from "../log/events.ts";
import type { GridMap } from "../maps/grid-map.ts";
import type { Scenario } from "../mission/simulate.ts";

/** "#" for an obstacle, "." for a free cell and "x" for a free cell that is kept out. */
export type Rows = readonly string[];

/** A scenario with its map as a picture, which is easy to shrink and to print. */
export interface Sketch extends Omit<Scenario, "map"> {
  readonly map: Rows;
}

export function mapOf(rows: Rows): GridMap {
  const free = Uint8Array.from(rows.join(""), (letter) => (letter === "#" ? 0 : 1));
  const keepOut = rows.flatMap((row, y) =>
    [...row.matchAll(/x+/g)].map((run): CellRun => [run.index, y, run[0].length]),
  );
  return { width: rows[0].length, height: rows.length, free, ...(keepOut.length > 0 ? { keepOut } : {}) };
}

export function scenarioOf(sketch: Sketch): Scenario {
  return { ...sketch, map: mapOf(sketch.map) };
}

export function withLetter(rows: Rows, x: number, y: number, letter: string): Rows {
  return rows.with(y, rows[y].slice(0, x) + letter + rows[y].slice(x + 1));
}

export function pictureOf(rows: Rows): string {
  return rows.map((row) => `  ${row}`).join("\n");
}

/** Robots are drawn as their ids in base 36. */
export function describeSketch({ map, starts, model, planner, seed }: Sketch): string {
  const rows = starts.reduce((drawn, { x, y }, id) => withLetter(drawn, x, y, id.toString(36).toUpperCase()), map);
  const facing = model === "turtlebot" ? ` facing ${starts.map(({ heading }) => heading).join("")}` : "";
  return `${planner.name}, ${model}${facing}, seed ${seed}\n${pictureOf(rows)}`;
}
