import type { Cell, Pose } from "../../src/grid.ts";
import type { RobotJoined, RobotLost, ViewReported } from "../../src/log/events.ts";
import { Known, type Ledger, type RobotEntry } from "./ledger.ts";
import { releaseCells } from "./reservations.ts";
import { Walker } from "./walker.ts";

export function takeJoin(ledger: Ledger, robot: RobotEntry, { pose }: RobotJoined): void {
  if (robot.retired) ledger.flag("order", robot.id, `robot ${robot.id} joins, but is retired`);
  const { battery } = ledger.settings;
  if (battery && !battery.docks && !robot.home) ledger.docks.add(ledger.index(pose.x, pose.y));
  giveUpOnPath(ledger, robot);
  Object.assign(robot, { present: true, joining: true, pose, home: robot.home ?? pose });
  ledger.lostCells.delete(robot.id);
  checkStandingPlace(ledger, robot);
}

export function takeLoss(ledger: Ledger, robot: RobotEntry, { cells }: RobotLost): void {
  giveUpOnPath(ledger, robot);
  Object.assign(robot, { present: false, joining: false });
  if (ledger.prior) for (const [x, y] of cells) ledger.shadows.add(ledger.index(x, y));
  ledger.lostCells.set(
    robot.id,
    cells.map(([x, y]) => ledger.index(x, y)),
  );
}

export function takeView(ledger: Ledger, robot: RobotEntry, view: ViewReported): void {
  const walker = new Walker(robot.pose);
  const entered = walk(ledger, walker, robot.owed.slice(0, view.done));
  const onPlan = walker.isAt(view.pose);
  if (view.done > robot.owed.length) {
    ledger.flag("pose", robot.id, `robot ${robot.id} reports ${view.done} moves, but was given ${robot.owed.length}`);
  } else if (!onPlan && !view.fault) {
    const places = `${formatPose(ledger, view.pose)}, but its path leads to ${formatPose(ledger, walker.pose)}`;
    ledger.flag("pose", robot.id, `robot ${robot.id} reports that it is at ${places}`);
  }
  if (view.fault || !onPlan || view.done !== robot.owed.length) ledger.pathsVoid = true;
  if (robot.joining) entered.push(ledger.index(view.pose.x, view.pose.y));

  const claimed = view.covered.map(([x, y]) => ledger.index(x, y));
  const gained = claimed.filter(
    (index) => index >= 0 && ledger.known[index] !== Known.covered && !ledger.keptOut[index],
  );
  if (ledger.reopened.size > 0) for (const index of claimed) ledger.reopened.delete(index);
  takeSightings(ledger, view, view.obstacles, Known.obstacle);
  takeSightings(ledger, view, view.free, Known.free);
  takeSightings(ledger, view, view.covered, Known.covered);
  if (view.fault?.kind === "blocked" && view.fault.cell) {
    const index = ledger.index(...view.fault.cell);
    if (ledger.isOnPriorsWord(index)) takeSightings(ledger, view, [view.fault.cell], Known.obstacle);
    if (!ledger.prior || ledger.known[index] >= Known.free) ledger.obstructions.set(index, ledger.horizon);
  }
  for (const index of gained) checkGain(ledger, robot, view, index, entered);
  if (onPlan && !view.fault) checkEnteredAreCovered(ledger, robot, entered);

  releaseCells(ledger, robot);
  robot.pose = view.pose;
  robot.owed = "";
  robot.joining = false;
  if (!onPlan) checkStandingPlace(ledger, robot);
}

/** The cells that a robot may have entered since it last reported. */
export function cellsOwed(ledger: Ledger, robot: RobotEntry): number[] {
  return walk(ledger, new Walker(robot.pose), robot.owed);
}

function walk(ledger: Ledger, walker: Walker, moves: string): number[] {
  const entered: number[] = [];
  for (let step = 0; step < moves.length; step++) {
    if (walker.take(moves[step])) entered.push(ledger.index(walker.x, walker.y));
  }
  return entered;
}

function giveUpOnPath(ledger: Ledger, robot: RobotEntry): void {
  releaseCells(ledger, robot);
  robot.unreported.push(...cellsOwed(ledger, robot));
  robot.owed = "";
  ledger.pathsVoid = true;
}

