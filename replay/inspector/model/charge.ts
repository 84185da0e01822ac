import type { Cell, Pose } from "../../../src/grid.ts";
import { type BatteryStatus, batteryStatusOf } from "../../../src/mission/batteries.ts";
import { chargeAfterMoves, chargeRulesOf, isAtDock, meterAt } from "../../../src/mission/charge.ts";
import { isWait, type MissionState, nextStepOf, type RobotState } from "../../../src/mission/state.ts";
import { halt, poseAfter, posesAlong, unpackMoves } from "../../../src/motion.ts";
import type { Plan } from "../../../src/planners/planner.ts";
import { robotIn } from "./horizon.ts";

export function docksOf({ settings, robots }: MissionState): readonly Cell[] {
  return chargeRulesOf(settings, robots)?.docks ?? [];
}

/** Whether a robot that stands still gains charge from now on. `state` has taken `plan`, and may count its steps already. */
export function gainsCharge(state: MissionState, { pose, meter }: RobotState, plan: Plan | undefined): boolean {
  const rules = meter && chargeRulesOf(state.settings, state.robots);
  if (!rules || !isAtDock(rules, pose)) return false;
  const isCounted = plan && (!state.settings.timing || isWait(plan));
  return meterAt(rules, pose, meter, nextStepOf(state) - (isCounted ? plan.length : 0)).charge < rules.capacity;
}

/** For each pose of a path from its start on, whether it is at a dock; nothing in a mission without batteries. */
export function dockedAlong(state: MissionState, from: Pose, moves: string): boolean[] | undefined {
  const rules = chargeRulesOf(state.settings, state.robots);
  return rules && posesAlong(from, moves).map((pose) => isAtDock(rules, pose));
}

/** The batteries once each robot has taken `stepsOf` it in the horizon that was planned from `gathered`. */
export function batteriesAfter(
  { gathered, planned }: { readonly gathered: MissionState; readonly planned: MissionState },
  stepsOf: (robot: number) => number,
): BatteryStatus[] {
  const rules = chargeRulesOf(planned.settings, planned.robots);
  if (!rules) return [];
  const activities = new Map(batteryStatusOf(planned)?.map(({ robot, activity }) => [robot, activity]));
  return (batteryStatusOf(gathered) ?? []).map(({ robot, charge, activity }) => {
    const { pose, following, presence } = planned.robots[robot];
    const steps = presence === "present" ? stepsOf(robot) : 0;
    const left = chargeAfterMoves(rules, pose, charge * rules.capacity, following.padEnd(steps, halt).slice(0, steps));
    return {
      robot,
      charge: Math.max(0, left / rules.capacity),
      activity: following ? (activities.get(robot) ?? activity) : activity,
    };
  });
}

/** The way that a robot would take to a dock once its ordered moves are made. */
export function wayBackOf(planned: MissionState, robot: number): Pose[] {
  const { pose, following, meter, presence } = robotIn(planned, robot);
  return presence === "present" && meter?.wayBack
    ? posesAlong(poseAfter(pose, following), unpackMoves(meter.wayBack))
    : [];
}
