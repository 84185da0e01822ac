import { z } from "zod";
import { limits } from "../limits.ts";
import { models } from "../motion.ts";
import { errands, type LoggedEvent } from "./events.ts";
import { cell, cellRuns, count, fault, frame, localView, name, outcome, plannedPath, pose, robotId } from "./fields.ts";
import { packedRows } from "./packed-rows.ts";

const seq = z.int().min(1);
const horizon = z.int().min(1);
const side = z.int().min(1).max(limits.cellsPerSide);
const positive = z.number().positive();
const plan = {
  length: z.int().min(1).max(limits.stepsPerHorizon),
  paths: z.array(plannedPath),
  memo: z.any().optional(),
};

export const eventSchema: z.ZodType<LoggedEvent> = z.discriminatedUnion("type", [
  z.object({
    seq,
    type: z.literal("mission-started"),
    format: z.int().min(1),
    mission: name,
    width: side,
    height: side,
    robots: z.int().min(1).max(limits.robots),
    model: z.enum(models),
    planner: z.object({ name: z.string(), revision: count, keepsPaths: z.boolean(), reachesGoals: z.boolean() }),
    seed: count,
    map: z.string().optional(),
    frame: frame.optional(),
    keepOut: cellRuns.optional(),
    timing: z.literal("continuous").optional(),
    prior: packedRows.optional(),
    transit: cellRuns.optional(),
    zoneLeftOutSquareMetres: positive.optional(),
    inherited: z.object({ mission: name, view: packedRows }).optional(),
    returns: z.literal(true).optional(),
    recheck: z.object({ mode: z.enum(["hidden", "all"]), afterSeconds: z.number().min(0) }).optional(),
    speeds: z.array(positive).min(1).optional(),
    battery: z
      .object({
        capacity: z.int().min(1),
        recharge: count,
        reserve: count,
        stepSeconds: positive,
        docks: z.array(cell).optional(),
      })
      .optional(),
  }),
  z.object({ seq, type: z.literal("coordinator-started"), revision: count.optional() }),
  z.object({
    seq,
    type: z.literal("robot-joined"),
    horizon,
    robot: robotId,
    session: name,
    pose,
    frame: frame.optional(),
    senses: z.literal(false).optional(),
  }),
  z.object({
    seq,
    type: z.literal("view-reported"),
    horizon,
    robot: robotId,
    done: count,
    ...localView,
    fault: fault.optional(),
  }),
  z.object({ seq, type: z.literal("robot-lost"), horizon, robot: robotId, cells: z.array(cell), reason: z.string() }),
  z.object({ seq, type: z.literal("blocks-lifted"), horizon, cells: z.array(cell) }),
  z.object({
    seq,
    type: z.literal("clock-advanced"),
    horizon,
    clockMs: count,
    idleSteps: z.int().optional(),
    latecomers: z.array(robotId).optional(),
  }),
  z.object({ seq, type: z.literal("horizon-planned"), horizon, ...plan, errand: z.enum(errands).optional() }),
  z.object({ seq, type: z.enum(["robot-retired", "robot-gone", "robot-admitted"]), horizon, robot: robotId }),
  z.object({ seq, type: z.enum(["keep-out-added", "keep-out-lifted", "area-reopened"]), horizon, cells: cellRuns }),
  z.object({ seq, type: z.enum(["mission-paused", "mission-resumed", "waiting-ended"]), horizon }),
  z.object({
    seq,
    type: z.literal("mission-ended"),
    status: outcome,
    reason: z.string().optional(),
    left: z.array(cell),
    refusedPlan: z.object(plan).optional(),
  }),
  z.object({
    seq,
    type: z.literal("committed"),
    at: z.number().optional(),
    planningMs: z.number().optional(),
    refused: z.record(z.string(), count).optional(),
    checks: z.string(),
    hash: z.string().regex(/^[0-9a-f]{64}$/),
  }),
]);
