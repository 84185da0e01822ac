import { searchInTime } from "./timed-search.ts";
import { forever, type Timetable } from "./timetable.ts";

const mostWork = 3_000_000;
/** The longest that a robot's first cell is kept for it. */
const longestHeadStart = 256;

/**
 * Prioritised planning: each robot in turn goes straight home, and leaves it to the later ones to keep out of its way.
 * A robot that cannot gets a head start, and the trips that ran it over are planned again. This gives short trips but
 * may fail, and then the timetable is of no use.
 */
export function planDirectTrips(table: Timetable, order: readonly number[], homes: readonly number[]): boolean {
  const headStarts = homes.map(() => 0);
  const waiting = new Set(order);
  const unplan = (robot: number): void => {
    for (const visit of table.trips[robot]) table.cancel(visit);
    const [start] = table.trips[robot];
    table.trips[robot] = [{ ...start, until: headStarts[robot], next: start.cell }];
    table.book(table.lastOf(robot));
    waiting.add(robot);
  };
  order.forEach(unplan);
  while (waiting.size > 0 && table.work < mostWork) {
    const robot = order.find((other) => waiting.has(other)) as number;
    const start = table.lastOf(robot);
    table.cancel(start);
    const arrivals = searchInTime(table, start, homes[robot], forever);
    table.book(start);
    if (arrivals) {
      start.until = forever;
      for (const { cell, from } of arrivals) table.moveAt(robot, cell, from);
      waiting.delete(robot);
      continue;
    }
    const [, ...later] = table.visitsTo(start.cell);
    headStarts[robot] = 2 * (later[0]?.from ?? forever) + 2;
    if (headStarts[robot] > longestHeadStart) return false;
    for (const visit of later) if (visit.from <= headStarts[robot]) unplan(visit.robot);
    unplan(robot);
  }
  return waiting.size === 0;
}
