import { replanAll } from "../on-demand/planners.ts";
import type { Planner, PlanRequest } from "../planner.ts";
import { dispatch } from "./dispatch.ts";
import { explainFallback, explainStep } from "./explain.ts";
import { isStalled, measureProgress, type Progress } from "./progress.ts";
import { rebalance } from "./rebalance.ts";
import { reviewRoutes } from "./review-routes.ts";
import { openRound, type Round } from "./round.ts";
import { stepPlanOf } from "./step-plan.ts";
import { sweep } from "./sweep.ts";
import { directTraffic } from "./traffic.ts";

/** Plans one step at a time for the whole fleet, to finish in few steps. See docs/rolling.md. */
export const rolling: Planner = {
  name: "rolling",
  revision: 1,
  keepsPaths: false,
  reachesGoals: false,
  plan(request) {
    const step = planStep(request);
    return step ? stepPlanOf(step.round, step.progress) : replanAll.plan(request);
  },
  explain(request) {
    const step = planStep(request);
    return step ? explainStep(step.round) : explainFallback(request, replanAll.plan(request));
  },
};

/** `undefined` when the fleet has stalled. A round of replan-all then covers a goal, if any can be reached. */
function planStep(request: PlanRequest): { round: Round; progress: Progress } | undefined {
  const round = openRound(request);
  reviewRoutes(round);
  rebalance(round);
  sweep(round);
  dispatch(round);
  directTraffic(round);
  const progress = measureProgress(round, request.view.counts.covered);
  return isStalled(round, progress) ? undefined : { round, progress };
}
