import type { CellRun } from "../log/events.ts";
import type { GridMap } from "../maps/grid-map.ts";
import type { Scenario } from "../mission/simulate.ts";

/** "." is free and "#" an obstacle; "x" is kept out, "t" transit, "%" an obstacle in transit ground, "d" a door, "?" unknown. */
export type Rows = readonly string[];

/** A scenario with its maps as pictures, which are easy to shrink and to print. */
export interface Sketch extends Omit<Scenario, "map" | "prior" | "doors"> {
  readonly map: Rows;
  readonly prior?: Rows;
  /** When the doors close, and when they open. */
  readonly closedSeconds?: readonly [number, number];
}

function runsOf(rows: Rows, letters: RegExp): CellRun[] {
  return rows.flatMap((row, y) => [...row.matchAll(letters)].map((run): CellRun => [run.index, y, run[0].length]));
}

export function mapOf(rows: Rows): GridMap {
  const free = Uint8Array.from(rows.join(""), (letter) => ("#%?".includes(letter) ? 0 : 1));
  const areas = { keepOut: runsOf(rows, /x+/g), transit: runsOf(rows, /[t%]+/g), unknown: runsOf(rows, /\?+/g) };
  const used = Object.entries(areas).filter(([, runs]) => runs.length > 0);
  return { width: rows[0].length, height: rows.length, free, ...Object.fromEntries(used) };
}

export function scenarioOf({ map, prior, closedSeconds = [0, 1], ...choices }: Sketch): Scenario {
  const [closesAtSeconds, opensAtSeconds] = closedSeconds;
  const doors = runsOf(map, /d/g).map(([x, y]) => ({ cell: [x, y] as const, closesAtSeconds, opensAtSeconds }));
  return { ...choices, map: mapOf(map), ...(prior && { prior: mapOf(prior) }), ...(doors.length > 0 && { doors }) };
}

export function withLetter(rows: Rows, x: number, y: number, letter: string): Rows {
  return rows.with(y, rows[y].slice(0, x) + letter + rows[y].slice(x + 1));
}

export function pictureOf(rows: Rows): string {
  return rows.map((row) => `  ${row}`).join("\n");
}

/** Robots are drawn as their ids in base 36, and a prior stands beside the map. */
export function describeSketch({ map, starts, model, planner, seed, prior, ...choices }: Sketch): string {
  const rows = starts.reduce((drawn, { x, y }, id) => withLetter(drawn, x, y, id.toString(36).toUpperCase()), map);
  const facing = model === "turtlebot" ? ` facing ${starts.map(({ heading }) => heading).join("")}` : "";
  const hidden = starts.flatMap(({ x, y }, id) => (map[y][x] === "." ? [] : [`robot ${id} on ${map[y][x]}`]));
  const features = Object.entries(choices).map(
    ([name, value]) => `${name} ${name === "battery" ? JSON.stringify(value) : value}`,
  );
  const picture = prior ? rows.map((row, y) => `${row}   ${y === 0 ? "prior" : "     "} ${prior[y]}`) : rows;
  return `${[planner.name, model + facing, `seed ${seed}`, ...features, ...hidden].join(", ")}\n${pictureOf(picture)}`;
}
