import type { Hindrance } from "../listener.ts";
import { type Problem, participantAt } from "../problem.ts";
import { goalOf, type Route, type Routes } from "../route.ts";
import type { Timetable } from "./timetable.ts";

/**
 * How long each participant waits at its start, found in order of precedence. If some cannot get past a cell before
 * a non-participant parks there, it inactivates them and returns `undefined`.
 */
export function findOffsets(
  problem: Problem,
  routes: Routes,
  order: readonly number[],
  timetable: Timetable,
): Int32Array | undefined {
  const offsets = new Int32Array(routes.length);
  let isComplete = true;
  timetable.reopen();
  for (const participant of order) {
    const route = routes[participant] as Route;
    // Such a route is killed in the next pass, so it must not hold others up in this one.
    if (!isComplete && route.some((pose) => isInactiveAt(problem, routes, pose >> 2))) continue;
    const offset = earliestOffset(timetable, route);
    const parkedStep = route.findIndex((pose, step) => isParkedIn(timetable, pose >> 2, offset + step));
    if (parkedStep >= 0) {
      problem.listener?.inactivated(
        participant,
        hindranceAt(timetable, "parked", route[parkedStep] >> 2, timetable.parkedFrom(route[parkedStep] >> 2)),
      );
      routes[participant] = undefined;
      isComplete = false;
      continue;
    }
    if (offset > 0) problem.listener?.delayed(participant, offset, hindranceOf(timetable, route, offset - 1));
    offsets[participant] = offset;
    timetable.book(problem.participants[participant].id, route, offset);
  }
  return isComplete ? offsets : undefined;
}

function isInactiveAt(problem: Problem, routes: Routes, cell: number): boolean {
  const standing = participantAt(problem, cell);
  return standing >= 0 && !routes[standing];
}

function isParkedIn(timetable: Timetable, cell: number, step: number): boolean {
  const parkedFrom = timetable.parkedFrom(cell);
  return parkedFrom > 0 && parkedFrom <= step;
}

/** A robot stays at its goal for as long as it takes, so it arrives only after all others have passed. */
function earliestOffset(timetable: Timetable, route: Route): number {
  let offset = Math.max(0, timetable.lastUse(goalOf(route)) + 2 - route.length);
  const steps = route.length - 1;
  // Round and round the route, backward: with a longer wait, an oncoming robot is met nearer to the start.
  for (let step = steps, clear = 0; clear < steps; ) {
    if (clashes(timetable, route, offset, step)) {
      offset++;
      clear = 0;
    } else {
      clear++;
      step = step > 1 ? step - 1 : steps;
    }
  }
  return offset;
}

function firstClash(timetable: Timetable, route: Route, offset: number): number {
  for (let step = 1; step < route.length; step++) if (clashes(timetable, route, offset, step)) return step;
  return 0;
}

function clashes(timetable: Timetable, route: Route, offset: number, step: number): boolean {
  const cell = route[step] >> 2;
  const time = offset + step;
  if (timetable.lastUse(cell) < time - 1) return false;
  return timetable.nextOf(cell, time) >= 0 || ringSize(timetable, route[step - 1] >> 2, cell, time) > 0;
}

/** How many robots would rotate if one more arrived in `to` at `time`: 2 is a head-on swap, and 0 is no ring. */
function ringSize(timetable: Timetable, from: number, to: number, time: number): number {
  if (from === to || timetable.nextOf(from, time) < 0) return 0;
  for (let cell = to, size = 2; ; size++) {
    const next = timetable.nextOf(cell, time - 1);
    if (next === from) return size;
    if (next < 0 || next === cell) return 0;
    cell = next;
  }
}

/** Why an offset is too small. */
function hindranceOf(timetable: Timetable, route: Route, offset: number): Hindrance {
  const step = firstClash(timetable, route, offset);
  if (step === 0) return hindranceAt(timetable, "goal-in-use", goalOf(route), timetable.lastUse(goalOf(route)));
  const cell = route[step] >> 2;
  const time = offset + step;
  if (timetable.nextOf(cell, time) >= 0) return hindranceAt(timetable, "same-cell", cell, time);
  const kind = ringSize(timetable, route[step - 1] >> 2, cell, time) === 2 ? "head-on" : "ring";
  return { ...hindranceAt(timetable, kind, cell, time - 1), step: time };
}

function hindranceAt(timetable: Timetable, kind: Hindrance["kind"], cell: number, step: number): Hindrance {
  return { kind, robot: timetable.robotAt(cell, step), cell, step };
}
