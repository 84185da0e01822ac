import type { PlanRequest } from "../../planner.ts";
import { reviewRoutes } from "../review-routes.ts";
import { sweep } from "../sweep.ts";
import { continuousTuning } from "../tuning.ts";
import { clearLegs } from "./clear-legs.ts";
import { Fleet } from "./fleet.ts";
import { seekNearby } from "./nearby-work.ts";
import { isStalled } from "./progress.ts";
import { sendNearest } from "./send-nearest.ts";
import { shareWorkIfDue } from "./share-work.ts";

/** Plans for the robots that stand still, around those that are underway. */
export function planArrivals(request: PlanRequest): Fleet {
  const fleet = new Fleet(request);
  if (isStalled(fleet)) {
    sendNearest(fleet, "stalled");
    return fleet;
  }
  reviewRoutes(fleet.situation, fleet.standing, continuousTuning.extendedRoute);
  sweep(fleet.situation);
  seekNearby(fleet);
  shareWorkIfDue(fleet, request.view.counts.goal);
  clearLegs(fleet);
  // The planner is asked only after an arrival, so the fleet must not be left to a few robots that may be frozen.
  for (let moving = fleet.movingCount + fleet.legs.size; moving < continuousTuning.fewestMoving; moving++) {
    if (!sendNearest(fleet, "last-resort")) break;
  }
  return fleet;
}
