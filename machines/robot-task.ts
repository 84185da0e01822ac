import { type Cell, cellOf, formatCell, type GridSize, type Pose, sameCell, samePose } from "../src/grid.ts";
import type { Fault, Measurement } from "../src/log/events.ts";
import { localViewOf, type Observation } from "../src/mission/sensing.ts";
import { applyMove, halt } from "../src/motion.ts";
import type { OrderOf, ReportBody } from "./protocol.ts";

/** A robot's work in one horizon. */
export interface Task {
  readonly horizon: number;
  readonly pose: Pose;
  readonly moves: string;
  readonly cleared: number;
  readonly done: number;
  readonly watched: boolean;
  /** Once set, the robot begins no further move in this horizon, so that its view is final. */
  readonly stopping: boolean;
  readonly observations: readonly Observation[];
  readonly measured: readonly Measurement[];
  readonly fault?: Fault;
  /** Where the vehicle may be, after a fault in the middle of a move. */
  readonly cells?: readonly Cell[];
}

/** A driver's word that it did not do what it was asked. */
export interface Mishap {
  readonly fault: Fault;
  readonly measured?: Observation["measured"];
  readonly cells?: readonly Cell[];
}

export function emptyTask(horizon: number, pose: Pose): Task {
  return {
    horizon,
    pose,
    moves: "",
    cleared: 0,
    done: 0,
    watched: false,
    stopping: false,
    observations: [],
    measured: [],
  };
}

export function acceptPath(pose: Pose, order: OrderOf<"follow">): Task {
  const task = {
    ...emptyTask(order.horizon, pose),
    moves: order.moves,
    cleared: order.cleared,
    watched: order.watched,
  };
  if (samePose(pose, order.from)) return skipHalts(task);
  const message = `its path starts at ${formatCell(cellOf(order.from))}, but it stands at ${formatCell(cellOf(pose))}`;
  return { ...task, stopping: true, fault: { kind: "off-path", message } };
}

/** Clearances keep the robots in order, so a halt needs no time of its own. */
function skipHalts(task: Task): Task {
  let { done } = task;
  while (task.moves[done] === halt) done++;
  return done === task.done ? task : { ...task, done };
}

export function isFinished(task: Task): boolean {
  return task.stopping || task.done >= task.moves.length;
}

export function targetOf(task: Task): Pose {
  return applyMove(task.pose, task.moves[task.done]);
}

/** The moves that it may make right after the one that it is in. */
export function onwardMoves(task: Task): string {
  return task.stopping ? "" : task.moves.slice(task.done + 1, task.cleared).replaceAll(halt, "");
}

export function afterMove(task: Task, seen: Observation): Task {
  const done = task.done + 1;
  const observations = [...task.observations, seen];
  const moved = { ...task, pose: seen.pose, done, observations, measured: withMeasurement(task, done, seen.measured) };
  const target = targetOf(task);
  if (samePose(seen.pose, target)) return skipHalts(moved);
  const [wanted, found] = [target, seen.pose].map((pose) => `${formatCell(cellOf(pose))} facing ${pose.heading}`);
  return { ...moved, stopping: true, fault: { kind: "off-path", message: `it is at ${found}, not ${wanted}` } };
}

export function afterFault(task: Task, { fault, measured, cells }: Mishap): Task {
  const cell = fault.kind === "blocked" ? { cell: cellOf(targetOf(task)) } : {};
  const recorded = { kind: fault.kind, message: fault.message.slice(0, 500), ...cell };
  return { ...task, stopping: true, fault: recorded, cells, measured: withMeasurement(task, task.done, measured) };
}

/** A plain view would let others into the next cell, so a vehicle that is not wholly in its own reports a fault. */
export function afterHalt(task: Task, cells: readonly Cell[]): Task {
  if (cells.every((cell) => sameCell(cell, cellOf(task.pose)))) return task;
  return afterFault(task, { fault: { kind: "link", message: "its process shut down between two cells" }, cells });
}

function withMeasurement(task: Task, done: number, measured: Observation["measured"]): readonly Measurement[] {
  return measured ? [...task.measured, { done, ...measured }] : task.measured;
}

export function viewOf(size: GridSize, task: Task): ReportBody {
  const measured = task.measured.length > 0 ? task.measured : undefined;
  const view = localViewOf(size, task.pose, task.observations);
  return { type: "view", done: task.done, ...view, measured, fault: task.fault, cells: task.cells };
}