/** For a pose that no checked path led to. */
function checkStandingPlace(ledger: Ledger, { id, pose }: RobotEntry): void {
  const index = ledger.index(pose.x, pose.y);
  const stands = `robot ${id} stands at (${pose.x}, ${pose.y})`;
  if (index < 0) ledger.flag("pose", id, `${stands}, which is outside the grid`);
  else if (ledger.keptOut[index]) ledger.flag("keep-out", id, `${stands}, which is a keep-out cell`);
}

function checkGain(ledger: Ledger, robot: RobotEntry, view: ViewReported, index: number, entered: number[]): void {
  const { id, pose, unreported } = robot;
  const stoodThere = index === ledger.index(view.pose.x, view.pose.y) || index === ledger.index(pose.x, pose.y);
  if (!stoodThere && !entered.includes(index) && !unreported.includes(index)) {
    ledger.flag("coverage", id, `robot ${id} reports ${ledger.name(index)} as covered, but did not enter it`);
  }
  for (const beside of ledger.neighbours(index)) {
    if (beside < 0 || ledger.known[beside] !== Known.nothing || ledger.keptOut[beside]) continue;
    ledger.flag(
      "neighbours",
      id,
      `robot ${id} covered ${ledger.name(index)}, but says nothing of ${ledger.name(beside)}`,
    );
  }
}

function checkEnteredAreCovered(ledger: Ledger, { id }: RobotEntry, entered: readonly number[]): void {
  for (const index of entered) {
    if (index < 0 || ledger.known[index] === Known.covered || ledger.keptOut[index]) continue;
    ledger.flag("coverage", id, `robot ${id} entered ${ledger.name(index)}, but does not report it as covered`);
  }
}

function takeSightings(ledger: Ledger, { robot }: ViewReported, cells: readonly Cell[], state: number): void {
  const { known, map, obstructions } = ledger;
  for (const cell of cells) {
    const index = ledger.index(cell[0], cell[1]);
    if (state > Known.obstacle && obstructions.size > 0 && obstructions.get(index) !== ledger.horizon) {
      obstructions.delete(index);
    }
    if (index < 0 || ledger.keptOut[index]) continue;
    if (state === Known.obstacle && known[index] <= state) noteObstacle(ledger, index, robot);
    if (known[index] >= state) continue;
    if (map?.free[index] && state === Known.obstacle) ledger.phantoms.set(index, { horizon: ledger.horizon, robot });
    if (map && !map.free[index] && state > Known.obstacle && known[index] < Known.free) {
      ledger.flag(
        "map-sensing",
        robot,
        `robot ${robot} reports ${ledger.name(index)} as free, but the map has an obstacle`,
      );
    }
    known[index] = state;
    if (state === Known.covered && !ledger.transit[index]) ledger.covered++;
  }
}

function noteObstacle(ledger: Ledger, index: number, witness: number): void {
  const { prior, firstSeenMs, clockMs, settings } = ledger;
  let isFirst = ledger.known[index] === Known.nothing;
  if (ledger.isOnPriorsWord(index)) {
    const mayBeRobot =
      (ledger.holders.get(index) ?? witness) !== witness ||
      [...ledger.lostCells.values()].some((cells) => cells.includes(index)) ||
      [...ledger.arrivals].some(({ id, pose }) => id !== witness && ledger.index(pose.x, pose.y) === index);
    ledger.shadows[mayBeRobot ? "add" : "delete"](index);
    isFirst = !mayBeRobot;
  }
  if (!settings.recheck || prior?.[index] === Known.obstacle) return;
  if (isFirst) firstSeenMs.set(index, clockMs);
  else if (clockMs - (firstSeenMs.get(index) ?? 0) >= 1000 * settings.recheck.afterSeconds) firstSeenMs.delete(index);
}

function formatPose(ledger: Ledger, { x, y, heading }: Pose): string {
  return ledger.settings.model === "turtlebot" || heading !== "E" ? `(${x}, ${y}) facing ${heading}` : `(${x}, ${y})`;
}
