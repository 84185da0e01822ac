import type { Planner } from "../planner.ts";
import { explainHorizon } from "./explain.ts";
import { planHorizon } from "./plan-horizon.ts";
import { poseProblem } from "./problem.ts";
import { baselineRules, onDemandRules, paperRules, type Rules } from "./rules.ts";

function paperPlanner(name: string, revision: number, rules: Rules): Planner {
  return {
    name,
    revision,
    keepsPaths: rules.keepsPaths,
    reachesGoals: true,
    plan: (request) => planHorizon(poseProblem(request, rules)),
    explain: (request) => explainHorizon(poseProblem(request, rules)),
  };
}

/** OnDemCPP (Mitra and Saha, 2024): plans only for the robots that have no path left, around the paths of the others. */
export const onDemand: Planner = paperPlanner("ondemand", 2, onDemandRules);

/** As the paper's text has it: a new path waits for any remaining one, and no trip is too long. */
export const onDemandRevision1: Planner = paperPlanner("ondemand", 1, paperRules);

/** The paper's baseline, GAMRCPP: the same steps with every robot a participant in every horizon. */
export const replanAll: Planner = paperPlanner("replan-all", 1, baselineRules);

/** For planners that fall back on it, and whose plans must not change with a later revision. */
export const replanAllRevision1: Planner = replanAll;
