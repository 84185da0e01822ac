import { withBatteries } from "../battery/planner.ts";
import { replanAllRevision1 } from "../on-demand/planners.ts";
import type { Planner } from "../planner.ts";
import { arrivalPlanOf } from "./continuous/arrival-plan.ts";
import { explainArrivals } from "./continuous/explain.ts";
import { planArrivals } from "./continuous/plan-arrivals.ts";
import { explainFallback, explainStep } from "./lockstep/explain.ts";
import { planStep } from "./lockstep/plan-step.ts";
import { stepPlanOf } from "./lockstep/step-plan.ts";

/**
 * Plans only a little ahead, to finish soon: a step for the whole fleet, or a leg for each robot that arrives.
 * See docs/rolling.md.
 */
export const rolling: Planner = withBatteries({
  name: "rolling",
  revision: 1,
  keepsPaths: false,
  reachesGoals: false,
  timings: ["lockstep", "continuous"],
  plan(request) {
    if (request.timing === "continuous") return arrivalPlanOf(planArrivals(request));
    const step = planStep(request);
    return step ? stepPlanOf(step.situation, step.progress) : replanAllRevision1.plan(request);
  },
  explain(request) {
    if (request.timing === "continuous") return explainArrivals(planArrivals(request));
    const step = planStep(request);
    return step ? explainStep(step.situation) : explainFallback(request, replanAllRevision1.plan(request));
  },
});
