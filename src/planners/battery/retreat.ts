import { halt } from "../../motion.ts";
import type { Fleet, Step } from "./fleet.ts";
import type { Order } from "./order.ts";
import { tuning } from "./tuning.ts";
import { areSound, findWaysBack, leadingHalts } from "./ways-back.ts";

/**
 * The whole fleet follows its ways for a few steps, which is always safe. They begin once nobody is underway. Nothing
 * if they have ended, or if a robot that has had its turn at a dock would be left without a next one.
 */
export function retreat(fleet: Fleet, ways: readonly string[], kind: Order["kind"] = "retreat"): Order | undefined {
  const step = fleet.isAnyUnderway ? undefined : nextStep(fleet, ways);
  if (!step) return undefined;
  const after = fleet.after(step);
  const rest = ways.map((way) => way.slice(step.length));
  const kept = areSound(fleet, after, rest)
    ? rest
    : (findWaysBack(fleet, after).ways ?? findWaysBack(fleet, after, { outward: rest, continues: true }).ways);
  return kept && { ...step, kind, ways: kept };
}

/** As many steps as every robot either halts or moves throughout, in cells of its own. */
function nextStep({ yard, now }: Fleet, ways: readonly string[]): Step | undefined {
  const active = ways.filter((way) => way !== "");
  if (active.length === 0) return undefined;
  const wait = Math.min(...active.map(leadingHalts), tuning.longestWait);
  if (wait > 0) return { legs: [], length: wait };
  const evenStretches = active.map((way) => leadingHalts(way) || `${way}${halt}`.indexOf(halt));
  for (let length = Math.min(tuning.longestLeg, ...evenStretches); ; length--) {
    const legs = ways.map((way) => (way[0] === halt ? "" : way.slice(0, length)));
    const cells = legs.flatMap((leg, robot) => [...new Set(yard.cellsAlong(now[robot].place, leg))]);
    if (length === 1 || new Set(cells).size === cells.length) return { legs, length };
  }
}
