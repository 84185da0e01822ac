import type { Problem } from "../problem.ts";
import type { NearFirst } from "../rules.ts";

/** A robot that arrives within this many steps brings the next horizon soon. */
const soonSteps = 2;
/** Each of these lets long trips wait for one more horizon, since both make the search for them dearer. */
const seekersPerWait = 4;
const horizonsPerWait = 128;

/** The most steps that a short trip has. It grows as the distance between robots does, with the ground that each has covered. */
export function rangeOf({ horizon }: Problem, { leastRange }: NearFirst): number {
  return leastRange + Math.floor(Math.sqrt(horizon) / 2);
}

/**
 * Long trips are assigned in the horizons that this divides. It is a power of two, so a change of period skips no turn,
 * and at most the range, so the wait for a trip is shorter than the trip. It is 1 unless some robot is about to arrive.
 */
export function farPeriodOf({ horizon, travellers }: Problem, range: number, pairs: number, distant: number): number {
  if (pairs === 0 && travellers.every(({ remaining }) => remaining.length > soonSteps)) return 1;
  const wanted = Math.min(range, 1 + Math.floor(distant / seekersPerWait + horizon / horizonsPerWait));
  return 1 << (31 - Math.clz32(wanted));
}
