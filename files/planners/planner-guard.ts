import { z } from "zod";
import { CoveyError, inputErrorAt, messageOf } from "../../src/errors.ts";
import type { Explanation, Plan, Planner, PlanRequest } from "../../src/planners/planner.ts";
import { placeOfError } from "./error-place.ts";
import { explanationSchema, firstIssue, identityFields, planSchema, timingsSchema } from "./planner-schema.ts";

const method = z.custom((value) => typeof value === "function", "expected a function");
const plannerSchema = z.object({
  ...identityFields,
  timings: timingsSchema,
  handlesBatteries: z.boolean().optional(),
  plan: method,
  explain: method.optional(),
} satisfies Record<keyof Planner, z.ZodType>);

/**
 * Checks the shape of a user's planner, and from then on of each of its answers, so that a slip in it gets a clear
 * message and never makes a log that cannot be read. Whether the plans are safe is for the coordinator to say.
 */
export function guardPlanner(candidate: unknown, source: string): Planner {
  const shape = plannerSchema.safeParse(candidate);
  if (!shape.success) {
    throw inputErrorAt(source, undefined, `its default export is not a planner (${firstIssue(shape.error)})`);
  }
  const planner = candidate as Planner;
  const guarded = <Answer>(request: PlanRequest, task: string, work: () => Answer): Answer => {
    try {
      return work();
    } catch (error) {
      const place = error instanceof CoveyError ? undefined : placeOfError(error, source);
      const message = `${task} horizon ${request.horizon}: ${messageOf(error)}`;
      throw new CoveyError(`${place ?? source}: ${message}`, { cause: error });
    }
  };
  return {
    ...shape.data,
    plan: (request) => guarded(request, "in", () => checkedPlan(planner.plan(request), request)),
    explain:
      planner.explain &&
      ((request) => guarded(request, "explaining", () => checkedExplanation(planner.explain?.(request)))),
  };
}

function checkedPlan(result: unknown, request: PlanRequest): Plan {
  if (result instanceof Promise) throw new CoveyError("plan() must return its plan, not a promise");
  const parsed = planSchema.safeParse(result);
  if (!parsed.success) throw new CoveyError(`it returned no valid plan (${firstIssue(parsed.error)})`);
  const unplanned = new Set(request.robots.map(({ id }) => id));
  for (const { robot } of parsed.data.paths) {
    if (!unplanned.delete(robot)) throw new CoveyError(`robot ${robot} is not in the request, or has two paths`);
  }
  parsed.data.paths.sort((first, second) => first.robot - second.robot);
  return parsed.data;
}

function checkedExplanation(result: unknown): Explanation {
  const parsed = explanationSchema.safeParse(result);
  if (!parsed.success) throw new CoveyError(`it returned no valid explanation (${firstIssue(parsed.error)})`);
  return parsed.data;
}
