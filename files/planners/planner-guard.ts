import { z } from "zod";
import { CoveyError, inputErrorAt, messageOf } from "../../src/errors.ts";
import { cell, count, moves, robotId } from "../../src/log/fields.ts";
import type { Plan, Planner, PlanRequest } from "../../src/planners/planner.ts";

const method = z.custom((value) => typeof value === "function", "expected a function");

const plannerSchema = z.object({
  name: z.string().min(1),
  revision: count,
  keepsPaths: z.boolean(),
  reachesGoals: z.boolean(),
  plan: method,
  explain: method.optional(),
});

const planSchema = z.object({
  length: count,
  paths: z.array(z.object({ robot: robotId, moves, goal: cell.nullable() })),
  memo: z.json().optional(),
});

/**
 * Checks the shape of a user's planner, and from then on of each of its plans, so that a slip in it gets a clear
 * message and never makes a log that cannot be read. Whether the plans are safe is for `verify` to say.
 */
export function guardPlanner(candidate: unknown, source: string): Planner {
  const shape = plannerSchema.safeParse(candidate);
  if (!shape.success) {
    throw inputErrorAt(source, undefined, `its default export is not a planner (${firstIssue(shape.error)})`);
  }
  const planner = candidate as Planner;
  const { name, revision, keepsPaths, reachesGoals } = planner;
  const plan = (request: PlanRequest): Plan => {
    try {
      return checkedPlan(planner.plan(request), request);
    } catch (error) {
      throw new CoveyError(`${source}: the planner failed in horizon ${request.horizon}: ${messageOf(error)}`, {
        cause: error,
      });
    }
  };
  return { name, revision, keepsPaths, reachesGoals, plan, explain: planner.explain?.bind(planner) };
}

function checkedPlan(result: unknown, request: PlanRequest): Plan {
  if (result instanceof Promise) throw new Error("plan() must return its plan, not a promise");
  const parsed = planSchema.safeParse(result);
  if (!parsed.success) throw new Error(`it returned no valid plan (${firstIssue(parsed.error)})`);
  const unplanned = new Set(request.robots.map(({ id }) => id));
  for (const { robot } of parsed.data.paths) {
    if (!unplanned.delete(robot)) throw new Error(`robot ${robot} is not in the request, or has two paths`);
  }
  parsed.data.paths.sort((first, second) => first.robot - second.robot);
  return parsed.data;
}

function firstIssue({ issues: [issue] }: z.ZodError): string {
  return issue.path.length > 0 ? `${issue.path.join(".")}: ${issue.message}` : issue.message;
}
