import type { Planner } from "../planner.ts";
import { explainHorizon } from "./explain.ts";
import { planHorizon } from "./plan-horizon.ts";
import { poseProblem } from "./problem.ts";

function paperPlanner(name: string, keepsPaths: boolean): Planner {
  return {
    name,
    revision: 1,
    keepsPaths,
    reachesGoals: true,
    plan: (request) => planHorizon(poseProblem(request, keepsPaths)),
    explain: (request) => explainHorizon(request, keepsPaths),
  };
}

/** OnDemCPP (Mitra and Saha, 2024): plans only for the robots that have no path left. */
export const onDemand: Planner = paperPlanner("ondemand", true);

/** The paper's baseline, GAMRCPP: the same steps with every robot a participant in every horizon. */
export const replanAll: Planner = paperPlanner("replan-all", false);

export const replanAllRevision1: Planner = replanAll;
