import type { District } from "./districts.ts";
import { tuning } from "./tuning.ts";

/** The district that has the strongest claim on the robots in another. */
export interface Call {
  readonly target: number;
  readonly load: number;
  readonly distance: number;
}

/** The call that a district hears: that of the work whose load is highest once the trip is taken off. */
export type CallIn = (district: number) => Call | undefined;

export function findCalls(districts: readonly District[], loads: Float64Array): CallIn {
  const callers = new Int32Array(districts.length).fill(-1);
  const distances = new Int32Array(districts.length);
  const strengths = new Float64Array(districts.length).fill(Number.NEGATIVE_INFINITY);
  const targets = districts.filter(({ hasWorkCells }) => hasWorkCells).map(({ id }) => id);
  // The highest peaks spread first, so few districts are claimed twice.
  for (const target of targets.sort((first, second) => loads[second] - loads[first])) {
    const load = loads[target];
    if (strengths[target] >= load) continue;
    strengths[target] = load;
    callers[target] = target;
    distances[target] = 0;
    const queue = [target];
    for (let head = 0; head < queue.length; head++) {
      const { borders } = districts[queue[head]];
      for (let at = 0; at < borders.length; at++) {
        const { to, length } = borders[at];
        const distance = distances[queue[head]] + length;
        const strength = load - tuning.transferTripCost * distance;
        if (strength <= strengths[to] || strength <= 0) continue;
        strengths[to] = strength;
        callers[to] = target;
        distances[to] = distance;
        queue.push(to);
      }
    }
  }
  return (district) => {
    const target = callers[district];
    return target >= 0 ? { target, load: loads[target], distance: distances[district] } : undefined;
  };
}
