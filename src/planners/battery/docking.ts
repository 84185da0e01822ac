import type { Fleet } from "./fleet.ts";
import type { Order } from "./order.ts";
import { retreat } from "./retreat.ts";
import { findWaysBack } from "./ways-back.ts";

/** Brings the fleet to the docks. Robots for which there is none come as near as they can. */
export function dock(fleet: Fleet, kept: readonly string[]): Order | undefined {
  const { yard, now, duties } = fleet;
  if (fleet.isAnyUnderway) return undefined;
  duties.fill("recharge");
  const spread = findWaysBack(fleet, now, { spreads: true }).ways ?? kept;
  const span = (ways: readonly string[]): number => Math.max(...ways.map(({ length }) => length));
  // Only a better set of ways replaces the kept one, so this ends.
  const ways = (fleet.dockedCount(spread) - fleet.dockedCount(kept) || span(kept) - span(spread)) > 0 ? spread : kept;
  if (fleet.dockedCount(ways) > fleet.dockedCount()) return retreat(fleet, ways, "docking");

  const taken = new Set(fleet.held);
  const legs = now.map(({ place }) => {
    const move = [...yard.moves].find((letter) => {
      const next = yard.after(place, letter);
      return fleet.stepsToDock[next] < fleet.stepsToDock[place] && (next >> 2 === place >> 2 || !taken.has(next >> 2));
    });
    if (move) taken.add(yard.after(place, move) >> 2);
    return move ?? "";
  });
  const step = { legs, length: 1 };
  const nearer = legs.some(Boolean) ? findWaysBack(fleet, fleet.after(step)).ways : undefined;
  return nearer && { ...step, kind: "docking", ways: nearer };
}
