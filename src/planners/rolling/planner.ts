import { replanAll } from "../on-demand/planners.ts";
import type { Planner } from "../planner.ts";
import { explainFallback, explainStep } from "./explain.ts";
import { planStep } from "./lockstep/plan-step.ts";
import { stepPlanOf } from "./lockstep/step-plan.ts";

/** Plans one step at a time for the whole fleet, to finish in few steps. See docs/rolling.md. */
export const rolling: Planner = {
  name: "rolling",
  revision: 1,
  keepsPaths: false,
  reachesGoals: false,
  plan(request) {
    const step = planStep(request);
    return step ? stepPlanOf(step.situation, step.progress) : replanAll.plan(request);
  },
  explain(request) {
    const step = planStep(request);
    return step ? explainStep(step.situation) : explainFallback(request, replanAll.plan(request));
  },
};
