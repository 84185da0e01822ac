import { mix } from "../../random.ts";
import { isWork } from "../rolling/terrain.ts";
import { fullWorkFor } from "./effort.ts";
import { delayOf, type Fleet, type Member } from "./fleet.ts";
import { anneal } from "./optimiser/anneal.ts";
import { drawFirstTours } from "./optimiser/first-tours.ts";
import { Legs } from "./optimiser/legs.ts";
import { Tours } from "./optimiser/tours.ts";

/** Searches for better tours, with a share of the full effort. A full search starts afresh, any other from the routes. */
export function optimiseTours(fleet: Fleet, effort: number): void {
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
    const travellers = crew.map((member) => {
      const { cell, heading, speed, home } = member;
      return { cell, heading, speed, home: isReached(home) ? home : -1, delay: delayOf(member) };
    });
    const tours = new Tours(new Legs(floor, hasTurns, origin, goals.length + crew.length), travellers, goals);
    drawFirstTours(tours, effort < 1 ? goalsOnRoutes(crew, goals) : crew.map(() => []));
    const work = (effort * fullWorkFor(allWork) * goals.length) / Math.max(1, allWork);
    anneal(tours, work, mix(request.seed, request.horizon), Math.sqrt(effort));
    for (const [robot, member] of crew.entries()) {
      member.route = tours.walkOf(robot).slice(1);
      member.reason = { kind: "optimised" };
      waiting.delete(member);
    }
  }
}

/** Each robot's goals, by their numbers. A goal on several routes belongs to the robot that comes first. */
function goalsOnRoutes(crew: readonly Member[], goals: readonly number[]): number[][] {
  const open = new Map(goals.map((cell, goal) => [cell, goal]));
  const kept = crew.map((): number[] => []);
  for (let place = 0, robots = [...crew.keys()]; robots.length > 0; place++) {
    robots = robots.filter((robot) => place < crew[robot].route.length);
    for (const robot of robots) {
      const goal = open.get(crew[robot].route[place]);
      if (goal !== undefined) kept[robot].push(goal);
      open.delete(crew[robot].route[place]);
    }
  }
  return kept;
}
