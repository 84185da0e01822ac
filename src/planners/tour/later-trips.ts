import { directionAt } from "../../motion.ts";
import type { Floor } from "../homing/floor.ts";
import { routeAlong } from "../homing/steering.ts";

/** What follows the baseline in a robot's note: its trips after this one, each as its first cell and its route. */
export function writeLaterTrips(floor: Floor, walks: readonly (readonly number[])[]): string {
  return walks.map((walk) => ` | ${floor.cellAt(walk[0]).join(" ")} ${routeAlong(floor, walk)}`).join("");
}

/** The cells of each trip, from its first. */
export function readLaterTrips(floor: Floor, note = ""): number[][] {
  return [...note.matchAll(/\| (\d+) (\d+) ([ENWS]*)/g)].map(([, x, y, route]) => {
    const walk = [floor.indexOf(Number(x), Number(y))];
    for (let at = 0; at < route.length; at++) walk.push(walk[at] + floor.offsets[directionAt(route, at)]);
    return walk;
  });
}
