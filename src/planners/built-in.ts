import { onDemand, replanAll } from "./on-demand/planners.ts";
import type { Planner } from "./planner.ts";
import { rolling } from "./rolling/planner.ts";

/** The planners that come with Covey. The first is the default. */
export const builtInPlanners: readonly Planner[] = [onDemand, replanAll, rolling];
