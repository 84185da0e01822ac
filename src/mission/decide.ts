import { InputError, messageOf } from "../errors.ts";
import { cellAt, cellOf, formatCell, sameCell } from "../grid.ts";
import { limits } from "../limits.ts";
import type { Errand, HorizonPlanned, MissionEnded, MissionSettings, MissionStarted, Outcome } from "../log/events.ts";
import { errandPlanners } from "../planners/errands/planners.ts";
import type { Planner } from "../planners/planner.ts";
import { batteryCauses, robotsOffDock } from "./batteries.ts";
import { censusOf } from "./census.ts";
import { chargeRulesOf } from "./charge.ts";
import {
  copterThatMustLand,
  isDownToLastSteps,
  mustDockBeforeWaiting,
  mustDockInPause,
  stepsOfHovering,
} from "./hovering.ts";
import { sensedOf } from "./knowledge/layers.ts";
import { nextRecheckMs } from "./knowledge/rechecks.ts";
import { hasOpenGoals } from "./knowledge/work.ts";
import { checkPlan, isReadable } from "./plan-check.ts";
import { arePathsVoid, lookoutsOf, requestOf } from "./request.ts";
import { type MissionState, type RobotState, robotsInKeepOut } from "./state.ts";

export type Decision = HorizonPlanned | MissionEnded;

export function startMission(settings: MissionSettings): MissionStarted {
  const { name, revision, keepsPaths, reachesGoals } = settings.planner;
  const { timing, prior, transit, inherited, returns, recheck, speeds, battery } = settings;
  const format = (timing ?? prior ?? transit ?? inherited ?? returns ?? recheck ?? speeds ?? battery) ? 2 : 1;
  return { type: "mission-started", format, ...settings, planner: { name, revision, keepsPaths, reachesGoals } };
}

/** Throws for a planner that cannot do what the mission asks. */
export function checkPlannerFits(
  { timing, battery }: Pick<MissionSettings, "timing" | "battery">,
  { name, timings, handlesBatteries }: Planner,
): void {
  if (battery && !handlesBatteries)
    throw new InputError(
      `the planner "${name}" knows nothing of batteries; use rolling or tour, or leave out --battery`,
    );
  if (!(timings ?? ["lockstep"]).includes(timing ?? "lockstep")) {
    const remedy = timing
      ? "use rolling or tour, or leave out --timing continuous; a planner of your own opts in with its `timings`"
      : "give --timing continuous";
    throw new InputError(`the planner "${name}" plans only in ${timing ? "lockstep" : "continuous timing"}; ${remedy}`);
  }
}

/**
 * The one decision step, for actors, simulations and replays: the next plan, checked, or the end of the mission.
 * It is `undefined` when nothing can be done before a robot reports or some time has passed. In a pause it only
 * keeps copters from running flat.
 */
export function decide(state: MissionState, planner: Planner): Decision | undefined {
  const isPaused = state.status === "paused";
  if (isPaused && !mustDockInPause(state)) return undefined;
  const idleSteps = state.steps - state.stepsAtLastGain;
  const { covered, goal } = state.view.counts;
  // Far more than any trip through the known cells can take.
  const { battery } = state.settings;
  const charging = battery ? 8 * (battery.capacity + battery.recharge * state.robots.length) : 0;
  if (idleSteps > 1000 + 8 * (covered + goal) + charging)
    return endMission(state, "partial", `the planner covered nothing in ${idleSteps} steps`);
  const copter = copterThatMustLand(state);
  if (copter) return endMission(state, "partial", `robot ${copter.id} was held up, and must land before it is flat`);
  const errand = (name: Errand): Decision | undefined => planWith(state, errandPlanners[name], name);
  const trespassers = robotsInKeepOut(state);
  const isAnyInKeepOut = trespassers.length > 0;
  const wayOut = isAnyInKeepOut && errand("evacuation");
  if (wayOut) return wayOut;
  // Other planners are not told of a robot in a keep-out, nor of the cells that it holds on its way.
  if (trespassers.some((robot) => robot.following !== "")) return undefined;
  const { following, remaining } = censusOf(state.robots);
  if (isPaused) {
    const homeward = errand("docking");
    if (homeward || following > 0 || !isDownToLastSteps(state)) return homeward;
    return endMission(state, "partial", "a paused copter cannot get to a dock, and must land before it is flat");
  }
  const hasPaths = remaining > 0 && !arePathsVoid(state);
  const isAtRest = following === 0 && !hasPaths;
  const landBeforeWaiting = (): Decision | undefined =>
    isAtRest && mustDockBeforeWaiting(state) ? errand("docking") : undefined;
  const hasWork = hasOpenGoals(state) || lookoutsOf(state).size > 0;
  if (hasWork || hasPaths) {
    // A look takes a step, which hovering copters must be able to spare.
    const mayLook = (): unknown => isAtRest && (state.sensed ?? state.settings.recheck) && stepsOfHovering(state) >= 1;
    const work = planWith(state, planner) ?? (mayLook() ? errand("look") : undefined);
    if (work || !state.hasGivenUp) return work ?? landBeforeWaiting();
  } else if (nextRecheckMs(state) < Number.POSITIVE_INFINITY || sensedOf(state).counts.covered === 0)
    return landBeforeWaiting();
  const homeward = battery && state.settings.returns ? errand("docking") : undefined;
  if (homeward) return homeward;
  if (robotsAway(state).length > 0) return battery ? undefined : errand("homing");
  return isAtRest && !hasWork && !isAnyInKeepOut ? endMission(state, "complete") : undefined;
}

