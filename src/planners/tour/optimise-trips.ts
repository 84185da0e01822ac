import { mix } from "../../random.ts";
import type { Range, Ranges } from "../battery/trips.ts";
import { hasTour } from "./baseline.ts";
import type { Fleet, Member } from "./fleet.ts";
import { readLaterTrips } from "./later-trips.ts";
import { anneal } from "./optimiser/anneal.ts";
import { drawFirstTours, goalsOnRoutes } from "./optimiser/first-tours.ts";
import type { Legs } from "./optimiser/legs.ts";
import { Tours } from "./optimiser/tours.ts";
import { allotTrips, type Trip } from "./trips.ts";
import { tuning } from "./tuning.ts";

/** One connected part of the floor. */
export interface Part {
  readonly crew: readonly Member[];
  readonly goals: readonly number[];
  readonly effort: number;
  /** The part's work in a search with this share of the full effort. */
  readonly workOf: (effort: number) => number;
  readonly isReached: (cell: number) => boolean;
  readonly newLegs: (tours: number) => Legs;
}

/**
 * With batteries, each trip from now to the end is a tour of its own, from dock to dock. The crew's present trips come
 * first. The search starts from the trips that were planned before, and its first part finds how many it takes.
 */
export function optimiseTrips(fleet: Fleet, ranges: Ranges, part: Part): Tours {
  const { request } = fleet;
  const { crew, goals } = part;
  const members = new Map(crew.map((member) => [member.id, member]));
  const docks = docksOf(fleet, ranges, members, part.isReached);
  const usable = ranges.robots.filter(({ id }) => docks.has(id));
  const walks = new Map(usable.map((range) => [range, plannedWalks(fleet, range, members.get(range.id))]));
  const planned = [...walks.values()].flat();
  const unplanned = goals.length - goalsOnRoutes(planned, goals).flat().length;
  const isFresh = 2 * unplanned > goals.length;
  const effort = isFresh ? 1 : Math.min(part.effort, tuning.trips.mostEffort);
  const chargesOf = (range: Range): number =>
    isFresh ? Number.POSITIVE_INFINITY : (walks.get(range)?.length ?? 0) - 1;
  const allot = (steps: number): Trip[] =>
    allotTrips(usable, steps, chargesOf)
      .filter(({ range, number }) => number > 0 || members.has(range.id))
      .sort((one, other) => one.number - other.number);
  const guess = (isFresh ? goals.length : unplanned) * tuning.trips.stepsPerGoal[request.model];
  const stepsOf = ([cell, ...route]: readonly number[]): number => fleet.stepsOf({ cell, heading: 0, route });
  let trips = allot(isFresh ? guess : planned.reduce((sum, walk) => sum + stepsOf(walk), guess));

  const legs = part.newLegs(trips.length);
  const toursOf = (shares: readonly (readonly number[])[]): Tours => {
    const longest = Math.max(...trips.map(({ steps }) => steps));
    const travellers = trips.map(({ range, number, most, steps, isLast }) => {
      const dock = docks.get(range.id) as number;
      const { cell, heading } = (number === 0 && members.get(range.id)) || { cell: dock, heading: 0 };
      const isOpenEnded = isLast && steps + (ranges.furthest ?? most + 1) <= most;
      // Tours end together, so a trip that is to be shorter begins later.
      return { cell, heading, speed: 1, home: isOpenEnded ? -1 : dock, delay: longest - steps };
    });
    const tours = new Tours(legs, travellers, goals);
    drawFirstTours(tours, shares);
    return tours;
  };
  const routes = trips.map(({ range, number }) => (isFresh ? [] : (walks.get(range)?.[number] ?? [])));
  const [seed, heat] = [mix(request.seed, request.horizon), effort];
  let tours = toursOf(goalsOnRoutes(routes, goals));
  for (let probe = 1; probe <= tuning.trips.probes; probe++) {
    anneal(tours, part.workOf(effort * tuning.trips.probeShare), mix(seed, probe), heat);
    const [before, shares] = [trips, tours.sequences.map((sequence) => sequence.slice(1, -1))];
    trips = allot(stepsNeeded(tours, trips));
    const placeOf = ({ range, number }: Trip): number =>
      before.findIndex((old) => old.range === range && old.number === number);
    tours = toursOf(trips.map((trip) => shares[placeOf(trip)] ?? []));
    if (trips.length === before.length) break;
  }
  anneal(tours, part.workOf(effort * (1 - tuning.trips.probeShare)), seed, heat);
  for (const [at, member] of crew.entries()) member.home = tours.travellers[at].home;
  for (const { id } of usable) {
    const later = trips.flatMap(({ range, number }, at) => (range.id === id && number > 0 ? [tours.walkOf(at)] : []));
    fleet.laterTrips.set(id, later);
  }
  return tours;
}

/** A robot's trips by their numbers, as last planned. For one that is back from charging, the next has become the first. */
function plannedWalks({ floor }: Fleet, { note }: Range, member: Member | undefined): number[][] {
  const later = readLaterTrips(floor, note);
  if (!member) return [[], ...later];
  return hasTour(member.robot) ? [[member.cell, ...member.route], ...later] : later;
}

/** If some trip is beyond its charge, what others leave unused is of no use to it. */
function stepsNeeded(tours: Tours, trips: readonly Trip[]): number {
  const steps = trips.map((_, at) => tours.stepsOf(at) - tours.travellers[at].delay);
  const isBeyond = trips.some(({ most }, at) => tours.sequences[at].length > 2 && steps[at] > most);
  return trips.reduce((sum, trip, at) => sum + Math.max(steps[at], isBeyond ? trip.steps : 0), 0);
}

/** Where the trips of each robot in this part end. One whose dock is another's gets a free one nearby, or they would queue. */
function docksOf(
  { floor, request }: Fleet,
  ranges: Ranges,
  members: ReadonlyMap<number, Member>,
  isReached: Part["isReached"],
): Map<number, number> {
  const free = new Set(ranges.docks.map((dock) => floor.indexOf(...dock)));
  const homeOf = ({ id }: Range): number => members.get(id)?.home ?? -1;
  // A robot that charges reads as an obstacle.
  const entranceOf = (dock: number): number | undefined => [dock, ...floor.neighboursOf(dock)].find(isReached);
  const docks = new Map<number, number>();
  for (const range of ranges.robots.toSorted((one, other) => Number(homeOf(one) < 0) - Number(homeOf(other) < 0))) {
    const member = members.get(range.id);
    if (!member && request.robots.some(({ id }) => id === range.id)) continue;
    const own = homeOf(range) < 0 ? floor.indexOf(...range.dock) : homeOf(range);
    const [x, y] = floor.cellAt(own);
    const gapTo = (dock: number): number => Math.abs(floor.cellAt(dock)[0] - x) + Math.abs(floor.cellAt(dock)[1] - y);
    const nearby = [...free].filter((dock) => gapTo(dock) <= range.laterBreak && entranceOf(dock) !== undefined);
    const [dock = own] = nearby.sort((one, other) => gapTo(one) - gapTo(other));
    free.delete(dock);
    const end = entranceOf(dock) ?? member?.cell;
    if (end !== undefined) docks.set(range.id, end);
  }
  return docks;
}
