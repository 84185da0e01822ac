import { Fleet } from "../planners/battery/fleet.ts";
import { retreat } from "../planners/battery/retreat.ts";
import { presentWays } from "../planners/battery/ways-back.ts";
import { goalsOutOfRange } from "../planners/battery/work.ts";
import { unreachable } from "../planners/battery/yard.ts";
import type { PlanRequest, RobotBattery } from "../planners/planner.ts";
import { plural } from "../plural.ts";
import { batteryOf, type ChargeRules, chargeRulesOf, isAtDock, type Meter, meterAt } from "./charge.ts";
import { sensedOf } from "./knowledge/layers.ts";
import { type MissionState, nextStepOf, type RobotState } from "./state.ts";

/** A robot's meter as the next plan begins; for one that is under way or lost, as it was when last heard of. */
export function presentMeter(state: MissionState, rules: ChargeRules, robot: RobotState): Meter | undefined {
  const { meter, pose, following, presence } = robot;
  return meter && presence === "present" && following === "" ? meterAt(rules, pose, meter, nextStepOf(state)) : meter;
}

/** Whether a robot stands at a dock because it needs to, and is not full. */
export function isCharging(state: MissionState, id: number): boolean {
  const robot = state.robots[id];
  if (robot.meter?.duty !== "recharge" || robot.following !== "") return false;
  const rules = chargeRulesOf(state.settings, state.robots) as ChargeRules;
  const { spendable, full } = batteryOf(rules, robot.meter);
  return isAtDock(rules, robot.pose) && spendable < full;
}

export interface BatteryStatus {
  readonly robot: number;
  /** The share of a full battery, by the count or from the robot's last reading on. */
  readonly charge: number;
  readonly activity: "working" | "returning" | "charging" | "docked";
}

/** Each robot that has ever joined; nothing for a mission without batteries. */
export function batteryStatusOf(state: MissionState): BatteryStatus[] | undefined {
  const rules = chargeRulesOf(state.settings, state.robots);
  return (
    rules &&
    state.robots.flatMap((robot) => {
      const meter = presentMeter(state, rules, robot);
      if (!meter) return [];
      const isDocked = robot.following === "" && isAtDock(rules, robot.pose);
      const away = meter.duty === "recharge" ? "returning" : "working";
      const activity = isDocked ? (meter.charge < rules.capacity ? "charging" : "docked") : away;
      return { robot: robot.id, charge: Number((meter.charge / rules.capacity).toFixed(3)), activity };
    })
  );
}

/** The request with the batteries in it. */
export function withCharge(state: MissionState, request: PlanRequest): PlanRequest {
  const rules = chargeRulesOf(state.settings, state.robots);
  if (!rules) return request;
  const robots = request.robots.map((told) => {
    const robot = state.robots[told.id];
    const battery: RobotBattery = batteryOf(rules, presentMeter(state, rules, robot) as Meter);
    return { ...told, battery: told.underway ? { ...battery, dueInSteps: dueInStepsOf(state, robot) } : battery };
  });
  const idleSteps = state.steps - state.stepsAtLastGain;
  const batteries = {
    docks: rules.docks,
    idleSteps,
    sensed: sensedOf(state),
    hasPrior: state.settings.prior !== undefined,
  };
  return { ...request, robots, batteries };
}

/** The robots that are not at a dock, unless every dock is in use. */
export function robotsOffDock(state: MissionState, rules: ChargeRules): RobotState[] {
  const present = state.robots.filter(({ presence }) => presence === "present");
  const away = present.filter(({ pose }) => !isAtDock(rules, pose));
  return present.length - away.length < rules.dockKeys.size ? away : [];
}

export function dueInStepsOf(state: MissionState, { order, following }: RobotState): number {
  return following ? Math.max(0, (order?.step ?? 0) + following.length - nextStepOf(state)) : 0;
}

/** A robot that has left at a dock is having its battery changed, and is waited for until an operator says otherwise. */
export function robotsLandedAtDocks(state: MissionState): RobotState[] {
  const rules = chargeRulesOf(state.settings, state.robots);
  if (!rules) return [];
  return state.robots.filter(
    ({ loss, dismissal, meter, pose }) =>
      loss?.cells.length === 1 && !dismissal && meter?.duty === "recharge" && isAtDock(rules, pose),
  );
}

/** What the batteries have to do with the end of a mission that is not complete. */
export function batteryCauses(request: PlanRequest): string[] {
  if (!request.batteries || request.robots.length === 0) return [];
  const fleet = new Fleet(request, request.batteries);
  const { yard, now, stepsToDock: steps } = fleet;
  const { width } = request.view;
  const isJoined = (goal: number): boolean =>
    fleet.stepsByPrior[4 * yard.indexOf(goal % width, Math.floor(goal / width))] !== unreachable;
  const tooFar = goalsOutOfRange(fleet, 0).filter(isJoined).length;
  const stranded = now.flatMap(({ robot, place, spendable, battery }) => {
    if (steps[place] === unreachable) return `robot ${robot.id} has no known way to a dock`;
    return steps[place] > 0 && steps[place] > spendable + battery.reserve
      ? `robot ${robot.id} has too little charge to get to a dock`
      : [];
  });
  const inRange = [...request.view.goals()].filter(isJoined).length - tooFar;
  const ways = presentWays(fleet);
  const isJammed = !ways || (ways.some(Boolean) && !retreat(fleet, ways));
  if (stranded.length === 0 && isJammed)
    stranded.push("the docks are too few, or too hard to get to, for every robot to have its turn in time");
  return [
    ...(tooFar > 0
      ? [`${plural(tooFar, "cell")} ${tooFar === 1 ? "is" : "are"} too far from every dock for a round trip`]
      : []),
    ...stranded,
    ...(inRange > 0 && stranded.length === 0
      ? [`no trip to ${plural(inRange, "cell")} was found that leaves each robot a way to a dock`]
      : []),
  ];
}
