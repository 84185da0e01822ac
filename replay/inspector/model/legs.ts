import { type GridSize, indexOf, isInside, type Pose } from "../../../src/grid.ts";
import { applyMove, halt, poseAfter } from "../../../src/motion.ts";

/** What a robot spends its time on. */
export const activities = [
  "covering",
  "revisiting",
  "turning",
  "waiting",
  "charging",
  "idle",
  "stopped",
  "lost",
  "absent",
] as const;
export type Activity = (typeof activities)[number];

/** What one robot does from `start` until its next leg: its moves, if it has any, and then `rest`. */
export interface Leg {
  readonly horizon: number;
  readonly start: number;
  readonly from: Pose;
  /** The robot did not drive to `from`: it joined there, or turned up off its path. */
  readonly isPlaced?: boolean;
  /** As planned. */
  readonly moves: string;
  /** How many of them it made. Until it reports, all. */
  made: number;
  /** The time that each took. A log holds only when a path began and ended, so its moves share that evenly. */
  pace: number;
  /** A letter for each move: 1 if it enters new ground, else 0. */
  covers: string;
  /** With batteries: for each pose along its moves, whether that is a dock. */
  readonly docked?: readonly boolean[];
  rest: Activity;
  /** The robot that holds the cell which this one needs. */
  waitsFor?: number;
}

export function endOf({ start, made, pace }: Leg): number {
  return start + made * pace;
}

/** The moves made by `time`, with a fraction for the one under way. */
export function progressOf(leg: Leg, time: number): number {
  return time >= endOf(leg) ? leg.made : Math.max(0, (time - leg.start) / leg.pace);
}

export function poseOn(leg: Leg, time: number): Pose {
  return poseAfter(leg.from, leg.moves.slice(0, Math.floor(progressOf(leg, time))));
}

export function activityOfMove({ moves, covers, docked }: Leg, at: number): Activity {
  if (moves[at] === halt) return docked?.[at] ? "charging" : "waiting";
  if (moves[at] === "L" || moves[at] === "R") return "turning";
  return covers[at] === "1" ? "covering" : "revisiting";
}

export function activityOn(leg: Leg, time: number): Activity {
  const done = Math.floor(progressOf(leg, time));
  return done < leg.made ? activityOfMove(leg, done) : leg.rest;
}

/** Calls `visit` with the index of each cell that the first `count` moves enter, and the move that does. */
export function forEachEntry(
  grid: GridSize,
  { from, moves }: Pick<Leg, "from" | "moves">,
  count: number,
  visit: (index: number, move: number) => void,
): void {
  for (let at = 0, pose = from; at + 1 <= count; at++) {
    const next = applyMove(pose, moves[at]);
    if ((next.x !== pose.x || next.y !== pose.y) && isInside(grid, next.x, next.y))
      visit(indexOf(grid, next.x, next.y), at);
    pose = next;
  }
}
