import { CellState } from "../../view.ts";
import type { Fleet } from "./fleet.ts";
import type { Order } from "./order.ts";
import { type Place, unreachable } from "./yard.ts";

/**
 * One step toward the docks when no ways back can be found: after a surprise, or before robots that started elsewhere
 * have found a dock. A robot moves only if its charge gets it there, and spends its reserve only on a known way.
 */
export function rescue(fleet: Fleet): Order | undefined {
  if (fleet.isAnyUnderway) return undefined;
  const { yard, now, held, batteries } = fleet;
  const sensed = yard.bordered(batteries.sensed);
  const wasEverJoined = yard.stepsTo(yard.docks, (cell) => sensed[cell] >= CellState.goal);
  const taken = new Set(held);
  const isBesideDock = (cell: number): boolean =>
    yard.offsets.some((offset) => yard.ground[cell + offset] && wasEverJoined[4 * (cell + offset)] !== unreachable);
  const legs = now.map(({ place, spendable, battery }) => {
    if (yard.isDock(place)) return "";
    const explores = wasEverJoined[place] === unreachable;
    const mayEnter = (cell: number): boolean =>
      !held.has(cell) &&
      (explores
        ? yard.states[cell] >= CellState.goal || yard.states[cell] === CellState.unexplored
        : yard.ground[cell] === 1);
    const isWanted = (end: Place): boolean => yard.isDock(end) || (explores && isBesideDock(end >> 2));
    const move = yard.findMoves(place, isWanted, mayEnter, explores ? spendable : spendable + battery.reserve)?.[0];
    const next = move ? yard.after(place, move) >> 2 : -1;
    if (!move || (next !== place >> 2 && (taken.has(next) || yard.states[next] < CellState.goal))) return "";
    taken.add(next);
    return move;
  });
  const isAnyOut = now.some(
    ({ place, spendable }, robot) => fleet.hovers && !legs[robot] && !yard.isDock(place) && spendable < 1,
  );
  if (isAnyOut) return undefined;
  if (legs.some(Boolean)) return { kind: "rescue", legs, length: 1 };
  // A robot on a dock may need more charge before it can make room.
  const isAnyCharging = now.some(
    ({ place, spendable, battery }) => yard.isDock(place) && fleet.stepsToCharge(battery, spendable) > 0,
  );
  return isAnyCharging && !fleet.hovers ? { kind: "rescue", legs, length: 1 } : undefined;
}
