import { headings } from "../../grid.ts";
import { directionAt, halt, movesAlong, movesToward } from "../../motion.ts";
import type { PlanRequest } from "../planner.ts";
import type { Floor } from "./floor.ts";
import { type Itinerary, stepsOf } from "./itinerary.ts";
import { cellsHeldBy } from "./steering.ts";

/** A path is held whole until its end, so it is kept short where another robot comes soon after. */
const longestPath = 24;
const longestPathAheadOfAnother = 4;
const soonSteps = 12;

/** Each robot's moves in lockstep, once `elapsed` steps of the timetable have passed. */
export function followInLockstep(request: PlanRequest, itineraries: readonly Itinerary[], elapsed: number): string[] {
  return itineraries.map((itinerary, robot) => {
    let heading = headings.indexOf(request.robots[robot].pose.heading);
    let moves = "";
    stepsOf(itinerary).forEach((step, at) => {
      const direction = directionAt(itinerary.route, at);
      const letters = movesToward(request.model, heading, direction);
      moves += letters.padStart(step - elapsed - moves.length, halt);
      heading = direction;
    });
    return moves;
  });
}

/** The moves that each robot may set off on now, if robots use every cell in the order of the timetable. */
export function followInOrder(floor: Floor, request: PlanRequest, itineraries: readonly Itinerary[]): string[] {
  const { robots, model } = request;
  const steps = itineraries.map(stepsOf);
  const held = new Set(robots.flatMap((robot) => cellsHeldBy(floor, robot)));
  const claims = new Map<number, { robot: number; step: number; nextStep: number }>();
  const walk = (robot: number, most: number, visit: (cell: number, step: number) => boolean): number => {
    let cell = floor.indexOf(robots[robot].pose.x, robots[robot].pose.y);
    let at = 0;
    for (; at < most && at < steps[robot].length; at++) {
      cell += floor.offsets[directionAt(itineraries[robot].route, at)];
      if (!visit(cell, steps[robot][at])) break;
    }
    return at;
  };
  let lastStep = 0;
  const lengths = robots.map(({ underway }, robot) =>
    walk(robot, underway ? 0 : longestPath, (cell, step) => {
      if (held.has(cell) || !floor.isPassable(cell)) return false;
      if (step < (claims.get(cell)?.step ?? Infinity)) claims.set(cell, { robot, step, nextStep: Infinity });
      lastStep = Math.max(lastStep, step);
      return true;
    }),
  );
  for (const robot of robots.keys()) {
    walk(robot, Infinity, (cell, step) => {
      const claim = claims.get(cell);
      if (claim && claim.robot !== robot) claim.nextStep = Math.min(claim.nextStep, step);
      return step < lastStep + soonSteps;
    });
  }
  return robots.map(({ pose }, robot) => {
    const entered = new Set<number>();
    const length = walk(robot, lengths[robot], (cell, step) => {
      const claim = claims.get(cell);
      if (claim?.robot !== robot || claim.nextStep < step) return false;
      return entered.add(cell).size <= longestPathAheadOfAnother || claim.nextStep > step + soonSteps;
    });
    return movesAlong(model, headings.indexOf(pose.heading), itineraries[robot].route.slice(0, length));
  });
}
