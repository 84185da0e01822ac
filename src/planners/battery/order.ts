import { packMoves, withoutTrailingHalts } from "../../motion.ts";
import type { Json, Plan, PlannedPath, PlanRequest } from "../planner.ts";
import type { Fleet, Step } from "./fleet.ts";
import { awayMark, type TripPlanner } from "./trips.ts";

/** What the battery rules have decided, and why. */
export interface Order extends Step {
  readonly kind: "work" | "wait" | "retreat" | "outing" | "docking" | "rescue";
  /** The ways back from where these moves end; none in a rescue. */
  readonly ways?: readonly string[];
  /** The robots whose one halt is for reporting their charge. */
  readonly readers?: ReadonlySet<number>;
  /** What the mission's planner was asked for the robots that work, and what it answered. */
  readonly work?: { readonly request: PlanRequest; readonly plan: Plan };
  readonly memo?: Json;
}

/** A duty or a way back is logged only when it has changed. */
export function planOf(fleet: Fleet, order: Order | undefined, planner?: TripPlanner): Plan {
  if (!order) return { length: 0, paths: [] };
  const planned = new Map(order.work?.plan.paths.map((path) => [path.robot, path]));
  const paths = fleet.now.flatMap(({ robot, battery }, at): PlannedPath[] => {
    const looks = order.readers?.has(at);
    const moves = looks ? order.legs[at] : withoutTrailingHalts(order.legs[at] ?? "");
    const [duty, wayBack] = [fleet.duties[at], order.ways ? packMoves(order.ways[at]) : null];
    const own = planned.get(robot.id);
    const leavesTrip = !own && (duty !== "work" || moves !== "") && planner?.laterGoals?.(robot) !== undefined;
    const changes = {
      ...(duty !== battery.duty && { duty }),
      ...(wayBack !== battery.wayBack && { wayBack }),
      ...(leavesTrip && { route: "", note: `${awayMark}${robot.note}` }),
    };
    if (!own && moves === "" && Object.keys(changes).length === 0) return [];
    const goal = robot.underway ? robot.goal : null;
    return [{ robot: robot.id, goal, ...own, moves, ...changes, ...(looks && { looks }) }];
  });
  return { length: order.length, paths, memo: order.memo };
}
