import type { Timetable } from "./timetable.ts";

type CellTest = (cell: number) => boolean;

const mostJunctions = 64;

/** Empties a cell by shifting robots toward the nearest empty cell that is wanted. */
export function push(table: Timetable, cell: number, mayEnter: CellTest, isWanted: CellTest = () => true): boolean {
  if (table.occupantOf(cell) < 0) return true;
  const isRoom = (end: number): boolean => {
    table.work++;
    return table.occupantOf(end) < 0 && isWanted(end);
  };
  const path = table.floor.findPath(cell, isRoom, mayEnter);
  if (!path) return false;
  for (let at = path.length - 2, end = path.length - 1; at >= 0; at--) {
    const robot = table.occupantOf(path[at]);
    if (robot < 0) continue;
    for (let to = at + 1; to <= end; to++) table.move(robot, path[to]);
    end = at;
  }
  return true;
}

/**
 * Lets two neighbours change places at a junction, and puts every other robot back where it was, as in Push and Swap
 * (Luna and Bekris, 2011).
 */
export function swap(table: Timetable, first: number, second: number): boolean {
  const { floor, journal } = table;
  const junctions: number[] = [];
  floor.search(
    [table.lastOf(first).cell],
    (cell) => floor.neighboursOf(cell).length > 2 && junctions.push(cell) === mostJunctions,
  );
  const mark = journal.length;
  for (const junction of junctions) {
    for (const [leader, follower] of [
      [first, second],
      [second, first],
    ]) {
      const sidings = bringPair(table, leader, follower, junction) && clearSidings(table, leader, follower);
      if (sidings) {
        changePlaces(table, leader, follower, sidings, mark);
        return true;
      }
      table.rollBack(mark);
    }
  }
  return false;
}

function bringPair(table: Timetable, leader: number, follower: number, junction: number): boolean {
  const isNotFollower = (cell: number): boolean => cell !== table.lastOf(follower).cell;
  const path = table.floor.findPath(table.lastOf(leader).cell, (cell) => cell === junction, isNotFollower) ?? [];
  for (let at = 1; at < path.length; at++) {
    if (!push(table, path[at], (cell) => cell !== path[at - 1] && isNotFollower(cell))) return false;
    table.move(leader, path[at]);
    table.move(follower, path[at - 1]);
  }
  return path.length > 0;
}

/** Empties two cells beside the leader. */
function clearSidings(table: Timetable, leader: number, follower: number): number[] | undefined {
  const [junction, behind] = [table.lastOf(leader).cell, table.lastOf(follower).cell];
  const sides = table.floor.neighboursOf(junction).filter((cell) => cell !== behind);
  const clear = (side: number, ...kept: number[]): boolean =>
    push(table, side, (cell) => cell !== junction && cell !== behind && !kept.includes(cell));
  const mark = table.journal.length;
  for (const [one, other] of sides.flatMap((one) => sides.filter((side) => side !== one).map((side) => [one, side]))) {
    if (!clear(one)) continue;
    if (clear(other, one)) return [one, other];
    // The robot in a full branch can leave it only across the junction, so the pair backs off for it.
    for (const back of table.floor.neighboursOf(behind).filter((cell) => cell !== junction)) {
      const before = table.journal.length;
      if (push(table, back, (cell) => ![junction, behind, one, other].includes(cell))) {
        table.move(follower, back);
        table.move(leader, behind);
        const crossing = table.occupantOf(other);
        table.move(crossing, junction);
        table.move(crossing, one);
        table.move(leader, junction);
        table.move(follower, behind);
        if (clear(one, other)) return [one, other];
      }
      table.rollBack(before);
    }
    table.rollBack(mark);
  }
  return undefined;
}

/** Turns the pair round, and then plays the moves since `mark` backward with each in the other's part. */
function changePlaces(table: Timetable, leader: number, follower: number, [one, other]: number[], mark: number): void {
  const [junction, behind] = [table.lastOf(leader).cell, table.lastOf(follower).cell];
  const places = table.trips.map((trip) => trip.length - 1);
  const wayBack = table.journal
    .slice(mark)
    .reverse()
    .map((robot) => ({ robot, cell: table.trips[robot][--places[robot]].cell }));
  table.move(leader, one);
  table.move(follower, junction);
  table.move(follower, other);
  table.move(leader, junction);
  table.move(leader, behind);
  table.move(follower, junction);
  for (const { robot, cell } of wayBack) {
    table.move(robot === leader ? follower : robot === follower ? leader : robot, cell);
  }
}
