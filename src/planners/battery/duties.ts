import { countMoves } from "../../motion.ts";
import type { Plan } from "../planner.ts";
import type { Fleet } from "./fleet.ts";
import type { TripPlanner } from "./trips.ts";
import { tuning } from "./tuning.ts";
import { unreachable } from "./yard.ts";

/** Sends robots that are low to charge, and those that are full back to work. Returns who must report its charge first. */
export function reviewDuties(fleet: Fleet, ways: readonly string[]): Set<number> {
  const { now, duties, yard, margin } = fleet;
  const dockings = now.map((start, robot) => fleet.follow(start, ways[robot]).docking);
  const readers = new Set<number>();
  now.forEach(({ robot, battery, place, spendable }, at) => {
    const docking = dockings[at];
    if (duties[at] === "outing") duties[at] = "recharge";
    if (!docking) return;
    if (yard.isDock(place) && !robot.underway && fleet.stepsToCharge(battery, battery.spendable) === 0) {
      if (battery.isUnconfirmed) readers.add(at);
      duties[at] = battery.isUnconfirmed ? "recharge" : "work";
    } else if (spendable - countMoves(ways[at].slice(0, docking.step)) <= margin) {
      duties[at] = "recharge";
    } else if (docking.spendable <= margin) {
      // It is the queue that is too long, so that must begin to move.
      const queue = [...now.keys()].filter((other) => dockings[other]?.dock === docking.dock);
      queue.sort((one, other) => (dockings[one]?.step ?? 0) - (dockings[other]?.step ?? 0));
      const next = queue.findIndex((other) => duties[other] === "work" && !yard.isDock(now[other].place));
      const isMoving = queue.slice(0, next).some((other) => duties[other] !== "work");
      if (next >= 0 && (!isMoving || docking.spendable <= margin / 2)) duties[queue[next]] = "recharge";
    }
  });
  return readers;
}

/** Sends to charge the robots that the plan would send to work for which they have too little. Returns whether any. */
export function turnBack(
  { now, duties, yard, stepsByPrior, margin }: Fleet,
  plan: Plan,
  { laterGoals }: TripPlanner,
): boolean {
  const goals = new Map(plan.paths.map(({ robot, goal }) => [robot, goal]));
  const futile = [...now.keys()].filter((at) => {
    const { robot, battery, place, spendable } = now[at];
    const goal = goals.get(robot.id);
    if (!goal || spendable > battery.full / 2 || laterGoals?.(robot) !== undefined) return false;
    const [x, y] = yard.cellAt(place >> 2);
    const out = Math.abs(goal[0] - x) + Math.abs(goal[1] - y);
    const back = stepsByPrior[4 * yard.indexOf(...goal)];
    return (
      out > tuning.longestLeg &&
      back !== unreachable &&
      Math.max(out, back - stepsByPrior[place]) + back + margin + tuning.leastWork > spendable
    );
  });
  for (const robot of futile) duties[robot] = "recharge";
  return futile.length > 0;
}
