import { limits } from "../../limits.ts";
import { errandTraits } from "../errands/traits.ts";
import type { Plan, PlannedPath, Planner, PlanRequest } from "../planner.ts";
import { explainHoming } from "./explain.ts";
import { floorOf } from "./floor.ts";
import { followInLockstep, followInOrder } from "./follow.ts";
import { type Itinerary, itinerariesOf, keptItinerary } from "./itinerary.ts";
import { scheduleTrips } from "./schedule.ts";

/** Brings each robot to its own `home`. See docs/tour.md. */
export const homing: Planner = {
  name: "homing",
  revision: 1,
  ...errandTraits,
  plan: planHoming,
  explain: (request) => explainHoming(request, planHoming(request)),
};

function planHoming(request: PlanRequest): Plan {
  return request.timing === "continuous" ? planContinuous(request) : planLockstep(request);
}

/** One horizon, as a rule. A timetable too long for that is kept, and the memo says how much of it has passed. */
function planLockstep(request: PlanRequest): Plan {
  const elapsed = typeof request.memo === "number" ? request.memo : 0;
  const table = elapsed > 0 ? undefined : scheduleTrips(floorOf(request.view), request);
  if (!table && elapsed === 0) return { length: 0, paths: [] };
  const itineraries = table ? itinerariesOf(table) : request.robots.map(keptItinerary);
  const moves = followInLockstep(request, itineraries, elapsed);
  const cut = moves.map((letters) => letters.slice(0, limits.stepsPerHorizon));
  if (moves.every((letters) => letters.length <= limits.stepsPerHorizon)) return planOf(request, cut);
  return { ...planOf(request, cut, table && itineraries), memo: elapsed + limits.stepsPerHorizon };
}

/** The timetable is followed as far as it goes. A new one is made only when the whole fleet stands still. */
function planContinuous(request: PlanRequest): Plan {
  const floor = floorOf(request.view);
  const kept = planOf(request, followInOrder(floor, request, request.robots.map(keptItinerary)));
  if (kept.length > 0 || request.robots.some(({ underway }) => underway)) return kept;
  const table = scheduleTrips(floor, request);
  if (!table) return kept;
  const itineraries = itinerariesOf(table);
  return planOf(request, followInOrder(floor, request, itineraries), itineraries);
}

function planOf({ robots }: PlanRequest, moves: readonly string[], itineraries?: readonly Itinerary[]): Plan {
  const paths = robots.flatMap(({ id, route }, robot): PlannedPath[] => {
    const itinerary = itineraries && (route || itineraries[robot].route) ? itineraries[robot] : undefined;
    return moves[robot] || itinerary ? [{ robot: id, moves: moves[robot], goal: null, ...itinerary }] : [];
  });
  return { length: Math.max(0, ...moves.map(({ length }) => length)), paths };
}
