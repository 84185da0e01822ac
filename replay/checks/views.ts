import type { Cell, Pose } from "../../src/grid.ts";
import type { RobotJoined, RobotLost, ViewReported } from "../../src/log/events.ts";
import { type Books, Known, type RobotBook } from "./books.ts";
import { Walker } from "./walker.ts";

export function takeJoin(books: Books, robot: RobotBook, { pose }: RobotJoined): void {
  giveUpOnPath(books, robot);
  Object.assign(robot, { present: true, joining: true, pose });
  books.lostCells.delete(robot.id);
  checkStandingPlace(books, robot);
}

export function takeLoss(books: Books, robot: RobotBook, { cells }: RobotLost): void {
  giveUpOnPath(books, robot);
  Object.assign(robot, { present: false, joining: false });
  books.lostCells.set(
    robot.id,
    cells.map(([x, y]) => books.index(x, y)),
  );
}

export function takeView(books: Books, robot: RobotBook, view: ViewReported): void {
  const walker = new Walker(robot.pose);
  const entered = walk(books, walker, robot.owed.slice(0, view.done));
  const onPlan = walker.isAt(view.pose);
  if (view.done > robot.owed.length) {
    books.flag("pose", robot.id, `robot ${robot.id} reports ${view.done} moves, but was given ${robot.owed.length}`);
  } else if (!onPlan && !view.fault) {
    const places = `${formatPose(books, view.pose)}, but its path leads to ${formatPose(books, walker.pose)}`;
    books.flag("pose", robot.id, `robot ${robot.id} reports that it is at ${places}`);
  }
  if (view.fault || !onPlan || view.done !== robot.owed.length) books.pathsVoid = true;
  if (robot.joining) entered.push(books.index(view.pose.x, view.pose.y));

  const claimed = view.covered.map(([x, y]) => books.index(x, y));
  const gained = claimed.filter((index) => index >= 0 && books.known[index] !== Known.covered);
  takeSightings(books, view, view.obstacles, Known.obstacle);
  takeSightings(books, view, view.free, Known.free);
  takeSightings(books, view, view.covered, Known.covered);
  if (view.fault?.kind === "blocked" && view.fault.cell) {
    books.obstructions.set(books.index(...view.fault.cell), books.horizon);
  }
  for (const index of gained) checkGain(books, robot, view, index, entered);
  if (onPlan && !view.fault) checkEnteredAreCovered(books, robot, entered);

  robot.pose = view.pose;
  robot.owed = "";
  robot.joining = false;
  if (!onPlan) checkStandingPlace(books, robot);
}

/** The cells that a robot may have entered since it last reported. */
export function cellsOwed(books: Books, robot: RobotBook): number[] {
  return walk(books, new Walker(robot.pose), robot.owed);
}

function walk(books: Books, walker: Walker, moves: string): number[] {
  const entered: number[] = [];
  for (let step = 0; step < moves.length; step++) {
    if (walker.take(moves[step])) entered.push(books.index(walker.x, walker.y));
  }
  return entered;
}

function giveUpOnPath(books: Books, robot: RobotBook): void {
  robot.unreported.push(...cellsOwed(books, robot));
  robot.owed = "";
  books.pathsVoid = true;
}

/** For a pose that no checked path led to. */
function checkStandingPlace(books: Books, { id, pose }: RobotBook): void {
  const index = books.index(pose.x, pose.y);
  const stands = `robot ${id} stands at (${pose.x}, ${pose.y})`;
  if (index < 0) books.flag("pose", id, `${stands}, which is outside the grid`);
  else if (books.keptOut[index]) books.flag("keep-out", id, `${stands}, which is a keep-out cell`);
}

function checkGain(books: Books, robot: RobotBook, view: ViewReported, index: number, entered: number[]): void {
  const { id, pose, unreported } = robot;
  const stoodThere = index === books.index(view.pose.x, view.pose.y) || index === books.index(pose.x, pose.y);
  if (!stoodThere && !entered.includes(index) && !unreported.includes(index)) {
    books.flag("coverage", id, `robot ${id} reports ${books.name(index)} as covered, but did not enter it`);
  }
  for (const beside of books.neighbours(index)) {
    if (beside < 0 || books.known[beside] !== Known.nothing || books.keptOut[beside]) continue;
    books.flag("neighbours", id, `robot ${id} covered ${books.name(index)}, but says nothing of ${books.name(beside)}`);
  }
}

function checkEnteredAreCovered(books: Books, { id }: RobotBook, entered: readonly number[]): void {
  for (const index of entered) {
    if (index < 0 || books.known[index] === Known.covered || books.keptOut[index]) continue;
    books.flag("coverage", id, `robot ${id} entered ${books.name(index)}, but does not report it as covered`);
  }
}

function takeSightings(books: Books, { robot }: ViewReported, cells: readonly Cell[], state: number): void {
  const { known, map, obstructions } = books;
  for (const cell of cells) {
    const index = books.index(cell[0], cell[1]);
    if (index < 0 || books.keptOut[index]) continue;
    if (state > Known.obstacle && obstructions.size > 0 && obstructions.get(index) !== books.horizon) {
      obstructions.delete(index);
    }
    if (known[index] >= state) continue;
    if (map?.free[index] && state === Known.obstacle) books.phantoms.set(index, { horizon: books.horizon, robot });
    if (map && !map.free[index] && state > Known.obstacle && known[index] < Known.free) {
      books.flag(
        "map-sensing",
        robot,
        `robot ${robot} reports ${books.name(index)} as free, but the map has an obstacle`,
      );
    }
    known[index] = state;
    if (state === Known.covered) books.covered++;
  }
}

function formatPose(books: Books, { x, y, heading }: Pose): string {
  return books.settings.model === "turtlebot" || heading !== "E" ? `(${x}, ${y}) facing ${heading}` : `(${x}, ${y})`;
}
