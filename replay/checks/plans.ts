import { limits } from "../../src/limits.ts";
import type { HorizonPlanned } from "../../src/log/events.ts";
import type { Plan, PlannedPath } from "../../src/planners/planner.ts";
import { checkCollisions } from "./collisions.ts";
import { Known, type Ledger, type RobotEntry } from "./ledger.ts";
import { acceptedPaths, blockedCells, checkPath } from "./paths.ts";
import { takeContinuousPlan } from "./reservations.ts";
import { Walker } from "./walker.ts";

export function takePlan(ledger: Ledger, plan: Plan & Pick<HorizonPlanned, "errand">): void {
  if (ledger.settings.timing) {
    takeContinuousPlan(ledger, plan);
    return;
  }
  // An errand is the coordinator's own, and makes none of the planner's promises.
  const { keepsPaths, reachesGoals } = plan.errand
    ? { keepsPaths: false, reachesGoals: false }
    : ledger.settings.planner;
  const present = ledger.robots.filter((robot) => robot.present);
  checkAllReported(ledger);
  if (plan.errand || (ledger.prior && present.some((robot) => isCutOff(ledger, robot)))) ledger.pathsVoid = true;
  for (const robot of present) {
    if (ledger.pathsVoid) robot.remaining = "";
    if (robot.remaining === "") robot.goal = null;
  }
  ledger.pathsVoid = false;

  const paths = acceptedPaths(ledger, plan);
  const blocked = blockedCells(ledger);
  if (keepsPaths || reachesGoals) checkGoals(ledger, present, paths);
  for (const path of paths) {
    const robot = ledger.robots[path.robot];
    if (robot.remaining !== "" && (robot.remaining !== path.moves || `${robot.goal}` !== `${path.goal}`)) {
      const change = `still has the path ${robot.remaining}, but is given ${path.moves || "an empty one"}`;
      ledger.flag("remaining-path", robot.id, `robot ${robot.id} ${change}`);
    }
    checkPath(ledger, robot, keepsPaths ? path.moves : path.moves.slice(0, plan.length), blocked, plan.errand);
    robot.remaining = path.moves;
    robot.goal = path.goal;
  }
  const looking = new Set(paths.flatMap(({ robot, looks }) => (looks ? robot : [])));
  for (const robot of present) {
    let end = Math.min(plan.length, robot.remaining.length);
    while (plan.errand !== "look" && !looking.has(robot.id) && end > 0 && robot.remaining[end - 1] === "H") end--;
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
    } else if (ledger.known[index] === Known.covered && !ledger.revisitsAllowed) {
      ledger.flag(
        "stays-covered",
        robot,
        `robot ${robot} gets the goal ${ledger.name(index)}, which is covered already`,
      );
    }
    holders.set(index, robot);
  }
}

function reachesGoal({ pose, owed, goal }: RobotEntry): boolean {
  if (!goal) return false;
  const walker = new Walker(pose);
  for (const move of owed) if (walker.take(move) && walker.x === goal[0] && walker.y === goal[1]) return true;
  return false;
}

/** Whether its remaining path, planned on a prior's word, has turned out to cross an obstacle. */
function isCutOff(ledger: Ledger, { pose, remaining }: RobotEntry): boolean {
  const walker = new Walker(pose);
  for (const move of remaining) {
    const index = walker.take(move) ? ledger.index(walker.x, walker.y) : -1;
    if (ledger.known[index] === Known.obstacle && !ledger.isOnPriorsWord(index)) return true;
  }
  return false;
}
