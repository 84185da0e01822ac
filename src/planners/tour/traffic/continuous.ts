import { movesAlong } from "../../../motion.ts";
import { routeAlong } from "../../homing/steering.ts";
import { isKnownFree } from "../../rolling/terrain.ts";
import type { Fleet, Member } from "../fleet.ts";
import { tuning } from "../tuning.ts";
import { giveWay } from "./give-way.ts";
import { Traffic } from "./traffic.ts";

/** Clears each standing robot for the next part of its tour, and returns the most moves that one got. */
export function clearPaths(fleet: Fleet): number {
  const { floor, request } = fleet;
  const traffic = new Traffic(fleet);
  giveWay(traffic);
  const ready = traffic.standing.filter(({ route }) => route.length > 0);
  const demand = demandFor(fleet, ready);
  let length = 0;
  // A robot that is a cell from its home goes last: it may have stepped aside, and would be back in the way at once.
  const urgencyOf = (member: Member): number =>
    member.route.length === 1 && member.route[0] === member.home ? 0 : fleet.finishOf(member);
  for (const member of ready.sort((one, other) => urgencyOf(other) - urgencyOf(one))) {
    const cells = member.route.splice(0, clearanceOf(traffic, member, demand));
    for (const cell of cells) traffic.holders.set(cell, member);
    member.trail.push(...cells);
    member.cell = cells.at(-1) ?? member.cell;
    member.moves = movesAlong(request.model, member.heading, routeAlong(floor, member.trail));
    length = Math.max(length, member.moves.length);
  }
  return length;
}

type Demand = Map<number, { readonly member: Member; readonly place: number }[]>;

/** For each cell that one of these robots may soon hold: who comes there, and after how many cells. */
function demandFor({ members }: Fleet, ready: readonly Member[]): Demand {
  const demand: Demand = new Map();
  for (const { cell, route } of ready)
    for (const next of [cell, ...route.slice(0, tuning.longestPath)]) demand.set(next, []);
  for (const member of members) {
    const { route, trail } = member;
    for (let at = 0; at < route.length && at < tuning.longestPath; at++)
      demand.get(route[at])?.push({ member, place: at + (trail.length >> 1) });
  }
  return demand;
}

/** How many cells of its route a robot may take. It holds them all to the end, so it stops before another needs one. */
function clearanceOf(traffic: Traffic, member: Member, demand: Demand): number {
  const { floor } = traffic.fleet;
  const { route } = member;
  const neededIn = (cell: number): number =>
    Math.min(...(demand.get(cell) ?? []).map((visit) => (visit.member === member ? Infinity : visit.place)));
  // Near the end a robot reports more often, so that what is left can still be shared out.
  let most = Math.min(
    tuning.longestPath * Math.min(1, member.speed),
    Math.max(4, route.length / 3),
    neededIn(member.cell),
  );
  let place = 0;
  for (; place < route.length; place++) {
    const cell = route[place];
    most = Math.min(most, neededIn(cell));
    if ((place > 0 && place >= most) || !isKnownFree(floor.states[cell])) break;
    const holder = traffic.holders.get(cell);
    const other = holder && holder !== member ? holder : traffic.oncoming(member, place);
    if (!other) continue;
    if (place === 0) member.waitsFor = other.id;
    break;
  }
  return place;
}
