import { halt } from "../../motion.ts";
import { CellState } from "../../view.ts";
import type { Fleet, Step } from "./fleet.ts";
import type { Order } from "./order.ts";
import { retreat } from "./retreat.ts";
import { roundingSlack, tuning } from "./tuning.ts";
import { areSound, findWaysBack } from "./ways-back.ts";
import type { Place } from "./yard.ts";

/**
 * For goals at the edge of the range, and for when the planner gets nowhere: a robot's way leads past its nearest
 * goal, and the fleet follows the ways. With no such trip it gathers at the docks and charges, and tries again.
 */
export function goOnOutings(fleet: Fleet, kept: readonly string[]): Order | undefined {
  if (fleet.isAnyUnderway) return undefined;
  const { duties, now, yard } = fleet;
  const isMidway = now.some(({ battery }, robot) => battery.duty === "outing" && passesGoal(fleet, robot, kept[robot]));
  if (isMidway && fleet.batteries.idleSteps > 0) {
    now.forEach(({ battery }, robot) => {
      duties[robot] = battery.duty;
    });
    return retreat(fleet, kept, "outing");
  }
  const ways = planOutings(fleet) ?? (isMidway ? kept : undefined);
  if (ways) return retreat(fleet, ways, "outing");
  duties.fill("recharge");
  const gathering = takesTurnsInVain(fleet, kept) ? undefined : retreat(fleet, kept);
  if (gathering) return gathering;
  const readers = new Set([...now.keys()].filter((robot) => now[robot].battery.isUnconfirmed));
  const waits = now.map(({ battery, spendable, place }) =>
    yard.isDock(place) ? fleet.stepsToCharge(battery, spendable) : 0,
  );
  const length = Math.min(tuning.longestWait, Math.max(...waits));
  if (length === 0 && readers.size === 0) return relay(fleet);
  const wait: Step & Pick<Order, "readers"> =
    length > 0
      ? { legs: [], length }
      : { legs: now.map((_, robot) => (readers.has(robot) ? halt : "")), length: 1, readers };
  return areSound(fleet, fleet.after(wait), kept) ? { ...wait, kind: "wait", ways: kept } : undefined;
}

/** With too few docks a gathering never ends, since each robot that makes room needs another turn. */
function takesTurnsInVain(fleet: Fleet, ways: readonly string[]): boolean {
  const { now, full, batteries } = fleet;
  const charging = now.reduce((sum, { battery }) => sum + fleet.stepsToCharge(battery, 0), 0);
  if (batteries.idleSteps <= 3 * (full + charging)) return false;
  const docked = fleet.dockedCount(ways);
  return docked < now.length && docked <= fleet.dockedCount();
}

function passesGoal({ yard, now }: Fleet, robot: number, way: string): boolean {
  const cells = yard.cellsAlong(now[robot].place, way);
  return cells.some((cell) => yard.states[cell] === CellState.goal) || (yard.isDock(now[robot].place) && way !== "");
}

function planOutings(fleet: Fleet): readonly string[] | undefined {
  const { yard, now, stepsByPrior } = fleet;
  const tripOf = (robot: number, taken: ReadonlySet<number>, stepsBack = stepsByPrior): string | undefined => {
    const { place, spendable, battery } = now[robot];
    if (battery.isUnconfirmed) return undefined;
    // A TurtleBot can turn on its dock, and top up before it leaves.
    const turns =
      yard.hasTurns && yard.isDock(place) && fleet.stepsToCharge(battery, spendable) === 0 ? ["L", "R", "LL"] : [];
    for (const turn of ["", ...turns]) {
      const opening = turn && turn + halt.repeat(fleet.stepsToCharge(battery, spendable - turn.length));
      const start = fleet.follow(now[robot], opening);
      const isWanted = (end: Place, steps: number): boolean =>
        yard.states[end >> 2] === CellState.goal && steps + stepsBack[end] <= start.spendable + roundingSlack;
      const mayEnter = (cell: number): boolean => yard.states[cell] >= CellState.goal && !taken.has(cell);
      const trip = yard.findMoves(start.place, isWanted, mayEnter, start.spendable + roundingSlack);
      if (trip) return opening + trip;
    }
    return undefined;
  };
  const alone = now.map((_, robot) => tripOf(robot, fleet.held));
  const order = [...now.keys()]
    .filter((robot) => alone[robot])
    .sort((one, other) => (alone[one]?.length ?? 0) - (alone[other]?.length ?? 0));
  const taken = new Set(fleet.held);
  const together = now.map(() => "");
  for (const robot of order) {
    together[robot] = tripOf(robot, taken) ?? "";
    for (const cell of yard.cellsAlong(now[robot].place, together[robot])) taken.add(cell);
  }
  let ways = order.length > 0 ? setOut(fleet, together) : undefined;
  // One robot alone, with a way back that needs no other to move.
  for (const robot of order) {
    if (ways) break;
    const isOpen = (cell: number): boolean =>
      yard.states[cell] >= CellState.goal && (cell === now[robot].place >> 2 || !fleet.held.has(cell));
    const trip = tripOf(robot, fleet.held, yard.stepsTo(yard.docks, isOpen)) ?? (alone[robot] as string);
    ways = setOut(
      fleet,
      now.map((_, other) => (other === robot ? trip : "")),
    );
  }
  return ways;
}

/** The way out counts as ground: if the prior is wrong about it, the robot comes back from where it is stopped. */
function setOut(fleet: Fleet, outward: readonly string[]): readonly string[] | undefined {
  fleet.trust(outward);
  const { ways } = findWaysBack(fleet, fleet.now, { outward, spreads: true });
  fleet.trust([]);
  if (ways) for (const robot of outward.keys()) fleet.duties[robot] = outward[robot] ? "outing" : "recharge";
  return ways;
}

/** Takes one robot to another dock, a hop nearer to one from which a goal is in range. */
function relay(fleet: Fleet): Order | undefined {
  const { yard, now, full } = fleet;
  const isPassable = (cell: number): boolean => yard.states[cell] >= CellState.goal;
  const goals = [...yard.states.keys()].filter((cell) => yard.states[cell] === CellState.goal);
  const left = new Set([...yard.docks].filter((dock) => yard.ground[dock]));
  let nearer = [...left].filter((dock) => {
    const steps = fleet.held.has(dock) ? undefined : yard.stepsTo([dock], isPassable);
    return steps && goals.some((goal) => yard.roundTrip(steps, goal) <= full);
  });
  while (nearer.length > 0) {
    for (const dock of nearer) left.delete(dock);
    const targets = new Set(nearer);
    for (const [robot, { place, spendable }] of now.entries()) {
      const mayEnter = (cell: number): boolean => yard.ground[cell] === 1 && !fleet.held.has(cell);
      const hop = yard.findMoves(place, (end) => targets.has(end >> 2), mayEnter, spendable);
      const ways =
        hop &&
        setOut(
          fleet,
          now.map((_, other) => (other === robot ? hop : "")),
        );
      if (ways) return retreat(fleet, ways, "outing");
    }
    const steps = yard.stepsTo(nearer, (cell) => yard.ground[cell]);
    nearer = [...left].filter(
      (dock) => !fleet.held.has(dock) && Math.min(...steps.subarray(4 * dock, 4 * dock + 4)) <= full,
    );
  }
  return undefined;
}
