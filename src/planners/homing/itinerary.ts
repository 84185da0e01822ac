import type { PlanningRobot } from "../planner.ts";
import { routeAlong } from "./steering.ts";
import type { Timetable } from "./timetable.ts";

/** A robot's trip as it is kept in the log. */
export interface Itinerary {
  readonly route: string;
  /** Runs of cells that are entered in consecutive steps, each as "first step+cells", such as "1+4 9+2". */
  readonly note: string;
}

export function itinerariesOf({ floor, trips }: Timetable): Itinerary[] {
  return trips.map((trip) => {
    const runs: [step: number, cells: number][] = [];
    for (const { from } of trip.slice(1)) {
      const run = runs.at(-1);
      if (run && run[0] + run[1] === from) run[1]++;
      else runs.push([from, 1]);
    }
    const cells = trip.map(({ cell }) => cell);
    return { route: routeAlong(floor, cells), note: runs.map((run) => run.join("+")).join(" ") };
  });
}

export function keptItinerary({ route = "", note = "" }: PlanningRobot): Itinerary {
  return { route, note };
}

/** Reading a note costs more than all else in a plan that only follows the timetable. */
const readNotes = new Map<string, Int32Array>();
const mostReadNotes = 8192;

/** The step at which each cell that is left of the route is entered. */
export function stepsOf({ route, note }: Itinerary): Int32Array {
  let steps = readNotes.get(note);
  if (!steps) {
    const runs = [...note.matchAll(/(\d+)\+(\d+)/g)];
    steps = Int32Array.from(runs.flatMap(([, first, cells]) => Array.from({ length: +cells }, (_, at) => +first + at)));
    if (readNotes.size === mostReadNotes) readNotes.clear();
    readNotes.set(note, steps);
  }
  return steps.subarray(steps.length < route.length ? steps.length : steps.length - route.length);
}
