import { headings, type Pose } from "../../src/grid.ts";
import { limits } from "../../src/limits.ts";
import type { LogSource } from "../../src/log/batches.ts";
import { stepsOf } from "./trajectory.ts";

/** The visualizer's name for each of `headings`. Its y axis points down, as the grid's does. */
const orientations = ["X_PLUS", "Y_MINUS", "X_MINUS", "Y_PLUS"];
const unknown = -1;

/**
 * A solution file for mapf-visualizer. The format has a place for every robot on every line, so a lost robot stays
 * where it was last known, a late one waits where it will join, and one that never joins is left out.
 */
export async function* mapfSolution(log: LogSource): AsyncGenerator<string> {
  let first: Int32Array | undefined;
  let latest = new Int32Array();
  let turns = false;
  let step = 0;
  // Steps wait here, packed, only until every robot has been seen.
  const waiting: Int32Array[] = [];
  function* flush(fallback: Int32Array): Generator<string> {
    for (const row of waiting.splice(0)) {
      const places = Array.from(row, (pose, robot) => format(pose === unknown ? fallback[robot] : pose, turns));
      yield `${step++}:${places.join("")}\n`;
    }
  }
  for await (const { poses, state } of stepsOf(log)) {
    turns = state.settings.model === "turtlebot";
    const before = latest;
    latest = Int32Array.from(poses, (pose, robot) => (pose ? pack(pose) : (before[robot] ?? unknown)));
    first = (first ?? latest).map((pose, robot) => (pose === unknown ? latest[robot] : pose));
    waiting.push(latest);
    if (!first.includes(unknown)) yield* flush(first);
  }
  if (first) yield* flush(first);
}

function pack({ x, y, heading }: Pose): number {
  return (y * limits.cellsPerSide + x) * 4 + headings.indexOf(heading);
}

function format(packed: number, turns: boolean): string {
  if (packed === unknown) return "";
  const cell = packed >> 2;
  return `(${cell % limits.cellsPerSide},${Math.floor(cell / limits.cellsPerSide)}${turns ? `,${orientations[packed & 3]}` : ""}),`;
}
