import { onDemand, onDemandRevision1, replanAll } from "./on-demand/planners.ts";
import type { Planner } from "./planner.ts";
import { rolling } from "./rolling/planner.ts";
import { tour } from "./tour/planner.ts";

/** The newest revision of each planner that comes with Covey. The first is the default. */
export const builtInPlanners: readonly Planner[] = [onDemand, replanAll, rolling, tour];

/** With every revision that was ever released, since stored logs name them. */
export const builtInRevisions: readonly Planner[] = [...builtInPlanners, onDemandRevision1];

/** The built-in planner of that name and revision, or else the newest of that name. */
export function findBuiltInPlanner(name: string, revision?: number): Planner | undefined {
  const namesakes = builtInRevisions.filter((planner) => planner.name === name);
  return namesakes.find((planner) => planner.revision === revision) ?? namesakes[0];
}
