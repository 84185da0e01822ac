import { poseAfter, posesAlong, unpackMoves } from "../motion.ts";
import { Fleet } from "../planners/battery/fleet.ts";
import { roundingSlack } from "../planners/battery/tuning.ts";
import { presentWays } from "../planners/battery/ways-back.ts";
import { unreachable, Yard } from "../planners/battery/yard.ts";
import type { FleetBatteries, RobotBattery } from "../planners/planner.ts";
import { CellState } from "../view.ts";
import { dueInStepsOf, presentMeter } from "./batteries.ts";
import { censusOf } from "./census.ts";
import { batteryOf, type ChargeRules, chargeRulesOf, isAtDock, type Meter } from "./charge.ts";
import { sensedOf } from "./knowledge/layers.ts";
import { requestOf } from "./request.ts";
import { type MissionState, nextStepOf, type RobotState, robotsInKeepOut } from "./state.ts";

/** Copters that are held leave for their docks with three steps to spare, and a second for the clock, the log and the order. */
export function leavingStepsOf({ settings }: MissionState): number {
  return 3 + Math.ceil(1 / (settings.battery?.stepSeconds ?? 1));
}

interface Copter {
  readonly robot: RobotState;
  readonly meter: Meter;
  readonly battery: RobotBattery;
}

function coptersAloft(state: MissionState, rules: ChargeRules): Copter[] {
  return state.robots.flatMap((robot) => {
    if (robot.presence !== "present" || (!robot.following && isAtDock(rules, robot.pose))) return [];
    const meter = presentMeter(state, rules, robot) as Meter;
    return { robot, meter, battery: batteryOf(rules, meter) };
  });
}

/** For how many steps the whole fleet can be held before a copter's way back is beyond its charge. */
export function stepsOfHovering(state: MissionState, isLeftOut?: (id: number) => boolean): number {
  const rules = state.settings.model === "quadcopter" && chargeRulesOf(state.settings, state.robots);
  const copters = rules ? coptersAloft(state, rules).filter(({ robot }) => !isLeftOut?.(robot.id)) : [];
  if (!rules || copters.length === 0) return Number.POSITIVE_INFINITY;
  if (censusOf(state.robots).following === 0) return Math.min(...sparesAtRest(state, copters));
  const spares = copters.map(({ robot: { pose, following }, meter, battery }) => {
    const back = posesAlong(poseAfter(pose, following), unpackMoves(meter.wayBack ?? ""));
    const arrival = back.findIndex((reached) => isAtDock(rules, reached));
    return battery.spendable - Math.max(following.length, nextStepOf(state) - meter.step) - Math.max(0, arrival);
  });
  return Math.min(...spares);
}

/** The logged ways may be void by now. Without any, each copter keeps what it needs if its way should clear. */
function sparesAtRest(state: MissionState, copters: readonly Copter[]): number[] {
  const request = requestOf(state, "docking");
  const batteries = request.batteries as FleetBatteries;
  const fleet = robotsInKeepOut(state).length === 0 ? new Fleet(request, batteries) : undefined;
  const ways = fleet && presentWays(fleet);
  if (ways) {
    return fleet.now.flatMap((start, robot) =>
      fleet.yard.isDock(start.place) ? [] : (fleet.follow(start, ways[robot]).docking?.spendable ?? 0),
    );
  }
  const sensed = sensedOf(state);
  const yard = new Yard({ view: sensed, model: "quadcopter" }, sensed, batteries.docks);
  const steps = yard.stepsTo(yard.docks, (cell) => yard.states[cell] >= CellState.goal);
  return copters.map(({ robot, battery: { spendable, reserve } }) => {
    const back = steps[yard.placeOf(robot.pose)];
    // The way out of a keep-out and round it is not known yet.
    const need = fleet ? back - reserve : 2 * back + 8;
    return back === unreachable ? spendable : spendable - Math.max(0, need);
  });
}

/** Copters hover through a short wait, but not while they wait for lost robots, nor down to their last steps. */
export function mustDockBeforeWaiting(state: MissionState): boolean {
  const steps = stepsOfHovering(state);
  if (steps === Number.POSITIVE_INFINITY) return false;
  return (
    steps < leavingStepsOf(state) + 12 ||
    state.errand === "docking" ||
    state.robots.some(({ presence, dismissal }) => presence === "lost" && !dismissal)
  );
}

/** A pause holds copters for as long as they can spare it. Once they have set off for the docks, they go on. */
export function mustDockInPause(state: MissionState): boolean {
  return state.isDockingInPause ?? (censusOf(state.robots).following === 0 && isDownToLastSteps(state));
}

export function isDownToLastSteps(state: MissionState): boolean {
  return stepsOfHovering(state) <= leavingStepsOf(state) + roundingSlack;
}

/** After a surprise no moves are ordered while any are under way. This is a copter that cannot hover for that long. */
export function copterThatMustLand(state: MissionState): RobotState | undefined {
  const rules = state.settings.timing && chargeRulesOf(state.settings, state.robots);
  if (!rules?.hovers) return undefined;
  const waitSteps = Math.max(...state.robots.map((robot) => dueInStepsOf(state, robot)));
  const cannotWait = ({ robot, battery }: Copter): boolean =>
    !robot.following && battery.spendable + battery.reserve < waitSteps - roundingSlack;
  return waitSteps > 0 ? coptersAloft(state, rules).find(cannotWait)?.robot : undefined;
}
