import * as E from "fp-ts/lib/Either.js";
import { z } from "zod";
import { identityFields, planningRobotSchema, planSchema, requestFields } from "../files/planners/planner-schema.ts";
import { type InputError, inputErrorAt } from "../src/errors.ts";
import { type GridSize, isInside } from "../src/grid.ts";
import { limits } from "../src/limits.ts";
import { type Errand, errands } from "../src/log/events.ts";
import { cell, count, wayBack } from "../src/log/fields.ts";
import { misfitOf, packedRows, packView, unpackView } from "../src/log/packed-rows.ts";
import { type MissionState, nextStepOf } from "../src/mission/state.ts";
import { type Model, posesAlong } from "../src/motion.ts";
import {
  duties,
  type FleetBatteries,
  type Json,
  type Plan,
  type Planner,
  type PlannerIdentity,
  type PlanningRobot,
} from "../src/planners/planner.ts";
import { type Decision, decisionOf, type Replanned, replan } from "./replan.ts";

/** The newest format. A case that needs nothing of it is written in format 1. */
const caseFormat = 2;

/** One horizon with all that is needed to plan it again, as plain JSON. */
export interface SavedCase extends GridSize {
  readonly type: "covey-case";
  readonly format: number;
  readonly mission: string;
  readonly horizon: number;
  /** The steps that the mission had taken before it. */
  readonly step: number;
  readonly planner: PlannerIdentity;
  /** The coordinator planned this horizon itself, and `planner` is the errand's. */
  readonly errand?: Errand;
  readonly timing?: "continuous";
  readonly model: Model;
  readonly seed: number;
  /** A string for each row, in the letters of `View.rows()`. A number repeats the letter after it. */
  readonly view: readonly string[];
  readonly robots: readonly PlanningRobot[];
  readonly batteries?: Omit<FleetBatteries, "sensed"> & { readonly sensed: readonly string[] };
  readonly memo?: Json;
  readonly plan: Plan;
  /** Why the plan was refused, if it was. */
  readonly refusal?: string;
  /** How the planner failed, if it gave no plan. */
  readonly plannerError?: string;
}

const side = z.int().min(1).max(limits.cellsPerSide);

const robotBattery = z.object({
  spendable: z.number(),
  full: z.number(),
  reserve: z.number().min(0),
  gainPerStep: z.number().positive(),
  duty: z.enum(duties),
  wayBack,
  dueInSteps: count.optional(),
  isUnconfirmed: z.literal(true).optional(),
});

const caseSchema: z.ZodType<SavedCase> = z.object({
  type: z.literal("covey-case"),
  format: z.int().min(1),
  mission: z.string(),
  ...requestFields,
  robots: z.array(planningRobotSchema.extend({ battery: robotBattery.optional() })),
  batteries: z.object({ docks: z.array(cell), idleSteps: count, sensed: packedRows, hasPrior: z.boolean() }).optional(),
  step: count,
  planner: z.object({ ...identityFields, name: z.string() }),
  errand: z.enum(errands).optional(),
  width: side,
  height: side,
  view: packedRows,
  plan: planSchema.extend({ length: count.max(limits.stepsPerHorizon) }),
  refusal: z.string().optional(),
  plannerError: z.string().optional(),
});

/** The case of a horizon, from the state in which it was planned. */
export function caseOf(stateAsPlanned: MissionState, recordedPlan: Plan & Pick<Decision, "errand">): SavedCase {
  const { planner, errand, request, plan, ...fault } = decisionOf(stateAsPlanned, recordedPlan);
  const { horizon, timing, model, seed, view, robots, batteries, memo } = request;
  const { mission, width, height } = stateAsPlanned.settings;
  const isPlain =
    !(errand ?? timing ?? batteries) &&
    robots.every(({ speed, home }) => !(speed ?? home)) &&
    [...robots, ...plan.paths].every(({ route, note }) => (route ?? note) === undefined);
  const heading = { type: "covey-case", format: isPlain ? 1 : caseFormat, mission, horizon } as const;
  const setting = { step: nextStepOf(stateAsPlanned), planner, ...(errand && { errand }), ...(timing && { timing }) };
  const charge = batteries && { batteries: { ...batteries, sensed: packView(batteries.sensed) } };
  return {
    ...heading,
    ...setting,
    model,
    seed,
    width,
    height,
    view: packView(view),
    robots,
    ...charge,
    memo,
    plan,
    ...fault,
  };
}

