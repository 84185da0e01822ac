import { limits } from "../../src/limits.ts";
import type { Plan, PlannedPath } from "../../src/planners/planner.ts";
import { type Books, Known, type RobotBook } from "./books.ts";
import type { CheckName } from "./catalogue.ts";
import { checkCollisions } from "./collisions.ts";
import { Walker } from "./walker.ts";

const legalMoves = { quadcopter: "HENWS", turtlebot: "HFLR" } as const;

export function takePlan(books: Books, plan: Plan): void {
  const { keepsPaths, reachesGoals } = books.settings.planner;
  const present = books.robots.filter((robot) => robot.present);
  checkAllReported(books);
  for (const robot of present) {
    if (books.pathsVoid) robot.remaining = "";
    if (robot.remaining === "") robot.goal = null;
  }
  books.pathsVoid = false;

  const paths = acceptedPaths(books, plan);
  const blocked = blockedCells(books, present);
  if (keepsPaths || reachesGoals) checkGoals(books, present, paths);
  for (const path of paths) {
    const robot = books.robots[path.robot];
    if (robot.remaining !== "" && (robot.remaining !== path.moves || `${robot.goal}` !== `${path.goal}`)) {
      const change = `still has the path ${robot.remaining}, but is given ${path.moves || "an empty one"}`;
      books.flag("remaining-path", robot.id, `robot ${robot.id} ${change}`);
    }
    checkPath(books, robot, keepsPaths ? path.moves : path.moves.slice(0, plan.length), blocked);
    robot.remaining = path.moves;
    robot.goal = path.goal;
  }
  for (const robot of present) {
    let end = Math.min(plan.length, robot.remaining.length);
    while (end > 0 && robot.remaining[end - 1] === "H") end--;
    robot.owed = robot.remaining.slice(0, end);
    robot.remaining = keepsPaths ? robot.remaining.slice(plan.length) : "";
  }
  checkCollisions(books, present, plan.length);
  // A horizon at the limit was cut to it, perhaps before any goal.
  if (reachesGoals && plan.length < limits.stepsPerHorizon && !present.some(reachesGoal)) {
    books.flag("goal-reached", undefined, "no robot gets to its goal in this horizon");
  }
}

export function checkAllReported(books: Books): void {
  for (const { id, owed, joining } of books.robots) {
    if (owed !== "")
      books.flag("pose", id, `robot ${id} was given the moves ${owed}, but sent no view and is not lost`);
    else if (joining) books.flag("pose", id, `robot ${id} joined, but sent no view`);
    books.robots[id].joining = false;
  }
}

function acceptedPaths(books: Books, plan: Plan): PlannedPath[] {
  const given = new Uint8Array(books.robots.length);
  return plan.paths.filter(({ robot }) => {
    if (!books.robots[robot]?.present) books.flag("order", robot, `robot ${robot} gets a path, but is not present`);
    else if (given[robot]++ > 0) books.flag("order", robot, `robot ${robot} gets two paths`);
    else return true;
    return false;
  });
}

/** Why each cell is blocked. A cell that a present robot stands in is not. */
function blockedCells(books: Books, present: readonly RobotBook[]): Map<number, string> {
  const blocked = new Map<number, string>();
  for (const cell of books.obstructions.keys()) blocked.set(cell, "which was found blocked");
  for (const [robot, cells] of books.lostCells) {
    for (const cell of cells) blocked.set(cell, `where the lost robot ${robot} may stand`);
  }
  if (blocked.size > 0) for (const { pose } of present) blocked.delete(books.index(pose.x, pose.y));
  return blocked;
}

function checkGoals(books: Books, present: readonly RobotBook[], paths: readonly PlannedPath[]): void {
  const holders = new Map<number, number>();
  for (const { id, goal } of present) if (goal) holders.set(books.index(goal[0], goal[1]), id);
  for (const { robot, goal } of paths) {
    if (!goal) continue;
    const index = books.index(goal[0], goal[1]);
    const holder = holders.get(index);
    if (holder === robot) continue;
    if (holder !== undefined) {
      books.flag(
        "reserved-goal",
        robot,
        `robot ${robot} gets the goal (${goal.join(", ")}), which robot ${holder} has`,
      );
    } else if (books.known[index] === Known.covered) {
      books.flag("stays-covered", robot, `robot ${robot} gets the goal ${books.name(index)}, which is covered already`);
    }
    holders.set(index, robot);
  }
}

/** Flags the first fault of a path. */
function checkPath(books: Books, { id, pose }: RobotBook, moves: string, blocked: Map<number, string>): void {
  const { model } = books.settings;
  const legal = legalMoves[model];
  const walker = new Walker(pose);
  for (let step = 0; step < moves.length; step++) {
    if (!legal.includes(moves[step])) {
      books.flag(
        "legal-move",
        id,
        `robot ${id} gets the move ${moves[step]} in step ${step + 1}, which no ${model} has`,
      );
      return;
    }
    const fault = walker.take(moves[step]) && faultOfCell(books, books.index(walker.x, walker.y), blocked);
    if (!fault) continue;
    books.flag(fault[0], id, `robot ${id} enters ${walker} in step ${step + 1}, ${fault[1]}`);
    return;
  }
}

function faultOfCell(books: Books, index: number, blocked: Map<number, string>): [CheckName, string] | undefined {
  if (index < 0) return ["legal-move", "which is outside the grid"];
  if (books.keptOut[index]) return ["keep-out", "which is a keep-out cell"];
  if (books.known[index] === Known.obstacle) return ["obstacle", "which was reported as an obstacle"];
  if (books.known[index] === Known.nothing) return ["known-free", "which nobody has sensed yet"];
  if (books.map && !books.map.free[index]) return ["obstacle", "which is an obstacle on the map"];
  const cause = blocked.size > 0 ? blocked.get(index) : undefined;
  return cause === undefined ? undefined : ["blocked", cause];
}

function reachesGoal({ pose, owed, goal }: RobotBook): boolean {
  if (!goal) return false;
  const walker = new Walker(pose);
  for (const move of owed) if (walker.take(move) && walker.x === goal[0] && walker.y === goal[1]) return true;
  return false;
}
