import type { MissionEnded } from "../../src/log/events.ts";
import { type Books, Known } from "./books.ts";
import { checkStanding } from "./collisions.ts";
import { checkAllReported } from "./plans.ts";
import { cellsOwed } from "./views.ts";

export function takeEnding(books: Books, { status, left }: MissionEnded): void {
  const isComplete = status === "complete";
  checkStanding(
    books,
    books.robots.filter(({ present, owed }) => present && owed === ""),
  );
  if (isComplete) checkAllReported(books);

  const listed = new Set(left.map(([x, y]) => books.index(x, y)));
  const goals = cellsThatAre(books, Known.free);
  const unlisted = goals.filter((index) => !listed.has(index));
  const covered = [...listed].filter((index) => books.known[index] === Known.covered);
  const unseen = [...listed].filter((index) => !(books.known[index] >= Known.free));
  const flagCells = (check: "ending" | "stays-covered", cells: readonly number[], claim: string): void => {
    if (cells.length > 0) books.flag(check, undefined, `${claim}: ${nameSome(books, cells)}`);
  };
  if (isComplete) flagCells("ending", goals, "the mission ends as complete, but goals are left");
  else flagCells("ending", unlisted, "the end of the mission does not list all goals that are left");
  flagCells("ending", unseen, "the end of the mission lists cells as left that were never seen free");
  flagCells("stays-covered", covered, "the end of the mission lists cells as left that were covered");
  if (isComplete && books.covered === 0)
    books.flag("ending", undefined, "the mission is complete with no cell covered");

  if (books.map) checkPhantoms(books);
  if (books.map && isComplete) checkReach(books, books.map.free);
}

function cellsThatAre({ known }: Books, state: number): number[] {
  const cells: number[] = [];
  for (let index = known.indexOf(state); index >= 0; index = known.indexOf(state, index + 1)) cells.push(index);
  return cells;
}

/** A robot or a passer-by reads as an obstacle, so only a false obstacle that was never put right counts. */
function checkPhantoms(books: Books): void {
  const excused = new Set([...books.lostCells.values()].flat());
  for (const robot of books.robots) {
    // A robot that never joined may stand anywhere.
    if (!robot.present && !books.lostCells.get(robot.id)?.length) return;
    for (const cell of [...robot.unreported, ...cellsOwed(books, robot)]) excused.add(cell);
  }
  for (const [index, { horizon, robot }] of books.phantoms) {
    if (books.known[index] !== Known.obstacle || excused.has(index)) continue;
    const message = `robot ${robot} reports ${books.name(index)} as an obstacle, but it is free on the map`;
    books.record({ check: "map-sensing", horizon, robot, message });
  }
}

function checkReach(books: Books, free: Uint8Array): void {
  const open = free.map((isFree, index) => (books.keptOut[index] || books.known[index] === Known.covered ? 0 : isFree));
  const reached = cellsThatAre(books, Known.covered);
  for (let next = 0; next < reached.length; next++) {
    for (const beside of books.neighbours(reached[next])) {
      if (beside < 0 || !open[beside]) continue;
      open[beside] = 0;
      reached.push(beside);
    }
  }
  const missed = reached.slice(books.covered);
  if (missed.length === 0) return;
  const message = `the mission ends as complete, but reachable cells of the map are not covered: ${nameSome(books, missed)}`;
  books.flag("map-coverage", undefined, message);
}

function nameSome(books: Books, cells: readonly number[]): string {
  const names = cells.slice(0, 3).map((index) => (index < 0 ? "a cell outside the grid" : books.name(index)));
  return names.join(", ") + (cells.length > 3 ? ` and ${cells.length - 3} more` : "");
}
