import { z } from "zod";
import { limits } from "../limits.ts";
import { models } from "../motion.ts";
import type { LoggedEvent } from "./events.ts";
import { cell, count, fault, frame, localView, moves, name, outcome, pose, robotId } from "./fields.ts";

const seq = z.int().min(1);
const horizon = z.int().min(1);
const side = z.int().min(1).max(limits.cellsPerSide);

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
    keepOut: z.array(z.tuple([count, count, side])).optional(),
  }),
  z.object({ seq, type: z.literal("coordinator-started") }),
  z.object({
    seq,
    type: z.literal("robot-joined"),
    horizon,
    robot: robotId,
    session: name,
    pose,
    frame: frame.optional(),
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
    type: z.literal("horizon-planned"),
    horizon,
    length: z.int().min(1).max(limits.stepsPerHorizon),
    paths: z.array(z.object({ robot: robotId, moves, goal: cell.nullable() })),
    memo: z.any().optional(),
  }),
  z.object({ seq, type: z.enum(["mission-paused", "mission-resumed"]), horizon }),
  z.object({
    seq,
    type: z.literal("mission-ended"),
    status: outcome,
    reason: z.string().optional(),
    left: z.array(cell),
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
