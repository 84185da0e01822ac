import type { HorizonPlanned } from "../../src/log/events.ts";
import type { Plan } from "../../src/planners/planner.ts";
import type { Ledger, RobotEntry } from "./ledger.ts";
import { acceptedPaths, blockedCells, checkPath } from "./paths.ts";
import { Walker } from "./walker.ts";

/** In continuous timing a cell has one holder at most, from the plan that gives it to the report that gives it back. */
export function takeContinuousPlan(ledger: Ledger, plan: Plan & Pick<HorizonPlanned, "errand">): void {
  placeArrivals(ledger);
  const blocked = blockedCells(ledger);
  const longest = plan.paths.reduce((most, { moves }) => Math.max(most, moves.length), 0);
  const isWait = ledger.waitsAllowed && longest === 0 && ledger.robots.every(({ owed }) => owed === "");
  if (longest !== plan.length && !isWait)
    ledger.flag("order", undefined, `the plan has length ${plan.length}, but its longest path has ${longest} moves`);
  for (const { robot: id, moves, looks } of acceptedPaths(ledger, plan)) {
    const robot = ledger.robots[id];
    if (moves === "") continue;
    if (robot.owed !== "") {
      ledger.flag("reservation", id, `robot ${id} gets the moves ${moves} before it has reported on ${robot.owed}`);
      continue;
    }
    if (moves.includes("H") && plan.errand !== "look" && !(looks && moves === "H"))
      ledger.flag("legal-move", id, `robot ${id} gets a halt, which continuous timing does not have`);
    checkPath(ledger, robot, moves, blocked, plan.errand);
    robot.owed = moves;
    reserve(ledger, robot);
  }
}

/** Robots that report in one batch give their cells back together, so their places are checked only afterwards. */
export function placeArrivals(ledger: Ledger): void {
  for (const robot of ledger.arrivals) {
    if (robot.joining) ledger.flag("pose", robot.id, `robot ${robot.id} joined, but sent no view`);
    robot.joining = false;
    if (robot.present) reserve(ledger, robot);
  }
  ledger.arrivals.clear();
}

export function releaseCells(ledger: Ledger, robot: RobotEntry): void {
  if (!ledger.settings.timing) return;
  for (const cell of robot.held) if (ledger.holders.get(cell) === robot.id) ledger.holders.delete(cell);
  robot.held = [];
  ledger.arrivals.add(robot);
}

function reserve(ledger: Ledger, robot: RobotEntry): void {
  const walker = new Walker(robot.pose);
  const cells = [ledger.index(walker.x, walker.y)];
  for (const move of robot.owed) if (walker.take(move)) cells.push(ledger.index(walker.x, walker.y));
  for (const cell of cells) {
    const holder = ledger.holders.get(cell) ?? robot.id;
    if (holder !== robot.id)
      ledger.flag("reservation", robot.id, `robots ${holder} and ${robot.id} both hold ${ledger.name(cell)}`);
    else if (cell >= 0) ledger.holders.set(cell, robot.id);
  }
  robot.held = cells;
}
