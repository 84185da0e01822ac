import { cellOf, formatCell } from "../src/grid.ts";
import { countMoves, halt, poseAfter } from "../src/motion.ts";
import type { Explanation, Plan, PlannedPath, Planner, PlanningRobot, PlanRequest } from "../src/planners/planner.ts";
import { plural } from "../src/plural.ts";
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
 * `canName` is false where the reader has no way to name a planner, as in an exported page.
 */
export function explainDecision(decision: Decision, given?: Planner, canName = true): HorizonExplanation {
  const { refusal, plannerError } = decision;
  const planner = (decision.errand ? undefined : given) ?? builtInPlannerFor(decision.planner);
  const isOther = planner !== undefined && planner.name !== decision.planner.name;
  if (isOther) return explainInstead(decision, planner);
  if (plannerError) return { source: "plan", summary: [`There is no plan, because ${plannerError}`], robots: [] };
  const { summary, ...explanation } = explainRecord(
    decision,
    planner,
    canName ? " and --planner does not name it" : "",
  );
  const refused = refusal ? [`No robot followed this plan, because ${refusal}`] : [];
  return { ...explanation, summary: [...refused, ...summary] };
}

function explainInstead(decision: Decision, planner: Planner): HorizonExplanation {
  const [{ plan }, request] = [replan(decision, planner), requestFor(decision, planner)];
  const caveat = `this is what ${planner.name} would have done; the horizon was planned by ${decision.planner.name}`;
  const own = planner.explain?.(request);
  return { source: own ? "planner" : "plan", caveat, ...(own ?? readPlan(request, plan)) };
}

function explainRecord(decision: Decision, planner: Planner | undefined, remedy: string): HorizonExplanation {
  const { planner: recorded, request, plan, refusal } = decision;
  const fromPlan = (cause: string): HorizonExplanation => ({
    source: "plan",
    caveat: `${cause}, so this is only what the recorded plan shows`,
    ...readPlan(request, plan, refusal !== undefined),
  });
  if (!planner) return fromPlan(`the planner "${recorded.name}" is not built in${remedy}`);
  const { difference } = replan(decision, planner);
  if (difference) {
    const change =
      planner.revision === recorded.revision
        ? `${planner.name} makes another plan today`
        : `revision ${planner.revision} of ${planner.name} does not plan as the recorded revision ${recorded.revision} did`;
    return fromPlan(`${change} (${describeDifference(difference)})`);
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

function readPlan({ robots, timing }: PlanRequest, plan: Plan, isRefused = false): Explanation {
  const paths = new Map(plan.paths.map((path) => [path.robot, path]));
  const participants = robots.filter(({ remaining, underway }) => remaining === "" && !underway).length;
  const moving = plan.paths.filter(({ moves }) => countMoves(moves) > 0).length;
  return {
    summary: [
      `Robots present: ${robots.length}. Participants: ${participants}. Given new moves: ${moving}.`,
      `The ${timing ? "longest new path takes" : "horizon lasts"} ${plural(plan.length, "step")}.`,
    ],
    robots: robots.map((robot) => ({
      robot: robot.id,
      reasons: readPath(robot, paths.get(robot.id), timing ? undefined : plan.length, isRefused),
    })),
  };
}

/** `length` is that of a lockstep horizon. */
function readPath(
  robot: PlanningRobot,
  path: PlannedPath | undefined,
  length: number | undefined,
  isRefused: boolean,
): string[] {
  const { moves, goal } = path ?? { moves: robot.remaining, goal: robot.goal };
  const here = formatCell(cellOf(robot.pose));
  if (robot.underway)
    return [`It is underway from ${here} on ${robot.underway}, and holds those cells until it reports.`];
  if (countMoves(moves) === 0) return [`It gets no moves, and stays at ${here}.`];
  const offset = moves.search(new RegExp(`[^${halt}]`));
  const destination = goal ? `its goal ${formatCell(goal)}` : formatCell(cellOf(poseAfter(robot.pose, moves)));
  const end = formatCell(cellOf(poseAfter(robot.pose, moves.slice(0, length))));
  return [
    `It ${path ? "gets the" : "keeps its remaining"} path ${moves}, from ${here} toward ${destination}.`,
    ...(offset > 0 ? [`It waits ${plural(offset, "step")} before it starts.`] : []),
    isRefused
      ? `That would have taken it to ${end}.`
      : `When ${length ? "the horizon ends" : "it next reports"} it is at ${end}.`,
  ];
}
