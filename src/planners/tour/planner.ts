import { withoutTrailingHalts } from "../../motion.ts";
import { withBatteries } from "../battery/planner.ts";
import { routeAlong } from "../homing/steering.ts";
import { type Plan, type PlannedPath, type Planner, timings } from "../planner.ts";
import { writeBaseline } from "./baseline.ts";
import { explainStint, explainTours } from "./explain.ts";
import { planTours, type TourPlan } from "./plan-tours.ts";
import { planByRolling } from "./stand-in.ts";

/** Splits the known work into a tour for each robot, so that the last of them ends soon. See docs/tour.md. */
export const tour: Planner = withBatteries({
  name: "tour",
  revision: 1,
  keepsPaths: false,
  reachesGoals: false,
  timings,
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
function planOf({ fleet: { floor, members }, effort, outlook, length, memo }: TourPlan): Plan {
  const paths: PlannedPath[] = [];
  const baseline = effort > 0 ? writeBaseline(outlook) : undefined;
  for (const { id, robot, cell, trail, route, reason, moves: letters } of members) {
    const moves = withoutTrailingHalts(letters);
    const newRoute = reason.kind === "kept" ? undefined : routeAlong(floor, trail.concat(route));
    const changes = {
      ...(newRoute !== undefined && newRoute !== (robot.route ?? "") && { route: newRoute }),
      ...(baseline && { note: baseline }),
    };
    if (moves === "" && Object.keys(changes).length === 0) continue;
    paths.push({ robot: id, moves, goal: trail.length > 1 ? floor.cellAt(cell) : null, ...changes });
  }
  return { length, paths, memo };
}
