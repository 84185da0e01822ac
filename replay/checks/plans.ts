import { limits } from "../../src/limits.ts";
import type { Plan, PlannedPath } from "../../src/planners/planner.ts";
import type { CheckName } from "./catalogue.ts";
import { checkCollisions } from "./collisions.ts";
import { Known, type Ledger, type RobotEntry } from "./ledger.ts";
import { Walker } from "./walker.ts";

const legalMoves = { quadcopter: "HENWS", turtlebot: "HFLR" } as const;

export function takePlan(ledger: Ledger, plan: Plan): void {
  const { keepsPaths, reachesGoals } = ledger.settings.planner;
  const present = ledger.robots.filter((robot) => robot.present);
  checkAllReported(ledger);
  for (const robot of present) {
    if (ledger.pathsVoid) robot.remaining = "";
    if (robot.remaining === "") robot.goal = null;
  }
  ledger.pathsVoid = false;

  const paths = acceptedPaths(ledger, plan);
  const blocked = blockedCells(ledger, present);
  if (keepsPaths || reachesGoals) checkGoals(ledger, present, paths);
  for (const path of paths) {
    const robot = ledger.robots[path.robot];
    if (robot.remaining !== "" && (robot.remaining !== path.moves || `${robot.goal}` !== `${path.goal}`)) {
      const change = `still has the path ${robot.remaining}, but is given ${path.moves || "an empty one"}`;
      ledger.flag("remaining-path", robot.id, `robot ${robot.id} ${change}`);
    }
    checkPath(ledger, robot, keepsPaths ? path.moves : path.moves.slice(0, plan.length), blocked);
    robot.remaining = path.moves;
    robot.goal = path.goal;
  }
  for (const robot of present) {
    let end = Math.min(plan.length, robot.remaining.length);
    while (end > 0 && robot.remaining[end - 1] === "H") end--;
    robot.owed = robot.remaining.slice(0, end);
    robot.remaining = keepsPaths ? robot.remaining.slice(plan.length) : "";
  }
  checkCollisions(ledger, present, plan.length);
  // A horizon at the limit was cut to it, perhaps before any goal.
  if (reachesGoals && plan.length < limits.stepsPerHorizon && !present.some(reachesGoal)) {
    ledger.flag("goal-reached", undefined, "no robot gets to its goal in this horizon");
  }
}

export function checkAllReported(ledger: Ledger): void {
  for (const { id, owed, joining } of ledger.robots) {
    if (owed !== "")
      ledger.flag("pose", id, `robot ${id} was given the moves ${owed}, but sent no view and is not lost`);
    else if (joining) ledger.flag("pose", id, `robot ${id} joined, but sent no view`);
    ledger.robots[id].joining = false;
  }
}

function acceptedPaths(ledger: Ledger, plan: Plan): PlannedPath[] {
  const given = new Uint8Array(ledger.robots.length);
  return plan.paths.filter(({ robot }) => {
    if (!ledger.robots[robot]?.present) ledger.flag("order", robot, `robot ${robot} gets a path, but is not present`);
    else if (given[robot]++ > 0) ledger.flag("order", robot, `robot ${robot} gets two paths`);
    else return true;
    return false;
  });
}

/** Why each cell is blocked. A cell that a present robot stands in is not. */
function blockedCells(ledger: Ledger, present: readonly RobotEntry[]): Map<number, string> {
  const blocked = new Map<number, string>();
  for (const cell of ledger.obstructions.keys()) blocked.set(cell, "which was found blocked");
  for (const [robot, cells] of ledger.lostCells) {
    for (const cell of cells) blocked.set(cell, `where the lost robot ${robot} may stand`);
  }
  if (blocked.size > 0) for (const { pose } of present) blocked.delete(ledger.index(pose.x, pose.y));
  return blocked;
}

function checkGoals(ledger: Ledger, present: readonly RobotEntry[], paths: readonly PlannedPath[]): void {
  const holders = new Map<number, number>();
  for (const { id, goal } of present) if (goal) holders.set(ledger.index(goal[0], goal[1]), id);
  for (const { robot, goal } of paths) {
    if (!goal) continue;
    const index = ledger.index(goal[0], goal[1]);
    const holder = holders.get(index);
    if (holder === robot) continue;
    if (holder !== undefined) {
      ledger.flag(
        "reserved-goal",
        robot,
        `robot ${robot} gets the goal (${goal.join(", ")}), which robot ${holder} has`,
      );
    } else if (ledger.known[index] === Known.covered) {
      ledger.flag(
        "stays-covered",
        robot,
        `robot ${robot} gets the goal ${ledger.name(index)}, which is covered already`,
      );
    }
    holders.set(index, robot);
  }
}

/** Flags the first fault of a path. */
function checkPath(ledger: Ledger, { id, pose }: RobotEntry, moves: string, blocked: Map<number, string>): void {
  const { model } = ledger.settings;
  const legal = legalMoves[model];
  const walker = new Walker(pose);
  for (let step = 0; step < moves.length; step++) {
    if (!legal.includes(moves[step])) {
      ledger.flag(
        "legal-move",
        id,
        `robot ${id} gets the move ${moves[step]} in step ${step + 1}, which no ${model} has`,
      );
      return;
    }
    const fault = walker.take(moves[step]) && faultOfCell(ledger, ledger.index(walker.x, walker.y), blocked);
    if (!fault) continue;
    ledger.flag(fault[0], id, `robot ${id} enters ${walker} in step ${step + 1}, ${fault[1]}`);
    return;
  }
}

function faultOfCell(ledger: Ledger, index: number, blocked: Map<number, string>): [CheckName, string] | undefined {
  if (index < 0) return ["legal-move", "which is outside the grid"];
  if (ledger.keptOut[index]) return ["keep-out", "which is a keep-out cell"];
  if (ledger.known[index] === Known.obstacle) return ["obstacle", "which was reported as an obstacle"];
  if (ledger.known[index] === Known.nothing) return ["known-free", "which nobody has sensed yet"];
  if (ledger.map && !ledger.map.free[index]) return ["obstacle", "which is an obstacle on the map"];
  const cause = blocked.size > 0 ? blocked.get(index) : undefined;
  return cause === undefined ? undefined : ["blocked", cause];
}

function reachesGoal({ pose, owed, goal }: RobotEntry): boolean {
  if (!goal) return false;
  const walker = new Walker(pose);
  for (const move of owed) if (walker.take(move) && walker.x === goal[0] && walker.y === goal[1]) return true;
  return false;
}
