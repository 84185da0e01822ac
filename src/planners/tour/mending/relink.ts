import type { Floor } from "../../homing/floor.ts";
import { isWork } from "../../rolling/terrain.ts";
import type { Fleet, Member } from "../fleet.ts";

/** The place of the first cell from `place` on that needs a visit; the route's length if there is none. */
export function nextWorkOn({ states }: Floor, route: readonly number[], place = 0): number {
  let next = place;
  while (next < route.length && !isWork(states[route[next]])) next++;
  return next;
}

/** The place of the last cell before `place` that needs a visit, or -1. */
function lastWorkOn({ states }: Floor, route: readonly number[], place: number): number {
  let last = place - 1;
  while (last >= 0 && !isWork(states[route[last]])) last--;
  return last;
}

/** A shortest way between two cells, without the first. */
function wayBetween(floor: Floor, from: number, to: number): number[] | undefined {
  return floor.findPath(from, (cell) => cell === to)?.slice(1);
}

/** Leads a route around each obstacle on it, from the goal before to the goal after. Goals out of reach are dropped. */
export function avoidObstacles({ floor }: Fleet, member: Member): void {
  for (let place = 0; place < member.route.length; place++) {
    const { route } = member;
    if (floor.isPassable(route[place])) continue;
    const last = lastWorkOn(floor, route, place);
    const from = last < 0 ? member.cell : route[last];
    let next = nextWorkOn(floor, route, place);
    if (next < route.length && !wayBetween(floor, from, route[next])) {
      // The search that failed has seen all that can be reached.
      while (next < route.length && floor.distanceTo(route[next]) < 0) next = nextWorkOn(floor, route, next + 1);
    }
    const way = next < route.length ? floor.pathTo(route[next]).slice(1) : [];
    member.route = route.slice(0, last + 1).concat(way, route.slice(next + 1));
    member.reason = { kind: "rerouted", cell: route[place] };
    place = last + way.length;
  }
}

/** Ends a route at its last goal, or leads it from there to the robot's home. */
export function endRoute({ floor }: Fleet, member: Member): void {
  const { route, home, cell } = member;
  if (home >= 0 && (route.at(-1) ?? cell) === home) return;
  const last = lastWorkOn(floor, route, route.length);
  const wayHome = home >= 0 && floor.isPassable(home) ? wayBetween(floor, route[last] ?? cell, home) : undefined;
  if (last === route.length - 1 && !wayHome) return;
  member.route = route.slice(0, last + 1).concat(wayHome ?? []);
  if (member.reason.kind === "kept") member.reason = { kind: "shortened" };
}
