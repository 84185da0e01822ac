import { mix } from "../../random.ts";
import { isWork } from "../rolling/terrain.ts";
import { fullWorkFor } from "./effort.ts";
import { delayOf, type Fleet } from "./fleet.ts";
import { optimiseTrips, type Part } from "./optimise-trips.ts";
import { anneal } from "./optimiser/anneal.ts";
import { drawFirstTours, goalsOnRoutes } from "./optimiser/first-tours.ts";
import { Legs } from "./optimiser/legs.ts";
import { Tours } from "./optimiser/tours.ts";

/**
 * Searches for better tours, with a share of the full effort. A full search starts afresh, any other from the routes.
 * Returns how many goals it leaves for later trips.
 */
export function optimiseTours(fleet: Fleet, effort: number): number {
  let later = 0;
  const { floor, hasTurns, request } = fleet;
  const waiting = new Set(fleet.members);
  const allWork = floor.states.reduce((count, state) => count + Number(isWork(state)), 0);
  // Each connected part of the floor is a problem of its own.
  for (const { cell: origin } of waiting) {
    const goals: number[] = [];
    floor.search([origin], (cell) => isWork(floor.states[cell]) && goals.push(cell) < 0);
    goals.sort((one, other) => one - other);
    const isReached = (cell: number): boolean => cell >= 0 && floor.distanceTo(cell) >= 0;
    const crew = [...waiting].filter(({ cell }) => isReached(cell));
    const part = {
      crew,
      goals,
      effort,
      workOf: (share: number): number => (share * fullWorkFor(allWork) * goals.length) / Math.max(1, allWork),
      isReached,
      newLegs: (tours: number): Legs => new Legs(floor, hasTurns, origin, goals.length + tours),
    };
    const tours = request.ranges ? optimiseTrips(fleet, request.ranges, part) : optimisePart(fleet, part);
    for (const sequence of tours.sequences.slice(crew.length)) later += sequence.length - 2;
    for (const [robot, member] of crew.entries()) {
      member.route = tours.walkOf(robot).slice(1);
      member.reason = { kind: "optimised" };
      waiting.delete(member);
    }
  }
  return later;
}

function optimisePart({ request }: Fleet, { crew, goals, effort, workOf, isReached, newLegs }: Part): Tours {
  const travellers = crew.map((member) => {
    const { cell, heading, speed, home } = member;
    return { cell, heading, speed, home: isReached(home) ? home : -1, delay: delayOf(member) };
  });
  const tours = new Tours(newLegs(crew.length), travellers, goals);
  drawFirstTours(
    tours,
    goalsOnRoutes(
      crew.map(({ route }) => (effort < 1 ? route : [])),
      goals,
    ),
  );
  anneal(tours, workOf(effort), mix(request.seed, request.horizon), Math.sqrt(effort));
  return tours;
}
