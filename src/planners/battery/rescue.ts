import { withoutTrailingHalts } from "../../motion.ts";
import { CellState } from "../../view.ts";
import type { Fleet, Standing } from "./fleet.ts";
import type { Order } from "./order.ts";
import { roundingSlack } from "./tuning.ts";
import { findWaysBack } from "./ways-back.ts";
import { type Place, unreachable } from "./yard.ts";

/**
 * One step toward the docks when no ways back can be found: after a surprise, or before robots that started elsewhere
 * have found docks. A robot moves only if its charge gets it there, and spends its reserve only on a known way.
 */
export function rescue(fleet: Fleet): Order | undefined {
  if (fleet.isAnyUnderway) return undefined;
  const { yard, now } = fleet;
  const onReserve = stepOnReserve(fleet);
  if (onReserve) return { kind: "rescue", legs: onReserve, length: 1 };
  const step = new RescueStep(fleet);
  const shutOut = [...now.keys()].filter((robot) => !yard.isDock(now[robot].place) && !step.headForDock(robot));
  const cutOff = shutOut.filter((robot) => !step.shiftInwardFor(robot) && !step.lookForDock(robot));
  // A copter with no way keeps its reserve for landing.
  if (fleet.hovers && cutOff.some((robot) => now[robot].spendable < 1)) return undefined;
  const { legs } = step;
  if (legs.some(Boolean)) return { kind: "rescue", legs, length: 1 };
  // A robot on a dock may need more charge before it can make room.
  const isAnyCharging = now.some(
    ({ place, spendable, battery }) => yard.isDock(place) && fleet.stepsToCharge(battery, spendable) > 0,
  );
  return isAnyCharging && !fleet.hovers ? { kind: "rescue", legs, length: 1 } : undefined;
}

/** The first step of ways for the whole fleet that may spend the reserves, in which robots make room for each other. */
function stepOnReserve(fleet: Fleet): string[] | undefined {
  if (fleet.now.every(({ battery }) => battery.reserve === 0)) return undefined;
  const starts = fleet.now.map((standing) => {
    const { reserve, full } = standing.battery;
    const spendable = standing.spendable + reserve;
    const battery = { ...standing.battery, spendable, full: full + reserve, reserve: 0 };
    return { ...standing, battery, spendable, lowest: spendable };
  });
  return findWaysBack(fleet, starts).ways?.map((way) => withoutTrailingHalts(way.slice(0, 1)));
}

/** At most one move for each robot. The methods return whether there is a way, even if its first cell is taken for now. */
class RescueStep {
  readonly legs: string[];
  readonly #fleet: Fleet;
  readonly #taken: Set<number>;
  readonly #sensed: Uint8Array;
  /** The steps to a dock over cells that were sensed as free, whatever is in them now. */
  readonly #stepsAsSensed: Int32Array;

  constructor(fleet: Fleet) {
    const { yard, now, held, batteries } = fleet;
    this.legs = now.map(() => "");
    this.#fleet = fleet;
    this.#taken = new Set(held);
    this.#sensed = yard.bordered(batteries.sensed);
    this.#stepsAsSensed = yard.stepsTo(yard.docks, (cell) => this.#sensed[cell] >= CellState.goal);
  }

  headForDock(robot: number): boolean {
    const { now, held } = this.#fleet;
    const way = this.#wayToDock(now[robot], (cell) => !held.has(cell));
    return this.#begin(robot, way);
  }

  /** Robots on the outer docks of a depot shift inward, one at a time, for a robot that they shut out. */
  shiftInwardFor(robot: number): boolean {
    const { yard, now, held } = this.#fleet;
    const way = this.#wayToDock(now[robot], (cell) => !held.has(cell) || yard.docks.has(cell));
    const [last, free] = [...new Set(yard.cellsAlong(now[robot].place, way ?? ""))].slice(-2);
    const mover = now.findIndex(({ place }) => place >> 2 === last && yard.isDock(place));
    if (mover < 0 || !yard.docks.has(free)) return false;
    if (this.legs[mover] || this.#taken.has(free)) return true;
    const { place, spendable, battery } = now[mover];
    const isFree = (cell: number): boolean => cell === free;
    const hop = yard.findMoves(place, (end) => isFree(end >> 2), isFree, spendable + battery.reserve);
    this.#begin(mover, hop);
    this.#taken.add(free);
    return true;
  }

  /** With the known docks all in use, a robot looks for one that nobody has seen, if it could also come back. */
  lookForDock(robot: number): boolean {
    const { yard, now, held, stepsToDock } = this.#fleet;
    const { place, spendable } = now[robot];
    const isUnseen = (end: Place): boolean => yard.isDock(end) && this.#sensed[end >> 2] === CellState.unexplored;
    const mayEnter = (cell: number): boolean => !held.has(cell) && this.#mayBeFree(cell);
    return this.#begin(robot, yard.findMoves(place, isUnseen, mayEnter, (spendable - stepsToDock[place]) / 2));
  }

  /** One that has never been joined to a dock explores, until it is or comes to the ground of robots that are. */
  #wayToDock({ place, spendable, battery }: Standing, isClear: (cell: number) => boolean): string | undefined {
    const { yard, held } = this.#fleet;
    const isJoined = (cell: number): boolean => this.#stepsAsSensed[4 * cell] !== unreachable;
    const explores = !isJoined(place >> 2);
    const isBesideJoined = (cell: number): boolean =>
      yard.offsets.some((offset) => yard.ground[cell + offset] && isJoined(cell + offset));
    const isWanted = (end: Place): boolean =>
      !held.has(end >> 2) && (yard.isDock(end) || (explores && isBesideJoined(end >> 2)));
    const mayEnter = (cell: number): boolean =>
      isClear(cell) && (explores ? this.#mayBeFree(cell) : yard.ground[cell] === 1);
    const moves = yard.findMoves(place, isWanted, mayEnter);
    if (moves === undefined) return undefined;
    // It goes no further than the first dock: those beyond are for the robots that shift.
    const arrival = yard.cellsAlong(place, moves).findIndex((cell) => yard.docks.has(cell));
    const charge = explores ? spendable : spendable + battery.reserve;
    return (arrival < 0 ? moves.length : arrival) <= charge + roundingSlack ? moves : undefined;
  }

  #mayBeFree(cell: number): boolean {
    const state = this.#fleet.yard.states[cell];
    return state >= CellState.goal || state === CellState.unexplored;
  }

  #begin(robot: number, way: string | undefined): boolean {
    if (!way) return false;
    const { yard, now } = this.#fleet;
    const next = yard.after(now[robot].place, way[0]) >> 2;
    const isTurn = next === now[robot].place >> 2;
    if (isTurn || (!this.#taken.has(next) && yard.states[next] >= CellState.goal)) {
      this.#taken.add(next);
      this.legs[robot] = way[0];
    }
    return true;
  }
}
