import { relayThroughResting, untangleRings } from "../../rolling/hand-over.ts";
import type { Member } from "../fleet.ts";
import { endRoute, nextWorkOn } from "../mending/relink.ts";
import { tuning } from "../tuning.ts";
import type { Traffic } from "./traffic.ts";

/**
 * Changes the routes of robots that would otherwise wait for ever: behind one at rest, head on, or in a ring. Passing
 * routes on always works and costs next to nothing, but it leads a robot away from its home, so one with a home first
 * tries to get past.
 */
export function giveWay(traffic: Traffic): void {
  const { fleet, standing, ahead } = traffic;
  const blocked = standing.filter(ahead);
  for (const member of blocked) {
    const other = member.home >= 0 ? ahead(member) : undefined;
    if (other && (other.route.length === 0 || ahead(other) === member)) getPast(traffic, member, other);
  }
  const reasons = standing.map(({ reason }) => reason);
  relayThroughResting(blocked, ahead);
  untangleRings(blocked, ahead);
  for (const [at, member] of standing.entries()) if (member.reason !== reasons[at]) endRoute(fleet, member);
}

/** One of the two goes around the other or steps aside, whichever ends the later of their tours sooner. */
function getPast(traffic: Traffic, member: Member, other: Member): void {
  const { fleet } = traffic;
  let best: { giver: Member; passer: Member; route: number[]; cost: number } | undefined;
  for (const [giver, passer] of [
    [member, other],
    [other, member],
  ]) {
    if (passer.route.length + giver.route.length === 0) continue;
    const ways = [detourOf(traffic, giver), passer.route.length > 0 ? retreatOf(traffic, giver, passer) : undefined];
    for (const route of ways) {
      if (!route) continue;
      const finish = fleet.finishOf(giver, route);
      const cost = Math.max(finish, fleet.finishOf(passer)) + (finish - fleet.finishOf(giver)) / 2;
      if (!best || cost < best.cost) best = { giver, passer, route, cost };
    }
  }
  if (best) {
    best.giver.route = best.route;
    best.giver.reason = { kind: "gave-way", other: best.passer.id };
    return;
  }
  // Homing sorts out such knots once all is covered.
  for (const stuck of [member, other]) {
    if (stuck.route.length === 0 || nextWorkOn(fleet.floor, stuck.route) < stuck.route.length) continue;
    stuck.route = [];
    stuck.reason = { kind: "stranded" };
    return;
  }
}

/** A way back to the route that enters no held cell and passes over no goal. */
function detourOf({ fleet: { floor }, holders }: Traffic, { cell: start, route }: Member): number[] | undefined {
  const reach = route.slice(0, Math.min(nextWorkOn(floor, route), tuning.longestRetreat) + 1);
  const end = reach.findLast((cell) => !holders.has(cell));
  if (end === undefined) return undefined;
  const place = reach.lastIndexOf(end);
  const isFar = (cell: number): boolean => floor.distanceTo(cell) > place + tuning.longestRetreat;
  const path = floor.findPath(
    start,
    (cell) => cell === end || isFar(cell),
    (cell) => !holders.has(cell),
  );
  return path?.at(-1) === end ? path.slice(1).concat(route.slice(place + 1)) : undefined;
}

/** A way to the nearest cell off the other's route, and back. */
function retreatOf({ fleet: { floor }, holders }: Traffic, giver: Member, passer: Member): number[] | undefined {
  const needed = new Set(passer.route.slice(0, tuning.longestRetreat + 2));
  const path = floor.findPath(
    giver.cell,
    (cell) => !needed.has(cell),
    (cell) => !holders.has(cell),
  );
  if (!path || path.length > tuning.longestRetreat + 1) return undefined;
  return path.slice(1).concat(path.toReversed().slice(1), giver.route);
}
