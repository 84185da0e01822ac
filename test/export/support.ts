import type { Frame } from "../../src/frame.ts";
import type { Heading } from "../../src/grid.ts";
import { emptyLog, sealBatch } from "../../src/log/chain.ts";
import type { MissionEvent, MissionSettings } from "../../src/log/events.ts";
import { startMission } from "../../src/mission/decide.ts";

// Logs written by hand, for what only a live mission does.

/** Turned a quarter to the left: the grid's east is the world's north. */
export const turnedFrame: Frame = { cellMetres: 0.5, originX: 10, originY: 20, yaw: Math.PI / 2 };

const planner = { name: "scripted", revision: 1, keepsPaths: true, reachesGoals: false };

export function logOf(changes: Partial<MissionSettings>, ...batches: MissionEvent[][]) {
  const settings = {
    mission: "test",
    width: 4,
    height: 3,
    robots: 2,
    model: "quadcopter" as const,
    planner,
    seed: 0,
    ...changes,
  };
  let head = emptyLog;
  return [[startMission(settings)], ...batches].map((events) => {
    const batch = sealBatch(head, events);
    head = batch.head;
    return batch.events;
  });
}

export function view(horizon: number, robot: number, done: number, x: number, y: number, heading: Heading = "E") {
  const local = { pose: { x, y, heading }, covered: [[x, y] as const], free: [], obstacles: [] };
  return { type: "view-reported" as const, horizon, robot, done, ...local };
}

export function joins(horizon: number, robot: number, x: number, y: number): MissionEvent[] {
  const first = view(horizon, robot, 0, x, y);
  return [{ type: "robot-joined", horizon, robot, session: "a", pose: first.pose }, first];
}

export function plan(horizon: number, length: number, moves: Record<number, string>): MissionEvent {
  const paths = Object.entries(moves).map(([robot, path]) => ({ robot: Number(robot), moves: path, goal: null }));
  return { type: "horizon-planned", horizon, length, paths };
}

export function lost(horizon: number, robot: number): MissionEvent {
  return { type: "robot-lost", horizon, robot, cells: [], reason: "silent" };
}

/** Robot 0 goes east and is lost for a horizon; robot 1 joins after step 1; robot 2 never comes. */
export function eventfulLog(changes: Partial<MissionSettings> = {}) {
  return logOf(
    { robots: 3, ...changes },
    [...joins(1, 0, 0, 0), plan(1, 1, { 0: "E" })],
    [view(2, 0, 1, 1, 0), ...joins(2, 1, 0, 2), plan(2, 1, { 0: "E", 1: "E" })],
    [lost(3, 0), view(3, 1, 1, 1, 2), plan(3, 1, { 1: "N" })],
    [...joins(4, 0, 2, 0), view(4, 1, 1, 1, 1)],
  );
}

/** One TurtleBot goes east from the lower-left cell and turns left; it sees an obstacle, and a goal that it leaves. */
export function turningLog(changes: Partial<MissionSettings> = {}) {
  return logOf(
    { robots: 1, model: "turtlebot", keepOut: [[3, 0, 1]], ...changes },
    [...joins(1, 0, 0, 2), plan(1, 2, { 0: "FL" })],
    [
      { ...view(2, 0, 2, 1, 2, "N"), free: [[1, 1]], obstacles: [[2, 2]] },
      { type: "mission-ended", status: "aborted", left: [[1, 1]] },
    ],
  );
}

export async function collect<Item>(items: AsyncIterable<Item> | Iterable<Item>) {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}

export async function textOf(chunks: AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>) {
  return (await collect(chunks)).join("");
}
