import { headings } from "../../grid.ts";
import type { PlanRequest } from "../planner.ts";
import { bring } from "./bring.ts";
import { measureDepths } from "./depths.ts";
import { planDirectTrips } from "./direct-trips.ts";
import type { Floor } from "./floor.ts";
import { searchInTime } from "./timed-search.ts";
import { Timetable } from "./timetable.ts";

/** Past this much work no more robots are sent; the next plan sends the rest. */
const mostWork = 20_000_000;
const mostWorkToShorten = 1_500_000;
const attempts = 6;

/** Trips that bring more robots home than are there now; `undefined` if none were found. */
export function scheduleTrips(floor: Floor, request: PlanRequest): Timetable | undefined {
  const starts = request.robots.map(({ pose }) => ({
    cell: floor.indexOf(pose.x, pose.y),
    heading: headings.indexOf(pose.heading),
  }));
  const homes = request.robots.map(({ home }) => (home ? floor.indexOf(...home) : -1));
  const distances = homes.map((home, robot) =>
    home >= 0 && floor.isPassable(home) && floor.search([home], (cell) => cell === starts[robot].cell) >= 0
      ? floor.distanceTo(starts[robot].cell)
      : -1,
  );
  if (distances.every((distance) => distance <= 0)) return undefined;
  let order = [...homes.keys()].filter((robot) => distances[robot] >= 0);
  const depths = measureDepths(floor, new Set(order.map((robot) => homes[robot])));
  order.sort((one, other) => depths[homes[other]] - depths[homes[one]] || distances[other] - distances[one]);
  const newTable = (): Timetable => new Timetable(floor, request.model === "turtlebot", starts);
  const direct = newTable();
  if (planDirectTrips(direct, order, homes)) return direct;
  let best: Timetable | undefined;
  let fewestAway = distances.filter((distance) => distance > 0).length;
  for (let attempt = 0, work = 0; attempt < attempts && fewestAway > 0 && work < mostWork; attempt++) {
    const table = newTable();
    sendHome(table, order, homes, depths);
    const away = order.filter((robot) => table.lastOf(robot).cell !== homes[robot]);
    if (away.length < fewestAway) [best, fewestAway] = [table, away.length];
    order = [...new Set([...away, ...order])];
    work += table.work;
  }
  if (best) shortenTrips(best);
  return best;
}

/** Settles one robot after another. Those that the next would shut in are brought out first. */
function sendHome(table: Timetable, order: readonly number[], homes: readonly number[], depths: Int32Array): void {
  const settled = new Set<number>();
  const depthOf = (robot: number): number => depths[table.lastOf(robot).cell];
  for (const [place, robot] of order.entries()) {
    if (table.work > mostWork) return;
    const depth = Math.max(1, depths[homes[robot]]);
    const shutIn = order
      .slice(place + 1)
      .filter((other) => depthOf(other) >= depth && table.lastOf(other).cell !== homes[other])
      .sort((one, other) => depthOf(one) - depthOf(other));
    for (const other of shutIn) bringOut(table, other, depths, settled);
    if (!settled.has(homes[robot]) && bring(table, robot, homes[robot], settled)) settled.add(homes[robot]);
  }
}

/** To the nearest cell clear of the homes that has no robot around it, so that others can still pass. */
function bringOut(table: Timetable, robot: number, depths: Int32Array, settled: ReadonlySet<number>): void {
  const { floor } = table;
  const around = [-floor.stride, 0, floor.stride].flatMap((row) => [row - 1, row, row + 1]);
  const isRoomy = (cell: number): boolean =>
    depths[cell] === 0 && around.every((offset) => [-1, robot].includes(table.occupantOf(cell + offset)));
  const refuge = floor.search([table.lastOf(robot).cell], isRoomy);
  if (refuge >= 0 && table.work <= mostWork) bring(table, robot, refuge, settled);
}

/** Plans each trip again among all the others, which drops the shunting and waiting that proved needless. */
function shortenTrips(table: Timetable): void {
  const limit = table.work + mostWorkToShorten;
  for (let gains = true; gains; ) {
    gains = false;
    const order = [...table.trips.keys()].sort((one, other) => table.lastOf(one).from - table.lastOf(other).from);
    for (const robot of order) {
      if (table.work > limit) return;
      const [trip, last] = [table.trips[robot], table.lastOf(robot)];
      for (const visit of trip) table.cancel(visit);
      const arrivals = searchInTime(table, trip[0], last.cell, last.from);
      if (arrivals) table.trips[robot] = [{ ...trip[0], until: last.until }];
      for (const visit of table.trips[robot]) table.book(visit);
      for (const { cell, from } of arrivals ?? []) table.moveAt(robot, cell, from);
      gains ||= arrivals !== undefined;
    }
  }
}
