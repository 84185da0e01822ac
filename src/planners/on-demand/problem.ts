import { CoveyError } from "../../errors.ts";
import { cellOf, formatCell, indexOf } from "../../grid.ts";
import type { Model } from "../../motion.ts";
import { CellState, type View } from "../../view.ts";
import type { PlanningRobot, PlanRequest } from "../planner.ts";
import { CellTable } from "./cell-table.ts";
import type { StageListener } from "./listener.ts";
import { cellsAhead, packPose } from "./route.ts";
import { closesCells, type Rules } from "./rules.ts";

/** A request as the stages see it. They name a participant by its place in `participants`. */
export interface Problem {
  readonly rules: Rules;
  readonly horizon: number;
  readonly model: Model;
  readonly seed: number;
  readonly view: View;
  readonly cells: Readonly<Uint8Array>;
  readonly participants: readonly PlanningRobot[];
  /** The participants' poses, packed as in a route. */
  readonly starts: readonly number[];
  /** The non-participants, which follow their remaining paths. */
  readonly travellers: readonly PlanningRobot[];
  /**
   * One more than the participant that stands in a cell; `reserved`; less than that in a cell that a traveller's path
   * closes; or 0. Valid until the next problem is posed.
   */
  readonly holders: CellTable;
  readonly freeGoalCount: number;
  readonly listener?: StageListener;
}

/** Marks a goal at which a remaining path ends. */
const reserved = -1;

const holders = new CellTable();

export function poseProblem(request: PlanRequest, rules: Rules): Problem {
  const { keepsPaths } = rules;
  const { horizon, model, seed, view, robots } = request;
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
  for (let participant = 0; participant < starts.length; participant++) hold(starts[participant] >> 2, participant + 1);
  travellers.forEach((robot, traveller) => {
    const isClosing = closesCells(rules, robot);
    for (const cell of cellsAhead(view.width, robot)) {
      const holder = holders.get(cell);
      if (holder > 0) throw inTheWay(participants[holder - 1], robot);
      if (isClosing) hold(cell, reserved - 1 - traveller);
    }
    const goal = robot.goal && indexOf(view, ...robot.goal);
    if (goal !== null && holders.get(goal) === 0) hold(goal, reserved);
  });
  return { rules, horizon, model, seed, view, cells, participants, starts, travellers, holders, freeGoalCount };
}

/** These planners never leave a robot where another has yet to pass, so the paths came from elsewhere. */
function inTheWay({ id, pose }: PlanningRobot, traveller: PlanningRobot): CoveyError {
  const place = formatCell(cellOf(pose));
  return new CoveyError(
    `robot ${id} has no path but stands at ${place}, on the remaining path of robot ${traveller.id}`,
  );
}

/** A traveller whose path closes a cell, or a negative number. */
export function travellerAt(problem: Problem, cell: number): number {
  return reserved - 1 - problem.holders.get(cell);
}

export function freeGoalsOf(problem: Problem): Int32Array {
  return problem.view.goals().filter((cell) => problem.holders.get(cell) === 0);
}

/** The participant that stands in a cell, or a negative number. */
export function participantAt(problem: Problem, cell: number): number {
  return problem.holders.get(cell) - 1;
}
