import type { Errand } from "../../src/log/events.ts";
import type { Plan, PlannedPath } from "../../src/planners/planner.ts";
import type { CheckName } from "./catalogue.ts";
import { Known, type Ledger, type RobotEntry } from "./ledger.ts";
import { Walker } from "./walker.ts";

const legalMoves = { quadcopter: "HENWS", turtlebot: "HFLR" } as const;

export function acceptedPaths(ledger: Ledger, plan: Plan): PlannedPath[] {
  const given = new Set<number>();
  return plan.paths.filter(({ robot }) => {
    if (!ledger.robots[robot]?.present) ledger.flag("order", robot, `robot ${robot} gets a path, but is not present`);
    else if (given.has(robot)) ledger.flag("order", robot, `robot ${robot} gets two paths`);
    else return given.add(robot);
    return false;
  });
}

/** Why each cell is blocked. A cell that a present robot stands in is not. */
export function blockedCells(ledger: Ledger): Map<number, string> {
  const blocked = new Map<number, string>();
  for (const cell of ledger.obstructions.keys()) blocked.set(cell, "which was found blocked");
  for (const [robot, cells] of ledger.lostCells) {
    for (const cell of cells) blocked.set(cell, `where the lost robot ${robot} may stand`);
  }
  if (blocked.size > 0)
    for (const { present, pose } of ledger.robots) if (present) blocked.delete(ledger.index(pose.x, pose.y));
  return blocked;
}

/** Flags the first fault of a path. */
export function checkPath(
  ledger: Ledger,
  { id, pose }: RobotEntry,
  moves: string,
  blocked: Map<number, string>,
  errand?: Errand,
): void {
  const { model } = ledger.settings;
  const legal = legalMoves[model];
  const walker = new Walker(pose);
  let isEscaping = errand === "evacuation" && ledger.keptOut[ledger.index(pose.x, pose.y)] === 1;
  for (let step = 0; step < moves.length; step++) {
    if (!legal.includes(moves[step])) {
      ledger.flag(
        "legal-move",
        id,
        `robot ${id} gets the move ${moves[step]} in step ${step + 1}, which no ${model} has`,
      );
      return;
    }
    if (!walker.take(moves[step])) continue;
    const index = ledger.index(walker.x, walker.y);
    isEscaping &&= ledger.keptOut[index] === 1;
    const fault = faultOfCell(ledger, index, blocked, isEscaping);
    if (!fault) continue;
    ledger.flag(fault[0], id, `robot ${id} enters ${walker} in step ${step + 1}, ${fault[1]}`);
    return;
  }
}

function faultOfCell(
  ledger: Ledger,
  index: number,
  blocked: Map<number, string>,
  isEscaping: boolean,
): [CheckName, string] | undefined {
  if (index < 0) return ["legal-move", "which is outside the grid"];
  if (ledger.keptOut[index] && !isEscaping) return ["keep-out", "which is a keep-out cell"];
  if (!ledger.isOnPriorsWord(index)) {
    if (ledger.known[index] === Known.obstacle) return ["obstacle", "which was reported as an obstacle"];
    if (ledger.known[index] === Known.nothing) return ["known-free", "which nobody has sensed yet"];
    if (ledger.map && !ledger.map.free[index]) return ["obstacle", "which is an obstacle on the map"];
  }
  const cause = blocked.size > 0 ? blocked.get(index) : undefined;
  return cause === undefined ? undefined : ["blocked", cause];
}
