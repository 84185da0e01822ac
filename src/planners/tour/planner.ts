import { withoutTrailingHalts } from "../../motion.ts";
import { withTrips } from "../battery/planner.ts";
import { awayMark } from "../battery/trips.ts";
import { routeAlong } from "../homing/steering.ts";
import { type Plan, type PlannedPath, type Planner, timings } from "../planner.ts";
import { readBaseline, writeBaseline } from "./baseline.ts";
import { explainStint, explainTours } from "./explain.ts";
import { writeLaterTrips } from "./later-trips.ts";
import { planTours, type TourPlan } from "./plan-tours.ts";
import { planByRolling } from "./stand-in.ts";

/** Splits the known work into a tour for each robot, so that the last of them ends soon. See docs/tour.md. */
export const tour: Planner = withTrips({
  name: "tour",
  revision: 1,
  keepsPaths: false,
  reachesGoals: false,
  timings,
  laterGoals: (robot) => readBaseline([robot])?.later,
  plan(request) {
    const outcome = planTours(request);
    return "fleet" in outcome ? planOf(outcome) : planByRolling(request, outcome);
  },
  explain(request) {
    const outcome = planTours(request);
    return "fleet" in outcome ? explainTours(outcome) : explainStint(request, outcome);
  },
});

/** A route is logged only when it has changed. */
function planOf({ fleet: { floor, members, laterTrips }, effort, outlook, length, memo }: TourPlan): Plan {
  const paths: PlannedPath[] = [];
  const baseline = effort > 0 ? writeBaseline(outlook) : undefined;
  const noteOf = (id: number): string => baseline + writeLaterTrips(floor, laterTrips.get(id) ?? []);
  for (const { id, robot, cell, trail, route, reason, moves: letters } of members) {
    const moves = withoutTrailingHalts(letters);
    const newRoute = reason.kind === "kept" ? undefined : routeAlong(floor, trail.concat(route));
    const changes = {
      ...(newRoute !== undefined && newRoute !== (robot.route ?? "") && { route: newRoute }),
      ...(baseline && { note: noteOf(id) }),
    };
    if (moves === "" && Object.keys(changes).length === 0) continue;
    paths.push({ robot: id, moves, goal: trail.length > 1 ? floor.cellAt(cell) : null, ...changes });
  }
  for (const id of laterTrips.keys()) {
    if (!members.some((member) => member.id === id))
      paths.push({ robot: id, moves: "", goal: null, route: "", note: awayMark + noteOf(id) });
  }
  return { length, paths, memo };
}
