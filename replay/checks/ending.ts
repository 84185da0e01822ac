import type { MissionEnded } from "../../src/log/events.ts";
import { checkStanding } from "./collisions.ts";
import { Known, type Ledger } from "./ledger.ts";
import { checkAllReported } from "./plans.ts";
import { placeArrivals } from "./reservations.ts";
import { cellsOwed } from "./views.ts";

export function takeEnding(ledger: Ledger, { status, left }: MissionEnded): void {
  const isComplete = status === "complete";
  if (ledger.settings.timing) placeArrivals(ledger);
  else
    checkStanding(
      ledger,
      ledger.robots.filter(({ present, owed }) => present && owed === ""),
    );
  if (isComplete) checkAllReported(ledger);

  const listed = new Set(left.map(([x, y]) => ledger.index(x, y)));
  const goals = [
    ...cellsThatAre(ledger, Known.free).filter((index) => !ledger.transit[index] && !ledger.keptOut[index]),
    ...ledger.reopened,
  ];
  const unlisted = goals.filter((index) => !listed.has(index));
  const covered = [...listed].filter((index) => ledger.known[index] === Known.covered && !ledger.revisitsAllowed);
  const unseen = [...listed].filter((index) => !(ledger.known[index] >= Known.free) && !ledger.isOnPriorsWord(index));
  const flagCells = (check: "ending" | "stays-covered", cells: readonly number[], claim: string): void => {
    if (cells.length > 0) ledger.flag(check, undefined, `${claim}: ${nameSome(ledger, cells)}`);
  };
  if (isComplete) flagCells("ending", goals, "the mission ends as complete, but goals are left");
  else flagCells("ending", unlisted, "the end of the mission does not list all goals that are left");
  flagCells("ending", unseen, "the end of the mission lists cells as left that were never seen free");
  flagCells("stays-covered", covered, "the end of the mission lists cells as left that were covered");
  if (isComplete && !ledger.known.includes(Known.covered))
    ledger.flag("ending", undefined, "the mission is complete with no cell covered");

  if (isComplete && ledger.settings.returns) (ledger.settings.battery ? checkDocked : checkReturns)(ledger);
  if (isComplete && ledger.settings.recheck) checkRechecks(ledger);
  if (ledger.map) checkPhantoms(ledger);
  if (ledger.map && isComplete) checkReach(ledger, ledger.map.free);
}

function checkReturns(ledger: Ledger): void {
  for (const { id, present, pose, home } of ledger.robots) {
    if (!present || !home || (home.x === pose.x && home.y === pose.y)) continue;
    ledger.flag("return", id, `robot ${id} ends at (${pose.x}, ${pose.y}), but started at (${home.x}, ${home.y})`);
  }
}

function checkDocked(ledger: Ledger): void {
  const present = ledger.robots.filter((robot) => robot.present);
  const away = present.filter(({ pose }) => !ledger.docks.has(ledger.index(pose.x, pose.y)));
  if (present.length - away.length >= ledger.docks.size) return;
  for (const { id, pose } of away)
    ledger.flag("return", id, `robot ${id} ends at (${pose.x}, ${pose.y}), while a dock is free`);
}

function checkRechecks(ledger: Ledger): void {
  const { known, keptOut, prior, settings } = ledger;
  const lost = new Set([...ledger.lostCells.values()].flat());
  const missed = [...ledger.firstSeenMs.keys()].filter((index) => {
    if (known[index] !== Known.obstacle || keptOut[index] || lost.has(index) || ledger.shadows.has(index)) return false;
    const beside = ledger.neighbours(index).filter((near) => near >= 0 && !keptOut[near]);
    const hides = beside.some((near) => known[near] === Known.nothing && prior?.[near] !== Known.obstacle);
    const isOwed = settings.recheck?.mode === "all" || hides || prior?.[index] === Known.free;
    return isOwed && beside.some((near) => known[near] === Known.covered && !lost.has(near));
  });
  if (missed.length > 0)
    ledger.flag(
      "recheck",
      undefined,
      `the mission ends as complete, but obstacles had no second look: ${nameSome(ledger, missed)}`,
    );
}

function cellsThatAre({ known }: Ledger, state: number): number[] {
  const cells: number[] = [];
  for (let index = known.indexOf(state); index >= 0; index = known.indexOf(state, index + 1)) cells.push(index);
  return cells;
}

/** A robot or a passer-by reads as an obstacle, so only a false obstacle that was never put right counts. */
function checkPhantoms(ledger: Ledger): void {
  const excused = new Set([...ledger.lostCells.values()].flat());
  for (const robot of ledger.robots) {
    // A robot that never joined may stand anywhere.
    if (!robot.present && !ledger.lostCells.get(robot.id)?.length) return;
    for (const cell of [...robot.unreported, ...cellsOwed(ledger, robot)]) excused.add(cell);
  }
  for (const [index, { horizon, robot }] of ledger.phantoms) {
    if (ledger.known[index] !== Known.obstacle || excused.has(index) || ledger.keptOut[index]) continue;
    const message = `robot ${robot} reports ${ledger.name(index)} as an obstacle, but it is free on the map`;
    ledger.record({ check: "map-sensing", horizon, robot, message });
  }
}

function checkReach(ledger: Ledger, free: Uint8Array): void {
  const open = free.map((isFree, index) =>
    ledger.keptOut[index] || ledger.known[index] === Known.covered ? 0 : isFree,
  );
  const reached = cellsThatAre(ledger, Known.covered).filter((index) => !ledger.keptOut[index]);
  const covered = reached.length;
  for (let next = 0; next < reached.length; next++) {
    for (const beside of ledger.neighbours(reached[next])) {
      if (beside < 0 || !open[beside]) continue;
      open[beside] = 0;
      reached.push(beside);
    }
  }
  const missed = reached.slice(covered).filter((index) => !ledger.transit[index]);
  if (missed.length === 0) return;
  const message = `the mission ends as complete, but reachable cells of the map are not covered: ${nameSome(ledger, missed)}`;
  ledger.flag("map-coverage", undefined, message);
}

function nameSome(ledger: Ledger, cells: readonly number[]): string {
  const names = cells.slice(0, 3).map((index) => (index < 0 ? "a cell outside the grid" : ledger.name(index)));
  return names.join(", ") + (cells.length > 3 ? ` and ${cells.length - 3} more` : "");
}