/** A planner that throws, or whose plan is unsafe, ends the mission and moves no robot. */
function planWith(state: MissionState, planner: Planner, errand?: Errand): Decision | undefined {
  const request = requestOf(state, errand);
  const underway = request.timing ? censusOf(state.robots).following : 0;
  if (request.robots.length <= underway && request.robots.every((robot) => robot.underway)) return undefined;
  if (!errand && request.view.counts.goal === 0 && request.robots.every(({ remaining }) => !remaining))
    return undefined;
  let plan: HorizonPlanned | undefined;
  try {
    const { length, paths, memo } = planner.plan(request);
    if (length === 0) return undefined;
    const { horizon } = request;
    plan = {
      type: "horizon-planned",
      horizon,
      length: Math.min(length, limits.stepsPerHorizon),
      paths,
      ...(memo !== undefined && { memo }),
      ...(errand && { errand }),
    };
    checkPlan(state, request, plan);
    return plan;
  } catch (error) {
    const cause = `${plan ? `its plan for horizon ${plan.horizon} was refused: ` : ""}${messageOf(error)}`;
    const ending = endMission(state, "aborted", `the planner "${planner.name}" failed: ${cause}`);
    return plan && !errand && isReadable(plan)
      ? { ...ending, refusedPlan: { length: plan.length, paths: plan.paths, memo: plan.memo } }
      : ending;
  }
}

function robotsAway(state: MissionState): RobotState[] {
  const { robots, settings } = state;
  if (!settings.returns) return [];
  const rules = chargeRulesOf(settings, robots);
  if (rules) return robotsOffDock(state, rules);
  return robots.filter(({ presence, pose, home }) => presence === "present" && home && !sameCell(home, cellOf(pose)));
}

/** Whether a mission that waits in vain must first send its robots home. */
export function mustReturnFirst(state: MissionState): boolean {
  const isHomeward = state.settings.battery ? state.settings.returns === true : robotsAway(state).length > 0;
  return !state.hasGivenUp && isHomeward;
}

export function endMission(state: MissionState, status: Outcome, reason?: string): MissionEnded {
  // The goals of a complete mission are the prior's, and shut off.
  const left = status === "complete" ? [] : Array.from(state.view.goals(), (index) => cellAt(state.view, index));
  return { type: "mission-ended", status, ...(reason === undefined ? {} : { reason }), left };
}

/** Ends a mission that can get no further, and says what is in the way. */
export function giveUp(state: MissionState): MissionEnded {
  const causes = [
    ...(state.settings.battery ? batteryCauses(requestOf(state)) : []),
    ...robotsAway(state).map(
      ({ id }) => `robot ${id} cannot get back to ${state.settings.battery ? "a dock" : "its start"}`,
    ),
    ...robotsInKeepOut(state).map(({ id }) => `robot ${id} has no way out of a keep-out`),
    ...state.robots.flatMap(({ id, loss }) => (loss ? [`robot ${id} is lost (${loss.reason})`] : [])),
    ...state.obstructions.filter(({ active }) => active).map(({ cell }) => `${formatCell(cell)} is blocked`),
  ];
  const more = causes.length > 5 ? `; and ${causes.length - 5} more` : "";
  const why = causes.slice(0, 5).join("; ") + more || "the planner found no path to a goal";
  const isRecheckLeft = state.view.counts.goal === 0 && lookoutsOf(state).size > 0;
  return endMission(state, "partial", isRecheckLeft ? `cells may lie where no robot could look again: ${why}` : why);
}
