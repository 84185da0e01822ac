import { CellState } from "../../../view.ts";
import type { Fleet, Member } from "../fleet.ts";
import { cellsIn } from "../guess-work.ts";
import { tuning } from "../tuning.ts";
import { avoidObstacles, endRoute } from "./relink.ts";

/** By cell, the place in the fleet of a robot that goes there, from 1. Cleared for each plan. */
let visitors = new Uint16Array(0);

/**
 * Mends each tour where it is broken, and nowhere else. Returns how many goals are left that no tour visits, because
 * they are too many to insert one by one. `later` goals are meant for later trips.
 */
export function mendTours(fleet: Fleet, later: number): number {
  const { floor, members } = fleet;
  if (visitors.length === floor.states.length) visitors.fill(0);
  else visitors = new Uint16Array(floor.states.length);
  let missed = fleet.goals;
  members.forEach((member, index) => {
    const hadRoute = member.route.length > 0;
    avoidObstacles(fleet, member);
    if (hadRoute) endRoute(fleet, member);
    visitors[member.cell] = index + 1;
    for (const cell of member.route) {
      if (visitors[cell] === 0 && floor.states[cell] === CellState.goal) missed--;
      visitors[cell] = index + 1;
    }
  });
  if (missed === 0) return 0;
  const most = later + tuning.insertedGoals + members.length;
  const goals = later > 0 && missed <= most ? [] : reachableMissedGoals(fleet);
  if (goals.length > most) return goals.length - later;
  for (const goal of later > 0 ? loneGoals(fleet) : goals) if (visitors[goal] === 0) insertGoal(fleet, goal);
  return 0;
}

/** The goals that have tours beside them and no other missed goal. No later trip should have to come for one. */
function loneGoals({ floor }: Fleet): number[] {
  const isMissed = (cell: number): boolean => floor.states[cell] === CellState.goal && visitors[cell] === 0;
  return [...cellsIn(floor.states, CellState.goal)].filter((goal) => {
    const beside = isMissed(goal) ? floor.neighboursOf(goal) : [];
    return beside.some((cell) => visitors[cell] > 0) && !beside.some(isMissed);
  });
}

/** Nearest to a tour first, so that each can be inserted beside the one before. */
function reachableMissedGoals({ floor }: Fleet): number[] {
  const { states } = floor;
  const isMissed = (cell: number): boolean => states[cell] === CellState.goal && visitors[cell] === 0;
  const seen = new Set<number>();
  const goals: number[] = [];
  for (const goal of cellsIn(states, CellState.goal)) {
    if (visitors[goal] > 0 || seen.has(goal)) continue;
    const met: number[] = [];
    const end = floor.search([goal], (cell) => {
      if (seen.has(cell) || visitors[cell] > 0) return true;
      if (isMissed(cell)) met.push(cell);
      return false;
    });
    for (const cell of met.reverse()) {
      seen.add(cell);
      if (end >= 0) goals.push(cell);
    }
  }
  return goals;
}

/** Adds a trip out and back from one of the nearest tours: the one that then still ends soonest. */
function insertGoal(fleet: Fleet, goal: number): void {
  const { floor, members } = fleet;
  const forks: number[] = [];
  floor.search([goal], (cell) => {
    if (forks.length > 0 && floor.distanceTo(cell) > floor.distanceTo(forks[0])) return true;
    if (visitors[cell] > 0) forks.push(cell);
    return false;
  });
  let best: { member: Member; route: number[]; back: number[]; finish: number } | undefined;
  for (const fork of forks) {
    const member = members[visitors[fork] - 1];
    const back = floor.pathTo(fork);
    const place = member.route.lastIndexOf(fork) + 1;
    const isAtEnd = place === member.route.length && member.home < 0;
    const trip = back
      .toReversed()
      .slice(1)
      .concat(isAtEnd ? [] : back.slice(1));
    const route = member.route.slice(0, place).concat(trip, member.route.slice(place));
    const finish = fleet.finishOf(member, route);
    if (!best || finish < best.finish) best = { member, route, back, finish };
  }
  if (!best) return;
  for (const cell of best.back) visitors[cell] = members.indexOf(best.member) + 1;
  best.member.route = best.route;
  best.member.reason = { kind: "inserted", cell: goal };
}
