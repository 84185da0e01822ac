import * as Either from "fp-ts/lib/Either.js";
import { z } from "zod";
import type { Frame } from "../src/frame.ts";
import type { Cell, GridSize, Pose } from "../src/grid.ts";
import { limits } from "../src/limits.ts";
import type { CellRun, Fault, LocalView, Outcome } from "../src/log/events.ts";
import {
  cell,
  cellRuns,
  count,
  fault,
  frame,
  localView,
  moves,
  name,
  outcome,
  pose,
  robotId,
} from "../src/log/fields.ts";
import { type Model, models } from "../src/motion.ts";

/** On every message. `horizon` is the last one planned, as far as the sender knows; 0 before the first. */
export interface Envelope {
  readonly mission: string;
  readonly robot: number;
  /** Chosen afresh by each robot process. A robot obeys only orders for its own session, so none repeats a move. */
  readonly session: string;
  readonly horizon: number;
}

export type OrderBody =
  | ({ readonly type: "look"; readonly lastPose?: Pose } & GridSize)
  | {
      readonly type: "follow";
      readonly from: Pose;
      readonly moves: string;
      /** How many of the moves the robot may make for now. */
      readonly cleared: number;
      /** Another robot waits on this one, so it should report after each move. */
      readonly watched: boolean;
    }
  | { readonly type: "stop" }
  | {
      readonly type: "ping";
      /** The robot is at a dock, and is to stay there until it is full. */
      readonly charging?: true;
    }
  | {
      readonly type: "refused";
      readonly reason: string;
      /** Waiting will not help: the robot's settings do not fit the mission. */
      readonly final: boolean;
    }
  | { readonly type: "end"; readonly status: Outcome };

export type ReportBody =
  | { readonly type: "hello"; readonly model: Model; readonly frame?: Frame; readonly senses?: false }
  | ({ readonly type: "join"; readonly frame?: Frame; readonly senses?: false } & LocalView)
  | { readonly type: "progress"; readonly done: number }
  | ({
      readonly type: "view";
      readonly done: number;
      readonly fault?: Fault;
      /** With a fault that ends its mission: where it may be, besides its own cell and the next. */
      readonly cells?: readonly Cell[];
    } & LocalView)
  | {
      readonly type: "bye";
      /** The cells that the vehicle takes up, if it is known to be at rest. */
      readonly cells?: readonly Cell[];
      readonly fault?: Fault;
    };

/** From the coordinator to a robot. */
export type Order = Envelope & OrderBody;
/** From a robot to the coordinator. */
export type Report = Envelope & ReportBody;
export type OrderOf<Type extends Order["type"]> = Extract<Order, { type: Type }>;
export type ReportOf<Type extends Report["type"]> = Extract<Report, { type: Type }>;

export type OperatorCommand = "pause" | "resume" | "abort";

/** "release" says that a robot's process is dead, so that a new one need not wait out its timeout. */
export const robotCommands = ["retire", "gone", "admit", "release"] as const;
export const areaCommands = ["keep-out", "lift", "reopen"] as const;

export type OperatorRequest =
  | { readonly type: OperatorCommand }
  | { readonly type: (typeof robotCommands)[number]; readonly robot: number }
  | { readonly type: (typeof areaCommands)[number]; readonly cells: readonly CellRun[] };

/** From an operator to the coordinator, which answers with the mission's status. */
export type ControlRequest = OperatorRequest & { readonly mission: string };

export type RefusalReason =
  | "malformed"
  | "oversized"
  | "stale"
  | "unknown-robot"
  | "duplicate-id"
  | "out-of-range"
  | "inconsistent"
  | "cannot-join";

const envelope = { mission: name, robot: robotId, session: name, horizon: count };
const cells = z.array(cell).min(1).max(limits.stepsPerHorizon).optional();

export const orderSchema: z.ZodType<Order> = z.discriminatedUnion("type", [
  z.object({ type: z.literal("look"), ...envelope, width: count, height: count, lastPose: pose.optional() }),
  z.object({ type: z.literal("follow"), ...envelope, from: pose, moves, cleared: count, watched: z.boolean() }),
  z.object({ type: z.literal("stop"), ...envelope }),
  z.object({ type: z.literal("ping"), ...envelope, charging: z.literal(true).optional() }),
  z.object({ type: z.literal("refused"), ...envelope, reason: z.string(), final: z.boolean() }),
  z.object({ type: z.literal("end"), ...envelope, status: outcome }),
]);

export const reportSchema: z.ZodType<Report> = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("hello"),
    ...envelope,
    model: z.enum(models),
    frame: frame.optional(),
    senses: z.literal(false).optional(),
  }),
  z.object({
    type: z.literal("join"),
    ...envelope,
    ...localView,
    frame: frame.optional(),
    senses: z.literal(false).optional(),
  }),
  z.object({ type: z.literal("progress"), ...envelope, done: count }),
  z.object({ type: z.literal("view"), ...envelope, done: count, ...localView, fault: fault.optional(), cells }),
  z.object({
    type: z.literal("bye"),
    ...envelope,
    cells,
    fault: fault.optional(),
  }),
]);

export const controlSchema: z.ZodType<ControlRequest> = z.discriminatedUnion("type", [
  z.object({ type: z.enum(["pause", "resume", "abort"]), mission: name }),
  z.object({ type: z.enum(robotCommands), mission: name, robot: robotId }),
  z.object({ type: z.enum(areaCommands), mission: name, cells: cellRuns.min(1) }),
]);

/** Checks a message on arrival. */
export function decodeMessage<Message>(
  schema: z.ZodType<Message>,
  text: string,
): Either.Either<RefusalReason, Message> {
  if (text.length > limits.messageBytes) return Either.left("oversized");
  try {
    const parsed = schema.safeParse(JSON.parse(text));
    if (parsed.success) return Either.right(parsed.data);
    const isRange = parsed.error.issues.every(({ code }) => code === "too_big" || code === "too_small");
    return Either.left(isRange ? "out-of-range" : "malformed");
  } catch {
    return Either.left("malformed");
  }
}

const senderSchema = z.object({ robot: robotId, session: name });

/** What to tell the robot that sent a report that is not valid, if the report at least says who that is. */
export function complaintAbout(
  text: string,
): { readonly sender: z.infer<typeof senderSchema>; readonly detail: string } | undefined {
  try {
    const value = JSON.parse(text);
    const [{ path, message }] = reportSchema.safeParse(value).error?.issues ?? [];
    return {
      sender: senderSchema.parse(value),
      detail: `its report is not valid (${path.join(".")}: ${message})`.slice(0, 500),
    };
  } catch {
    return undefined;
  }
}
