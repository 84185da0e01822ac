import { halt } from "../../motion.ts";
import { CellState } from "../../view.ts";
import type { Fleet, Standing } from "./fleet.ts";
import { makeRoom } from "./make-room.ts";
import { forever, Timetable } from "./timetable.ts";
import { roundingSlack, tuning } from "./tuning.ts";
import { unreachable } from "./yard.ts";

/** A way for each robot, or else the robot for which none was found. */
export type Attempt = { readonly ways: readonly string[] } | { readonly ways?: undefined; readonly stranded: number };

/**
 * The rule that every plan keeps: if all robots followed these ways from now on, each would be at a dock at some
 * step, none would meet another, and none would touch its reserve before the last has come to rest.
 */
export function areSound(fleet: Fleet, starts: readonly Standing[], ways: readonly string[]): boolean {
  const { yard } = fleet;
  const isOnGround = starts.every(({ place }, robot) =>
    yard.cellsAlong(place, ways[robot]).every((cell) => yard.states[cell] >= CellState.goal || yard.ground[cell]),
  );
  return isOnGround && firstStranded(fleet, starts, ways) < 0 && !new Timetable(fleet, starts, ways).hasClash;
}

function firstStranded(fleet: Fleet, starts: readonly Standing[], ways: readonly string[]): number {
  const longest = Math.max(...ways.map(({ length }) => length));
  return starts.findIndex((start, robot) => {
    const { docking, lowest, place, spendable } = fleet.follow(start, ways[robot]);
    const last = fleet.stand(start.battery, place, spendable, longest - ways[robot].length);
    // One that is below its reserve already may at least stay on its dock.
    const floor = fleet.yard.isDock(fleet.yard.placeOf(start.robot.pose)) ? Math.min(0, start.battery.spendable) : 0;
    return !docking || Math.min(lowest, last) < floor - roundingSlack;
  });
}

/** The kept ways hold unless there has been a surprise. */
export function presentWays(fleet: Fleet): readonly string[] | undefined {
  const kept = fleet.keptWays;
  if (kept && areSound(fleet, fleet.now, kept)) return kept;
  return findWaysBack(fleet, fleet.now).ways ?? findWaysBack(fleet, fleet.now, { spreads: true }).ways;
}

interface Wishes {
  /** Moves that each way begins with. They bring no two robots together. */
  readonly outward?: readonly string[];
  /** The outward moves are earlier ways, and a robot that has a turn at a dock in them needs no more. */
  readonly continues?: boolean;
  /** No robot queues while it can get to a free dock. */
  readonly spreads?: boolean;
}

/** Prioritised planning in a few orders. It may fail where ways exist, which costs time but never safety. */
export function findWaysBack(fleet: Fleet, starts: readonly Standing[], wishes: Wishes = {}): Attempt {
  const outward = starts.map((_, robot) => wishes.outward?.[robot] ?? "");
  const ends = starts.map((start, robot) => fleet.follow(start, outward[robot]));
  const distances = ends.map(({ place }) => fleet.stepsToDock[place]);
  const spare = ends.map(({ spendable }, robot) => spendable - distances[robot]);
  const away = [...starts.keys()].filter((robot) => distances[robot] > 0 && !(wishes.continues && ends[robot].docking));
  const stranded = away.find((robot) => distances[robot] === unreachable || spare[robot] < -roundingSlack);
  if (stranded !== undefined) return { stranded };
  const works = (robot: number): number => Number(fleet.duties[robot] === "work");
  const byUrgency = away.toSorted((one, other) => works(one) - works(other) || spare[one] - spare[other]);
  const byDistance = away.toSorted((one, other) => distances[one] - distances[other]);
  let first: Attempt | undefined;
  for (const [order, headStart] of [
    [byUrgency, tuning.headStart],
    [byUrgency, forever],
    [byDistance, tuning.headStart],
    [byDistance, forever],
  ] as const) {
    const keptUntil = outward.map(({ length }, robot) =>
      away.includes(robot) && !wishes.continues ? Math.min(forever, length + headStart) : forever,
    );
    const attempt = planInOrder(new Timetable(fleet, starts, outward, keptUntil), order, wishes);
    if (attempt.ways) return attempt;
    first ??= attempt;
  }
  return first as Attempt;
}

/** A robot that finds no way is tried again after those that may have been in it. */
function planInOrder(opening: Timetable, order: readonly number[], { spreads }: Wishes): Attempt {
  const { fleet, starts } = opening;
  let table = opening;
  const send = (robot: number): boolean => {
    const isThere = (cell: number): boolean => fleet.yard.docks.has(cell);
    const anyDock = { isThere, estimate: (place: number): number => fleet.stepsToDock[place] };
    const nearest = fleet.stepsToDock[table.outlookOf(robot).place];
    const goes = (mostMoves: number): boolean => hasFreeDock && table.extend(robot, { ...anyDock, mostMoves });
    const hasFreeDock = [...fleet.yard.docks].some((dock) => table.occupantOf(dock) < 0);
    if (goes(spreads ? forever : nearest + tuning.detour)) return true;
    const roomy = makeRoom(table, robot);
    if (!spreads && goes(roomy?.ways[robot].length ?? forever)) return true;
    table = roomy ?? table;
    return roomy !== undefined;
  };
  for (let waiting = order; waiting.length > 0; ) {
    const left = waiting.filter((robot) => !send(robot));
    if (left.length === waiting.length) return { stranded: left[0] };
    waiting = left;
  }
  const stranded = firstStranded(fleet, starts, table.ways);
  return stranded < 0 ? { ways: table.ways } : { stranded };
}

/** The halts that a way begins with. */
export function leadingHalts(way: string): number {
  let count = 0;
  while (way[count] === halt) count++;
  return count;
}
