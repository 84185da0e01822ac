import { Heap } from "./heap.ts";
import { forever, type Timetable, type Visit } from "./timetable.ts";

/** An arrival in a cell, in the gap before the visit to it that is numbered `gap`. */
export interface Arrival {
  readonly cell: number;
  readonly from: number;
  readonly heading: number;
  readonly gap: number;
  readonly before?: Arrival;
}

/** A search counts the way ahead for more each time that it has tried this many arrivals, to get through a crowd. */
const arrivalsPerRound = 2000;
const rounds = 12;

/**
 * Safe-interval search (Phillips and Likhachev, 2011) for the arrivals that take a robot from `start`, which is not
 * booked, to stay in `target` from a step before `deadline`. Gives up after a fixed amount of work.
 */
export function searchInTime(table: Timetable, start: Visit, target: number, deadline: number): Arrival[] | undefined {
  const { floor } = table;
  const targetFree = (table.visitsTo(target).at(-1)?.until ?? -1) + 1;
  if (targetFree >= deadline || floor.search([target], (cell) => cell === start.cell) < 0) return undefined;
  const distance = floor.distanceTo(start.cell);
  // The estimate knows nothing of turns; without a weight it would try every shortest path.
  let weight = table.hasTurns ? 1.25 : 1;
  const open = new Heap<Arrival>();
  const earliest = new Map<number, number>();
  const keyOf = (cell: number, gap: number): number => gap * floor.states.length + cell;
  const leftFrom = (cell: number): number => (floor.distanceTo(cell) < 0 ? distance + 1 : floor.distanceTo(cell));
  const enqueue = (arrival: Arrival): void => {
    const left = leftFrom(arrival.cell);
    open.push(Math.max(arrival.from + weight * left, targetFree) + left / 2 ** 16, arrival);
  };
  const { cell, from, heading } = start;
  open.push(0, { cell, from, heading, gap: gapAt(table.visitsTo(cell), from) });
  for (let tried = 0, here = open.pop(); here && tried < rounds * arrivalsPerRound; here = open.pop()) {
    if (here.from > (earliest.get(keyOf(here.cell, here.gap)) ?? forever)) continue;
    tried++;
    table.work++;
    const mustBeGone = table.visitsTo(here.cell)[here.gap]?.from ?? forever;
    if (here.cell === target && mustBeGone === forever) return arrivalsTo(here);
    for (let side = 0; side < 4; side++) {
      const next = here.cell + floor.offsets[side];
      if (!floor.isPassable(next)) continue;
      const left = leftFrom(next);
      const visits = table.visitsTo(next);
      const ready = table.earliestAfter(here, side);
      for (let gap = gapAt(visits, ready); gap <= visits.length; gap++) {
        const step = Math.max(ready, gap > 0 ? visits[gap - 1].until + 1 : 0);
        if (step > mustBeGone || step + left >= deadline) break;
        if (step >= (visits[gap]?.from ?? forever) || step >= (earliest.get(keyOf(next, gap)) ?? forever)) continue;
        if (step === mustBeGone && closesRing(table, here.cell, next, step)) continue;
        earliest.set(keyOf(next, gap), step);
        enqueue({ cell: next, from: step, heading: side, gap, before: here });
      }
    }
    if (tried % arrivalsPerRound === 0) {
      weight *= 2;
      open.drain().forEach(enqueue);
    }
  }
  return undefined;
}

/** How many of the visits have begun by a step. */
function gapAt(visits: readonly Visit[], step: number): number {
  let [low, high] = [0, visits.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (visits[middle].from <= step) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Whether the robots that make room for this move lead back to its own cell, as in a swap. */
function closesRing(table: Timetable, from: number, to: number, step: number): boolean {
  for (let cell = to; cell !== from; ) {
    const visits = table.visitsTo(cell);
    const leaving = visits[gapAt(visits, step - 1) - 1];
    // A robot whose trip is still to be planned has nowhere to leave for yet.
    if (leaving?.until !== step - 1 || leaving.next === cell) return false;
    cell = leaving.next;
  }
  return true;
}

function arrivalsTo(last: Arrival): Arrival[] {
  const arrivals: Arrival[] = [];
  for (let arrival = last; arrival.before; arrival = arrival.before) arrivals.push(arrival);
  return arrivals.reverse();
}
