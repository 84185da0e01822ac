import { CoveyError } from "../errors.ts";
import { cellOf, formatCell, indexOf, isInside, sameCell } from "../grid.ts";
import { eventSchema } from "../log/event-schema.ts";
import type { HorizonPlanned } from "../log/events.ts";
import { applyMove, halt, movesOf } from "../motion.ts";
import type { PlannedPath, PlanRequest } from "../planners/planner.ts";
import { CellState } from "../view.ts";
import { foldEvents } from "./fold.ts";
import { holderOf, isHeld } from "./reservations.ts";
import { blockedCells, type MissionState } from "./state.ts";
import { trafficOf } from "./traffic.ts";

/** Whether the log could hold the plan. */
export function isReadable(plan: HorizonPlanned): boolean {
  return eventSchema.safeParse({ seq: 1, ...plan }).success;
}

/** Throws for a plan that could not be read back from the log, or that is not safe at every speed. */
export function checkPlan(state: MissionState, request: PlanRequest, plan: HorizonPlanned): void {
  const issue = eventSchema.safeParse({ seq: 1, ...plan }).error?.issues[0];
  if (issue) throw new CoveyError(`its plan is not valid (${issue.path.join(".")}: ${issue.message})`);
  const given = new Set<number>();
  for (const { robot: id } of plan.paths) {
    if (state.robots[id]?.presence !== "present") throw new CoveyError(`robot ${id} gets a path, but is not present`);
    if (given.has(id)) throw new CoveyError(`robot ${id} gets two paths`);
    given.add(id);
  }
  if (request.timing) {
    checkReservations(state, request, plan);
    return;
  }
  for (const path of plan.paths) {
    const keepsPaths = state.settings.planner.keepsPaths && !plan.errand;
    // What remains of an earlier path was checked when it was given.
    const isOld = path.moves === state.robots[path.robot].remaining;
    if (!isOld) checkGround(state, request, keepsPaths ? path : { ...path, moves: path.moves.slice(0, plan.length) });
  }
  trafficOf(foldEvents(state, [plan]));
}

function checkGround(state: MissionState, { view, model }: PlanRequest, { robot, moves }: PlannedPath): void {
  let { pose } = state.robots[robot];
  for (let step = 0; step < moves.length; step++) {
    if (moves[step] === halt) continue;
    const refuse = (cause: string): CoveyError =>
      new CoveyError(`in step ${step + 1} of the plan, robot ${robot} ${cause}`);
    if (!movesOf[model].includes(moves[step])) throw refuse(`has the illegal move "${moves[step]}"`);
    pose = applyMove(pose, moves[step]);
    if (isInside(view, pose.x, pose.y) && view.stateAt(pose.x, pose.y) >= CellState.goal) continue;
    const cell = cellOf(pose);
    if (blockedCells(state).some((blocked) => sameCell(blocked, cell)))
      throw new CoveyError(`robot ${robot} enters ${formatCell(cell)}, which is blocked`);
    throw refuse(`enters ${formatCell(cell)}, which is not known to be free`);
  }
}

/** A path is cleared whole, so all of it must be the robot's alone. */
function checkReservations(state: MissionState, request: PlanRequest, plan: HorizonPlanned): void {
  const paths = plan.paths.filter(({ moves }) => moves !== "");
  const longest = Math.max(0, ...paths.map(({ moves }) => moves.length));
  const isCharging = state.settings.battery && longest === 0 && request.robots.every(({ underway }) => !underway);
  if (longest !== plan.length && !isCharging)
    throw new CoveyError(`its plan has length ${plan.length}, but its longest path has ${longest} moves`);
  const { robots, view } = state;
  const given = new Map<number, number>();
  for (const path of paths) {
    const robot = robots[path.robot];
    if (robot.following !== "") throw new CoveyError(`robot ${robot.id} gets moves while it is underway`);
    if (plan.errand === "look" || (path.looks && path.moves === halt)) continue;
    if (path.moves.includes(halt))
      throw new CoveyError(`robot ${robot.id} gets a halt, which continuous timing does not have`);
    checkGround(state, request, path);
    let { pose } = robot;
    for (const move of path.moves) {
      pose = applyMove(pose, move);
      if (pose.x === robot.pose.x && pose.y === robot.pose.y) continue;
      const [cell, index] = [cellOf(pose), indexOf(view, pose.x, pose.y)];
      const holder = isHeld(robots, cell) ? holderOf(robots, cell, robot.id, true)?.id : given.get(index);
      if (holder !== undefined && holder !== robot.id)
        throw new CoveyError(`robot ${robot.id} enters ${formatCell(cell)}, which robot ${holder} holds`);
      given.set(index, robot.id);
    }
  }
}
