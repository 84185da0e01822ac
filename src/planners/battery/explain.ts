import { formatCell } from "../../grid.ts";
import { countMoves } from "../../motion.ts";
import { plural } from "../../plural.ts";
import type { Explanation, Planner } from "../planner.ts";
import type { Fleet, Standing } from "./fleet.ts";
import type { Order } from "./order.ts";

const summaries: Readonly<Record<Order["kind"], string>> = {
  work: "After these moves, every robot still has a way to a dock.",
  wait: "Nobody has a move, so time passes while robots charge.",
  retreat: "The whole fleet follows its ways to the docks, since no other move would leave each robot with one.",
  outing: "The goals left are hard to reach, so robots go to them on trips that are planned out and back.",
  docking: "The fleet goes to the docks.",
  rescue: "No ways back for the whole fleet are known, so each robot that can heads for a dock.",
};

export function explainOrder(fleet: Fleet, order: Order | undefined, planner?: Planner): Explanation {
  if (!order) return { summary: ["No robot has a move that its battery allows."], robots: [] };
  const own = order.work && planner?.explain?.(order.work.request);
  const reasons = new Map(own?.robots.map(({ robot, reasons }) => [robot, reasons]));
  const after = fleet.after(order);
  return {
    summary: [...(own?.summary ?? []), summaries[order.kind]],
    robots: fleet.now.map(({ robot: { id }, battery, place }, at) => {
      const charge = `It has ${plural(Math.max(0, Math.floor(battery.spendable)), "step")} of charge above its reserve`;
      const wayBack = describeWayBack(fleet, after[at], order.ways?.[at]);
      const doing = reasons.get(id) ?? [dutyOf(fleet, order, at, fleet.yard.isDock(place))];
      return { robot: id, reasons: [...doing, `${charge}, ${wayBack}.`] };
    }),
  };
}

function describeWayBack(fleet: Fleet, start: Standing, way: string | undefined): string {
  const docking = way !== undefined && fleet.follow(start, way).docking;
  if (!docking) return "and no planned way to a dock";
  if (docking.step === 0) return "and ends this horizon at a dock";
  const moves = countMoves(way.slice(0, docking.step));
  const wait = moves < docking.step ? `, with a wait of ${plural(docking.step - moves, "step")} for others` : "";
  return `and the dock at ${formatCell(fleet.yard.cellAt(docking.dock))} is then ${plural(moves, "step")} away${wait}`;
}

function dutyOf(fleet: Fleet, { kind, legs, readers }: Order, robot: number, isDocked: boolean): string {
  const { battery, spendable, robot: told } = fleet.now[robot];
  const moves = countMoves(legs[robot] ?? "") > 0 || told.underway !== undefined;
  if (readers?.has(robot)) return "It should be full by now, and is asked for its real charge.";
  if (fleet.duties[robot] === "outing") return "It is on a trip to a far goal and back.";
  if (isDocked && !moves) {
    const steps = fleet.stepsToCharge(battery, spendable);
    return steps > 0 ? `It charges, and is full in ${plural(steps, "step")}.` : "It is full, and rests at its dock.";
  }
  if (isDocked && !told.underway) return "It leaves its dock to make room for another robot.";
  if (kind === "rescue" && moves) return "It heads for a dock.";
  if (fleet.duties[robot] === "work") return moves ? "It goes toward a dock, which makes way for others." : "It waits.";
  return moves ? "It is on its way to charge." : "It needs a dock, and waits for other robots.";
}
