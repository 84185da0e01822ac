import type { Range } from "../battery/trips.ts";

/** A robot's share of the work between two charges. */
export interface Trip {
  readonly range: Range;
  /** 0 for the trip that the robot is on. */
  readonly number: number;
  /** The steps that its charge allows, and those that it should take. */
  readonly most: number;
  readonly steps: number;
  readonly isLast: boolean;
}

interface Work {
  readonly steps: number;
  readonly charges: number;
}

/**
 * The trips in which the fleet gets through so many steps soonest, with its breaks for charging. What a robot need not
 * use of its charges is spread over its trips, so that each has room for surprises. No robot charges
 * more often than `chargesOf` it, if that is enough, since a further trip would upset all the others.
 */
export function allotTrips(ranges: readonly Range[], steps: number, chargesOf: (range: Range) => number): Trip[] {
  const mostOf = (range: Range): number => range.left + range.full * Math.max(0, chargesOf(range));
  const areEnough = ranges.reduce((sum, range) => sum + mostOf(range), 0) >= steps;
  const workOf = (range: Range, end: number): Work => {
    const work = workUntil(range, end);
    return areEnough && work.steps > mostOf(range)
      ? { steps: mostOf(range), charges: Math.max(0, chargesOf(range)) }
      : work;
  };
  const total = (end: number): number => ranges.reduce((sum, range) => sum + workOf(range, end).steps, 0);
  let [early, late] = [0, 1];
  while (total(late) < steps && late < 2 ** 30) late *= 2;
  while (late - early > 1) {
    const middle = Math.floor((early + late) / 2);
    if (total(middle) < steps) early = middle;
    else late = middle;
  }
  return ranges.flatMap((range) => {
    const { steps: used, charges } = workOf(range, late);
    const budgets = [range.left, ...Array.from({ length: charges }, () => range.full)];
    let unused = budgets.reduce((sum, budget) => sum + budget, -used);
    return budgets.map((most, number) => {
      const spare = Math.min(most, Math.round(unused / (budgets.length - number)));
      unused -= spare;
      return { range, number, most, steps: most - spare, isLast: number === charges };
    });
  });
}

/** The steps that a robot can make until a time, and how often it charges for them. */
function workUntil({ speed, left, full, firstBreak, laterBreak }: Range, end: number): Work {
  const later = end - left / speed - firstBreak;
  if (later <= 0) return { steps: Math.min(left, end * speed), charges: 0 };
  const cycle = full / speed + laterBreak;
  const cycles = Math.ceil(later / cycle) - 1;
  return { steps: left + cycles * full + Math.min(full, (later - cycles * cycle) * speed), charges: cycles + 1 };
}
