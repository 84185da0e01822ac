import type { Pose } from "../../src/grid.ts";
import { type ChargeCount, rounding } from "./charge-count.ts";
import { Known, type Ledger } from "./ledger.ts";
import { Walker } from "./walker.ts";

/** A robot that makes the `ordered` moves, and then follows its way back. */
export interface Traveller {
  readonly id: number;
  readonly pose: Pose;
  readonly charge: number;
  readonly ordered: string;
  /** Packed, as in the log. */
  readonly wayBack: string;
}

/** Why a way may not enter a cell, if it may not. */
export type Bar = (cell: number) => string | undefined;

/** Plays the ways of a whole fleet, and says what is wrong with each. */
export function faultsOfWays(count: ChargeCount, fleet: readonly Traveller[], bar: Bar): [id: number, fault: string][] {
  const { ledger, battery } = count;
  const ways = fleet.map(({ wayBack }) => wayBack.replace(/(\d+)(\D)/g, (_, times, move) => move.repeat(times)));
  const longest = Math.max(0, ...ways.map(({ length }) => length));
  const holders = new Map<number, { id: number; from: number; until: number }[]>();
  const faults: [number, string][] = [];
  fleet.forEach(({ id, pose, charge: before, ordered }, at) => {
    const [walker, way] = [new Walker(pose), ways[at].padEnd(longest, "H")];
    const floor = count.isDock(pose) ? Math.min(before, battery.reserve) : battery.reserve;
    let { charge, lowest } = count.follow(walker, before, ordered);
    let [hasDocked, from] = [count.isDock(walker), 0];
    const leave = (cell: number, until: number): void => {
      const stays = holders.get(cell) ?? [];
      const other = stays.find((stay) => stay.id !== id && stay.from <= until && from <= stay.until);
      if (other) faults.push([id, `would meet robot ${other.id} at ${ledger.name(cell)} on its way back`]);
      holders.set(cell, [...stays, { id, from, until }]);
      from = until;
    };
    for (let step = 1; step <= way.length; step++) {
      const left = ledger.index(walker.x, walker.y);
      charge = count.follow(walker, charge, way[step - 1]).charge;
      lowest = Math.min(lowest, charge);
      const cell = ledger.index(walker.x, walker.y);
      if (cell === left) continue;
      const reason = bar(cell);
      if (reason) {
        faults.push([id, `has a way back through ${walker}, ${reason}`]);
        return;
      }
      leave(left, step);
      hasDocked ||= count.isDock(walker);
    }
    leave(ledger.index(walker.x, walker.y), Number.POSITIVE_INFINITY);
    if (!hasDocked) faults.push([id, "has a way back that leads to no dock"]);
    else if (lowest < floor - rounding)
      faults.push([id, `would be ${Number((floor - lowest).toFixed(2))} short of the charge for its way back`]);
  });
  return faults;
}

/**
 * Whether ways back are there for anyone to see: each robot can afford its nearest free dock, and no cell of any
 * shortest way to that is barred, or on one of another robot's.
 */
export function areWaysPlain(count: ChargeCount, fleet: readonly Traveller[], bar: Bar): boolean {
  const { ledger, battery } = count;
  const away = fleet.filter(({ pose }) => !count.isDock(pose));
  const closed = new Set([...ledger.lostCells.values()].flat());
  for (const { pose } of fleet) if (count.isDock(pose)) closed.add(ledger.index(pose.x, pose.y));
  const isOpen = (cell: number): boolean =>
    ledger.known[cell] >= Known.free && !ledger.keptOut[cell] && !closed.has(cell);
  const used = new Set<number>();
  return away.every(({ pose, charge }) => {
    const ways = shortestWays(ledger, pose, ledger.settings.model === "turtlebot" ? "FLR" : "ENWS", isOpen);
    if (!ways || ways.steps > charge - battery.reserve) return false;
    return [...ways.cells].every((cell) => !bar(cell) && !used.has(cell) && used.add(cell));
  });
}

/** The steps to the nearest dock with these moves, and the cells of all ways that are so short. */
export function shortestWays(
  ledger: Ledger,
  start: Pose,
  moves: string,
  isOpen: (cell: number) => boolean,
): { readonly steps: number; readonly cells: ReadonlySet<number> } | undefined {
  interface Visit {
    readonly pose: Pose;
    readonly steps: number;
    readonly before: Visit[];
  }
  const cellOf = ({ x, y }: Pose): number => ledger.index(x, y);
  const keyOf = (pose: Pose): string => `${cellOf(pose)}${pose.heading}`;
  const visits = new Map<string, Visit>([[keyOf(start), { pose: start, steps: 0, before: [] }]]);
  const onWays = new Set<Visit>();
  let steps = Number.POSITIVE_INFINITY;
  for (const visit of visits.values()) {
    if (visit.steps > steps) break;
    if (ledger.docks.has(cellOf(visit.pose))) {
      steps = visit.steps;
      onWays.add(visit);
    }
    for (const move of moves) {
      const walker = new Walker(visit.pose);
      if (walker.take(move) && !isOpen(cellOf(walker.pose))) continue;
      const next = visits.get(keyOf(walker.pose)) ?? { pose: walker.pose, steps: visit.steps + 1, before: [] };
      if (next.steps > visit.steps) next.before.push(visit);
      visits.set(keyOf(walker.pose), next);
    }
  }
  for (const { before } of onWays) for (const visit of before) onWays.add(visit);
  return onWays.size > 0 ? { steps, cells: new Set([...onWays].map(({ pose }) => cellOf(pose))) } : undefined;
}
