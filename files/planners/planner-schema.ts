import { z } from "zod";
import { cell, count, moves, plannedPath, pose, robotId } from "../../src/log/fields.ts";
import { models } from "../../src/motion.ts";
import { type PlanningRobot, type PlanRequest, timings } from "../../src/planners/planner.ts";

/** A schema for each key, so that a field that is added to the type and forgotten here does not compile. */
type FieldsOf<Type> = Record<keyof Type, z.ZodType>;

export const identityFields = {
  name: z.string().min(1),
  revision: count,
  keepsPaths: z.boolean(),
  reachesGoals: z.boolean(),
};

export const timingsSchema = z.array(z.enum(timings)).min(1).optional();

export const planningRobotSchema = z.object({
  id: robotId,
  pose,
  remaining: moves,
  goal: cell.nullable(),
  underway: moves.optional(),
  route: plannedPath.shape.route,
  note: plannedPath.shape.note,
  speed: z.number().positive().optional(),
  home: cell.optional(),
} satisfies FieldsOf<Omit<PlanningRobot, "battery">>);

/** All of a request but its view, which a saved case and a program each get in a form of their own. */
export const requestFields = {
  horizon: z.int().min(1),
  seed: count,
  model: z.enum(models),
  timing: z.literal("continuous").optional(),
  robots: z.array(planningRobotSchema),
  memo: z.any().optional(),
} satisfies FieldsOf<Omit<PlanRequest, "view" | "batteries">>;

export const planSchema = z.object({ length: count, paths: z.array(plannedPath), memo: z.json().optional() });

export const explanationSchema = z.object({
  summary: z.array(z.string()),
  robots: z.array(z.object({ robot: robotId, reasons: z.array(z.string()) })),
});

export function firstIssue({ issues: [issue] }: z.ZodError): string {
  return issue.path.length > 0 ? `${issue.path.join(".")}: ${issue.message}` : issue.message;
}
