import { CellState } from "../../view.ts";
import type { Fleet, Standing } from "./fleet.ts";
import type { Order } from "./order.ts";
import { roundingSlack } from "./tuning.ts";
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
  const legs = now.map(() => "");
  const take = (robot: number, move: string | undefined): void => {
    const { place } = now[robot];
    const next = move ? yard.after(place, move) >> 2 : -1;
    if (!move || (next !== place >> 2 && (taken.has(next) || yard.states[next] < CellState.goal))) return;
    taken.add(next);
    legs[robot] = move;
  };
  const wayOf = ({ place, spendable, battery }: Standing, isClear: (cell: number) => boolean): string | undefined => {
    const explores = wasEverJoined[place] === unreachable;
    const mayEnter = (cell: number): boolean =>
      isClear(cell) &&
      (explores
        ? yard.states[cell] >= CellState.goal || yard.states[cell] === CellState.unexplored
        : yard.ground[cell] === 1);
    const isWanted = (end: Place): boolean =>
      !held.has(end >> 2) && (yard.isDock(end) || (explores && isBesideDock(end >> 2)));
    // It pays only for the way to the first dock, since those beyond are for the robots that shift.
    const moves = yard.findMoves(place, isWanted, mayEnter);
    const arrival = yard.cellsAlong(place, moves ?? "").findIndex((cell) => yard.docks.has(cell));
    const cost = arrival < 0 ? (moves?.length ?? 0) : arrival;
    return cost <= (explores ? spendable : spendable + battery.reserve) + roundingSlack ? moves : undefined;
  };
  const shutOut = now.filter((standing, robot) => {
    if (yard.isDock(standing.place)) return false;
    const way = wayOf(standing, (cell) => !held.has(cell));
    take(robot, way?.[0]);
    return way === undefined;
  });
  // Robots on the outer docks of a depot shift inward, one at a time, for those that they shut out.
  for (const standing of shutOut) {
    const way = wayOf(standing, (cell) => !held.has(cell) || yard.docks.has(cell));
    const [before, free] = [...new Set(yard.cellsAlong(standing.place, way ?? ""))].slice(-2);
    const robot = now.findIndex(({ place }) => place >> 2 === before && yard.isDock(place));
    if (robot < 0 || legs[robot] || !yard.docks.has(free) || taken.has(free)) continue;
    const { place, spendable, battery } = now[robot];
    const isFree = (cell: number): boolean => cell === free;
    take(robot, yard.findMoves(place, (end) => isFree(end >> 2), isFree, spendable + battery.reserve)?.[0]);
    taken.add(free);
  }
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
