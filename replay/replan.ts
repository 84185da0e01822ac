import { InputError } from "../src/errors.ts";
import { limits } from "../src/limits.ts";
import type { Errand } from "../src/log/events.ts";
import { checkPlannerFits } from "../src/mission/decide.ts";
import { requestOf } from "../src/mission/request.ts";
import type { MissionState } from "../src/mission/state.ts";
import { findBuiltInPlanner } from "../src/planners/built-in.ts";
import { errandPlanners } from "../src/planners/errands/planners.ts";
import type { Plan, Planner, PlannerIdentity, PlanRequest } from "../src/planners/planner.ts";
import type { Violation } from "./checks/catalogue.ts";
import { checkLonePlan } from "./checks/lone-plan.ts";
import { type Difference, differencesOf } from "./difference.ts";
import { endsWithoutPlan } from "./moments.ts";

/** One recorded decision: all that the planner was told, and what it answered. */
export interface Decision {
  readonly planner: PlannerIdentity;
  readonly request: PlanRequest;
  readonly plan: Plan;
  /** The coordinator planned this itself, and `planner` is the errand's. */
  readonly errand?: Errand;
  /** Why the plan was refused, if it was. */
  readonly refusal?: string;
  /** How the planner failed, if it gave no plan. `plan` then has no steps. */
  readonly plannerError?: string;
}

export interface Replanned {
  readonly identical: boolean;
  /** The first of `differences`. */
  readonly difference?: Difference;
  readonly differences: readonly Difference[];
  /** What the planner answers today. */
  readonly plan: Plan;
  /** The checks of `verify` that this plan breaks. */
  readonly violations: readonly Violation[];
}

export function decisionOf(
  state: MissionState,
  { length, paths, memo, errand }: Plan & Pick<Decision, "errand">,
): Decision {
  const { name, revision, keepsPaths, reachesGoals } = errand ? errandPlanners[errand] : state.settings.planner;
  const { ending } = state;
  const fault = ending?.status === "aborted" && endsWithoutPlan(ending) ? ending.reason : undefined;
  const planner = { name, revision, keepsPaths, reachesGoals };
  return {
    planner,
    request: requestOf(state, errand),
    plan: { length, paths, memo },
    ...(errand && { errand }),
    ...(fault && (ending?.refusedPlan ? { refusal: fault } : { plannerError: fault })),
  };
}

/** The built-in planner of that name, in the recorded revision if there is one. A log never makes Covey load a module. */
export function builtInPlannerFor({ name, revision }: PlannerIdentity): Planner | undefined {
  return findBuiltInPlanner(name, revision) ?? Object.values(errandPlanners).find((planner) => planner.name === name);
}

export function plannerFor(recorded: PlannerIdentity, given?: Planner): Planner {
  const planner = given ?? builtInPlannerFor(recorded);
  if (planner) return planner;
  throw new InputError(
    `this was planned by "${recorded.name}", which is not built in; name its module with --planner, or its program`,
  );
}

/** The recorded request as `planner` would have got it: another planner's memo and paths mean nothing to it. */
export function requestFor({ planner: recorded, request }: Decision, planner: PlannerIdentity): PlanRequest {
  if (planner.name === recorded.name) return request;
  const robots = request.robots.map(({ route: _route, note: _note, ...robot }) =>
    planner.keepsPaths && robot.remaining ? robot : { ...robot, remaining: "", goal: null },
  );
  return { ...request, robots, memo: undefined };
}

/** Plans one horizon again, and compares the plan in full. */
export function compareWithRecord(decision: Decision, given?: Planner): Omit<Replanned, "violations"> {
  const planner = plannerFor(decision.planner, decision.errand ? undefined : given);
  if (!decision.errand) checkPlannerFits(decision.request, planner);
  const answer = planner.plan(requestFor(decision, planner));
  const plan = { ...answer, length: Math.min(answer.length, limits.stepsPerHorizon) };
  const differences = differencesOf(decision.request.horizon, decision.plan, plan);
  return { identical: differences.length === 0, difference: differences[0], differences, plan };
}

/** The same, with the new plan checked too, which costs a pass over the grid. */
export function replan(decision: Decision, given?: Planner): Replanned {
  const compared = compareWithRecord(decision, given);
  const planner = plannerFor(decision.planner, decision.errand ? undefined : given);
  const plan = { ...compared.plan, errand: decision.errand };
  return { ...compared, violations: checkLonePlan(planner, requestFor(decision, planner), plan) };
}