/** JSON with a line for each row, robot and path, so that a case reads well and its changes make small diffs. */
export function formatCase(saved: SavedCase): string {
  const write = (value: unknown, indent: string): string => {
    const isList = value === saved.view || value === saved.robots || value === saved.plan.paths;
    if (!isList && value !== saved && value !== saved.plan) return JSON.stringify(value);
    const entries = Object.entries(value as object).filter(([, item]) => item !== undefined);
    const lines = entries.map(([key, item]) => `${indent}  ${isList ? "" : `"${key}": `}${write(item, `${indent}  `)}`);
    return `${isList ? "[" : "{"}\n${lines.join(",\n")}\n${indent}${isList ? "]" : "}"}`;
  };
  return `${write(saved, "")}\n`;
}

/** Checks a case, given as its JSON text or as the parsed value. */
export function parseCase(input: unknown, source: string): E.Either<InputError, SavedCase> {
  const refuse = (cause: string): E.Either<InputError, never> => E.left(inputErrorAt(source, undefined, cause));
  let value = input as { format?: unknown } | null | undefined;
  try {
    // Trimming also drops a byte-order mark.
    if (typeof input === "string") value = JSON.parse(input.trim());
  } catch (error) {
    return refuse(`this case is not valid JSON (${(error as Error).message})`);
  }
  if (typeof value?.format === "number" && value.format > caseFormat) {
    return refuse(
      `this case has format ${value.format}, but this Covey reads up to format ${caseFormat}; upgrade Covey`,
    );
  }
  const parsed = caseSchema.safeParse(value);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    return refuse(`this is not a valid case (${path.length > 0 ? `${path.join(".")}: ` : ""}${message})`);
  }
  const fault =
    misfitOf(parsed.data.view, parsed.data) ?? misplacedRobot(parsed.data) ?? misfitOfBatteries(parsed.data);
  return fault ? refuse(fault) : E.right(parsed.data);
}

function misfitOfBatteries({ batteries, robots, ...size }: SavedCase): string | undefined {
  const lacking = batteries && robots.find(({ battery }) => !battery);
  return lacking ? `robot ${lacking.id} has no battery` : batteries && misfitOf(batteries.sensed, size);
}

function misplacedRobot(saved: SavedCase): string | undefined {
  for (const [at, { id, pose, underway = "" }] of saved.robots.entries()) {
    if (at > 0 && id <= saved.robots[at - 1].id) return `robot ${id} is out of order: ids must ascend`;
    if (!isInside(saved, pose.x, pose.y)) return `robot ${id} stands at (${pose.x}, ${pose.y}), outside the grid`;
    if (posesAlong(pose, underway).some(({ x, y }) => !isInside(saved, x, y)))
      return `robot ${id} is underway on moves that leave the grid`;
  }
  const stranger = saved.plan.paths.find(({ robot }) => !saved.robots.some(({ id }) => id === robot));
  return stranger && `the plan has a path for robot ${stranger.robot}, which is not among the robots`;
}

export function decisionOfCase(saved: SavedCase): Decision {
  const { planner, errand, plan, horizon, seed, model, view, robots, timing, memo, refusal, plannerError } = saved;
  const charge = saved.batteries && { batteries: { ...saved.batteries, sensed: unpackView(saved.batteries.sensed) } };
  const request = { horizon, seed, model, view: unpackView(view), robots, ...charge, ...(timing && { timing }), memo };
  return { planner, plan, request, refusal, plannerError, ...(errand && { errand }) };
}

/** Plans a saved case again, with the built-in planner that it names or with `planner`. */
export function runCase(saved: SavedCase | string, { planner }: { readonly planner?: Planner } = {}): Replanned {
  const parsed = parseCase(saved, "case");
  if (E.isLeft(parsed)) throw parsed.left;
  return replan(decisionOfCase(parsed.right), planner);
}
