import { z } from "zod";
import { count } from "../../../src/log/fields.ts";
import { explanationSchema, identityFields, planSchema, requestFields, timingsSchema } from "../planner-schema.ts";

export const helloSchema = z.object({ ...identityFields, timings: timingsSchema, explains: z.boolean().optional() });

const size = { width: z.int().min(1), height: z.int().min(1) };
const viewSchema = z.union([
  z.object({ ...size, rows: z.array(z.string().regex(/^[?#xg.]+$/)) }),
  z.object({ ...size, changes: z.array(z.tuple([count, count, z.string().regex(/^[?#xg.]$/)])) }),
]);
export type ViewMessage = z.infer<typeof viewSchema>;

const { horizon } = requestFields;

/** The lines between Covey and a planner program: the name, definition and description of each JSON Schema. */
export const plannerSchemas = [
  ["planner-hello", helloSchema, "The first line that a planner program prints"],
  [
    "planner-request",
    z.object({ type: z.enum(["plan", "explain"]), ...requestFields, view: viewSchema }),
    "A line on a planner program's standard input",
  ],
  [
    "planner-answer",
    z.union([planSchema.extend({ horizon }), explanationSchema.extend({ horizon })]),
    "The line that a planner program prints for a request",
  ],
] as const;
