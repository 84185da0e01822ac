import type { Model } from "../../motion.ts";
import { CellState, type View } from "../../view.ts";
import type { PlanningRobot, PlanRequest } from "../planner.ts";
import { CellTable } from "./cell-table.ts";
import type { StageListener } from "./listener.ts";
import { packPose } from "./route.ts";

/** A request as the stages see it. They name a participant by its place in `participants`. */
export interface Problem {
  readonly model: Model;
  readonly seed: number;
  readonly view: View;
  readonly cells: Readonly<Uint8Array>;
  readonly participants: readonly PlanningRobot[];
  /** The participants' poses, packed as in a route. */
  readonly starts: readonly number[];
  /** The non-participants, which follow their remaining paths. */
  readonly travellers: readonly PlanningRobot[];
  /** One more than the participant that stands in a cell, or `reserved`, or 0. Valid until the next problem is posed. */
  readonly holders: CellTable;
  readonly freeGoalCount: number;
  readonly listener?: StageListener;
}

/** Marks a goal at which a remaining path ends. */
export const reserved = -1;

const holders = new CellTable();

export function poseProblem(request: PlanRequest, keepsPaths: boolean, listener?: StageListener): Problem {
  const { model, seed, view, robots } = request;
  const cells = view.cells();
  const participants = keepsPaths ? robots.filter(({ remaining }) => remaining === "") : robots;
  const travellers = keepsPaths ? robots.filter(({ remaining }) => remaining !== "") : [];
  const starts = participants.map(({ pose }) => packPose(view.width, pose));
  let freeGoalCount = view.counts.goal;
  holders.reset(cells.length);
  const hold = (cell: number, holder: number): void => {
    if (cells[cell] === CellState.goal && holders.get(cell) === 0) freeGoalCount--;
    holders.set(cell, holder);
  };
  for (const { goal } of travellers) if (goal) hold(goal[1] * view.width + goal[0], reserved);
  for (let participant = 0; participant < starts.length; participant++) hold(starts[participant] >> 2, participant + 1);
  return { model, seed, view, cells, participants, starts, travellers, holders, freeGoalCount, listener };
}

export function freeGoalsOf(problem: Problem): Int32Array {
  return problem.view.goals().filter((cell) => problem.holders.get(cell) === 0);
}

/** The participant that stands in a cell, or a negative number. */
export function participantAt(problem: Problem, cell: number): number {
  return problem.holders.get(cell) - 1;
}
