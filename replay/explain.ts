import { cellOf, formatCell } from "../src/grid.ts";
import { countMoves, halt, poseAfter } from "../src/motion.ts";
import type { Explanation, Plan, PlannedPath, Planner, PlanningRobot, PlanRequest } from "../src/planners/planner.ts";
import { describeDifference } from "./difference.ts";
import type { Moment } from "./moments.ts";
import { builtInPlannerFor, type Decision, decisionOf, replan, requestFor } from "./replan.ts";

export interface HorizonExplanation extends Explanation {
  /** Whether the planner gave its reasons, or they are only what the recorded plan shows. */
  readonly source: "planner" | "plan";
  /** Why the reasons are not the recorded planner's own for the recorded plan, if they are not. */
  readonly caveat?: string;
}

/**
 * A decision in plain words. The planner's reasons are worked out anew, so they are given for the record only if it
 * still plans the same. A planner of another name explains what it would have done instead.
 */
export function explainDecision(decision: Decision, given?: Planner): HorizonExplanation {
  const recorded = decision.planner;
  const planner = (decision.errand ? undefined : given) ?? builtInPlannerFor(recorded);
  const fromPlan = (cause: string): HorizonExplanation => ({
    source: "plan",
    caveat: `${cause}, so this is only what the recorded plan shows`,
    ...readPlan(decision.request, decision.plan),
  });
  if (!planner)
    return fromPlan(`the planner "${recorded.name}" is not built in and --planner does not name its module`);
  const { difference, plan } = replan(decision, planner);
  const request = requestFor(decision, planner);
  if (planner.name !== recorded.name) {
    const caveat = `this is what ${planner.name} would have done; the horizon was planned by ${recorded.name}`;
    const own = planner.explain?.(request);
    return { source: own ? "planner" : "plan", caveat, ...(own ?? readPlan(request, plan)) };
  }
  if (difference) {
    const revisions = `revision ${planner.revision} of ${planner.name} does not plan as the recorded revision ${recorded.revision} did`;
    return fromPlan(`${revisions} (${describeDifference(difference)})`);
  }
  if (!planner.explain) return fromPlan(`the planner "${planner.name}" has no explain()`);
  return { source: "planner", ...planner.explain(request) };
}

export function explainMoment(
  { state, plan }: Moment,
  options: { readonly planner?: Planner } = {},
): HorizonExplanation {
  return explainDecision(decisionOf(state, plan), options.planner);
}

function readPlan({ robots, timing }: PlanRequest, plan: Plan): Explanation {
  const paths = new Map(plan.paths.map((path) => [path.robot, path]));
  const participants = robots.filter(({ remaining, underway }) => remaining === "" && !underway).length;
  const moving = plan.paths.filter(({ moves }) => countMoves(moves) > 0).length;
  return {
    summary: [
      `Robots present: ${robots.length}. Participants: ${participants}. Given new moves: ${moving}.`,
      `The ${timing ? "longest new path takes" : "horizon lasts"} ${steps(plan.length)}.`,
    ],
    robots: robots.map((robot) => ({
      robot: robot.id,
      reasons: readPath(robot, paths.get(robot.id), timing ? undefined : plan.length),
    })),
  };
}

/** `length` is that of a lockstep horizon. */
function readPath(robot: PlanningRobot, path: PlannedPath | undefined, length: number | undefined): string[] {
  const { moves, goal } = path ?? { moves: robot.remaining, goal: robot.goal };
  const here = formatCell(cellOf(robot.pose));
  if (robot.underway)
    return [`It is underway from ${here} on ${robot.underway}, and holds those cells until it reports.`];
  if (countMoves(moves) === 0) return [`It gets no moves, and stays at ${here}.`];
  const offset = moves.search(new RegExp(`[^${halt}]`));
  const destination = goal ? `its goal ${formatCell(goal)}` : formatCell(cellOf(poseAfter(robot.pose, moves)));
  return [
    `It ${path ? "gets the" : "keeps its remaining"} path ${moves}, from ${here} toward ${destination}.`,
    ...(offset > 0 ? [`It waits ${steps(offset)} before it starts.`] : []),
    `When ${length ? "the horizon ends" : "it next reports"} it is at ${formatCell(cellOf(poseAfter(robot.pose, moves.slice(0, length))))}.`,
  ];
}

function steps(count: number): string {
  return count === 1 ? "1 step" : `${count} steps`;
}
