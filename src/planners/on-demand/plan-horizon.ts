import { cellAt } from "../../grid.ts";
import { halt } from "../../motion.ts";
import type { Plan, PlannedPath } from "../planner.ts";
import { assignGoals } from "./assignment/assign-goals.ts";
import type { Problem } from "./problem.ts";
import { goalOf, movesAlong, type Routes } from "./route.ts";
import { killAndRevive } from "./scheduling/kill-and-revive.ts";
import { dropLongTrips } from "./scheduling/long-trips.ts";
import { findOffsets } from "./scheduling/offsets.ts";
import { orderByPrecedence } from "./scheduling/precedence.ts";
import { timetableOf } from "./scheduling/timetable.ts";

/** Plans for the robots that have no path left, around the paths of those that do. See docs/algorithm.md. */
export function planHorizon(problem: Problem): Plan {
  const isSkipped = problem.freeGoalCount === 0 || problem.participants.length === 0;
  const paths = isSkipped ? [] : scheduleWithoutCollisions(problem, assignGoals(problem));
  return { length: horizonLength(problem, paths), paths };
}

/** A pass that fails leaves fewer routes than it found, so there are at most as many passes as routes. */
function scheduleWithoutCollisions(problem: Problem, routes: Routes): PlannedPath[] {
  problem.listener?.assigned(routes);
  if (problem.rules.dropsLongTrips) dropLongTrips(problem, routes);
  const timetable = timetableOf(problem, routes);
  for (;;) {
    problem.listener?.passBegan();
    killAndRevive(problem, routes);
    const order = orderByPrecedence(problem, routes);
    const offsets = order && findOffsets(problem, routes, order, timetable);
    if (offsets) return pathsOf(problem, routes, offsets);
  }
}

function pathsOf({ model, view, participants }: Problem, routes: Routes, offsets: Int32Array): PlannedPath[] {
  const paths: PlannedPath[] = [];
  routes.forEach((route, participant) => {
    if (!route) return;
    const moves = halt.repeat(offsets[participant]) + movesAlong(model, route);
    paths.push({ robot: participants[participant].id, moves, goal: cellAt(view, goalOf(route)) });
  });
  return paths;
}

/** The horizon ends when the first robot arrives. */
function horizonLength({ travellers }: Problem, paths: readonly PlannedPath[]): number {
  let length = Number.POSITIVE_INFINITY;
  for (const { moves } of paths) length = Math.min(length, moves.length);
  for (const { remaining } of travellers) length = Math.min(length, remaining.length);
  return Number.isFinite(length) ? length : 0;
}
