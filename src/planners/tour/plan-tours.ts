import type { TripRequest } from "../battery/trips.ts";
import { type Outlook, outlookOf, readBaseline } from "./baseline.ts";
import { effortDue, effortToShare } from "./effort.ts";
import { Fleet } from "./fleet.ts";
import { expectedUnknownWork, guessWork } from "./guess-work.ts";
import { horizonFor, isStalled, type Memo, updateMemo } from "./memo.ts";
import { mendTours } from "./mending/mend-tours.ts";
import { nextWorkOn } from "./mending/relink.ts";
import { optimiseTours } from "./optimise.ts";
import { beginStint, ongoingStint, type Stint } from "./stand-in.ts";
import { clearPaths } from "./traffic/continuous.ts";
import { driveInLockstep } from "./traffic/lockstep.ts";
import { tuning } from "./tuning.ts";

export interface TourPlan {
  readonly fleet: Fleet;
  /** The share of a full search that was spent on this plan. */
  readonly effort: number;
  /** Before the new moves. */
  readonly outlook: Outlook;
  readonly length: number;
  readonly memo: Memo;
}

/** Mends the tours, searches for better ones if that is due, and gives out moves; or leaves the plan to rolling. */
export function planTours(request: TripRequest): TourPlan | Stint {
  const stint = ongoingStint(request);
  if (stint) return stint;
  const fleet = new Fleet(request);
  const baseline = readBaseline(request.robots);
  const missed = baseline ? mendTours(fleet, baseline.later) : 0;
  const isSurprised = fleet.members.some(({ reason }) => reason.kind === "rerouted" || reason.kind === "inserted");
  let outlook = outlookOf(fleet, baseline?.later ?? 0);
  const effort = baseline ? Math.max(effortDue(baseline, outlook, fleet), effortToShare(fleet, missed)) : 1;
  if (effort > 0) {
    const unknown = expectedUnknownWork(fleet.floor);
    if (unknown > tuning.unknownPerGoal * fleet.goals) return beginStint(request, "unknown", fleet.goals);
    if (unknown > 0) guessWork(fleet);
    outlook = outlookOf(fleet, optimiseTours(fleet, effort));
  }
  const hasWork = fleet.members.some(({ route }) => nextWorkOn(fleet.floor, route) < route.length);
  // Between trips nothing is covered, and that is no stall.
  const isAnyAway = fleet.members.length < (request.ranges?.robots.length ?? 0);
  const isBetweenTrips =
    !hasWork && outlook.later > 0 && (isAnyAway || fleet.members.some(({ route }) => route.length > 0));
  const memo = updateMemo(fleet, isSurprised, isBetweenTrips);
  const isAtRest = request.robots.every(({ underway }) => !underway);
  if (isStalled(memo, request) || (isAtRest && !hasWork && !isBetweenTrips))
    return beginStint(request, "stalled", fleet.goals);
  const length = request.timing
    ? clearPaths(fleet)
    : driveInLockstep(fleet, horizonFor(memo, outlook.longest), memo.steps);
  if (length === 0 && isAtRest && !(outlook.later > 0 && isAnyAway)) return beginStint(request, "stalled", fleet.goals);
  return { fleet, effort, outlook, length, memo: request.timing ? memo : { ...memo, steps: memo.steps + length } };
}
