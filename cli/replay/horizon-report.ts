import type { Difference } from "../../replay/difference.ts";
import { traceHorizon } from "../../replay/machine-trace.ts";
import { type Departure, MotionComparer, type MotionOptions, type MotionSample } from "../../replay/measured.ts";
import { builtInPlannerFor, replan } from "../../replay/replan.ts";
import type { Violation } from "../../replay/verify.ts";
import { messageOf } from "../../src/errors.ts";
import type { Cell, Pose } from "../../src/grid.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import type { RobotState } from "../../src/mission/state.ts";
import type { Plan, Planner, PlannerIdentity } from "../../src/planners/planner.ts";
import type { ViewCounts } from "../../src/view.ts";
import type { ReadHorizon } from "./read-horizon.ts";

/** A machine's state while the horizon was planned, and once its paths were sent. */
export interface MachineStates {
  readonly planning: string;
  readonly sent: string;
}

export interface RobotReport extends Pose {
  readonly id: number;
  /** A lost robot's pose is the last one known. */
  readonly presence: RobotState["presence"];
  readonly participant: boolean;
  readonly remaining: string;
  /** In continuous timing, the moves that it is making and has not reported on. */
  readonly underway?: string;
  readonly reservedGoal: Cell | null;
  readonly machine?: MachineStates;
}

/** What `covey replay --horizon` prints. */
export interface HorizonReport {
  readonly horizon: number;
  readonly step: number;
  readonly planner: PlannerIdentity;
  readonly view: ViewCounts;
  readonly robots: readonly RobotReport[];
  readonly coordinator?: MachineStates;
  readonly plan: Plan;
  /** Why the plan was refused, or how the planner failed to give one. */
  readonly refusal?: string;
  readonly plannerError?: string;
  /** Absent, like the next three, if the recorded planner is not at hand. */
  readonly identical?: boolean;
  readonly difference?: Difference;
  readonly differences?: readonly Difference[];
  readonly replayed?: {
    readonly planner: Pick<PlannerIdentity, "name" | "revision">;
    readonly plan: Plan;
    readonly violations: readonly Violation[];
  };
  /** What the planner threw today, instead of planning. */
  readonly failure?: string;
  readonly measured: readonly MotionSample[];
  readonly departure?: Departure;
}

export function reportHorizon(read: ReadHorizon, given: Planner | undefined, options: MotionOptions): HorizonReport {
  const { step, decision, moment } = read;
  const { planner, request, plan, refusal, plannerError } = decision;
  const statesOf = machineStates(moment);
  const known = moment?.state.robots ?? request.robots.map((robot) => ({ ...robot, presence: "present" as const }));
  const underway = new Map(request.robots.map((robot) => [robot.id, robot.underway]));
  const robots = known
    .filter(({ presence }) => presence !== "absent")
    .map(({ id, pose, presence, remaining, goal }) => ({
      id,
      ...pose,
      presence,
      participant: presence === "present" && remaining === "" && !underway.get(id),
      remaining,
      underway: underway.get(id),
      reservedGoal: remaining === "" ? null : goal,
      machine: statesOf(id),
    }));
  const recorded = {
    horizon: request.horizon,
    step,
    planner,
    view: request.view.counts,
    robots,
    coordinator: statesOf(),
  };
  return {
    ...recorded,
    plan,
    refusal,
    plannerError,
    ...planAgain(read, given ?? builtInPlannerFor(planner)),
    ...motionOf(moment, options),
  };
}

/** Whether the planner that was refused or failed in this horizon now makes a plan that breaks no check. */
export function isMended({ refusal, plannerError, identical, replayed, planner }: HorizonReport): boolean {
  const isSafe = replayed?.planner.name === planner.name && replayed.violations.length === 0;
  return (refusal ?? plannerError) !== undefined && !identical && isSafe && replayed.plan.length > 0;
}

/** Another planner is expected to differ, and so is one that has been mended. */
export function hasFailed(report: HorizonReport): boolean {
  const { refusal, plannerError, identical, replayed, planner, failure } = report;
  if (failure !== undefined || replayed?.violations.length) return true;
  if (replayed?.planner.name !== planner.name) return false;
  return (refusal ?? plannerError) === undefined ? !identical : !isMended(report);
}

function machineStates(moment: ReadHorizon["moment"]): (robot?: number) => MachineStates | undefined {
  if (!moment || moment.state.ending) return () => undefined;
  const trace = traceHorizon({ state: moment.state, plan: moment.plan });
  return (robot) => {
    const [planning, sent] = [trace.stateAt(-1, robot), trace.stateAt(0, robot)];
    return planning && sent ? { planning, sent } : undefined;
  };
}

function planAgain({ decision }: ReadHorizon, planner: Planner | undefined): Partial<HorizonReport> {
  if (!planner) return {};
  try {
    const { plan, violations, ...comparison } = replan(decision, planner);
    return {
      ...comparison,
      replayed: { planner: { name: planner.name, revision: planner.revision }, plan, violations },
    };
  } catch (error) {
    if (process.env.COVEY_DEBUG) console.error(error);
    return { identical: false, failure: messageOf(error) };
  }
}

function motionOf(
  moment: ReadHorizon["moment"],
  options: MotionOptions,
): Pick<HorizonReport, "measured" | "departure"> {
  if (!moment) return { measured: [] };
  const comparer = new MotionComparer(options);
  comparer.push(moment.state, [moment.plan]);
  const measured = comparer.push(foldEvents(moment.state, [moment.plan]), moment.outcome);
  return { measured, departure: comparer.summary().firstDeparture };
}
