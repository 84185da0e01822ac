import * as Either from "fp-ts/lib/Either.js";
import { type Actor, createActor, toPromise, waitFor } from "xstate";
import { z } from "zod";
import { nativeDigest } from "../files/digest.ts";
import { type CoordinatorEvent, type CoordinatorResult, coordinatorMachine } from "../machines/coordinator.ts";
import type { CoordinatorContext, CoordinatorInput, CoordinatorPorts } from "../machines/coordinator-context.ts";
import { refusalOf } from "../machines/operator.ts";
import {
  complaintAbout,
  decodeMessage,
  type OperatorCommand,
  type OperatorRequest,
  type Report,
  reportSchema,
} from "../machines/protocol.ts";
import type { SealedBatch } from "../src/log/chain.ts";
import type { MissionTime } from "../src/mission/simulation/move-timer.ts";
import type { MissionState } from "../src/mission/state.ts";
import { MotionMeter } from "./motion-meter.ts";
import { subjectsOf } from "./subjects.ts";
import type { Bus, Clock, LogStore } from "./transport.ts";

export interface CoordinatorOptions extends Omit<CoordinatorInput, "ports"> {
  readonly bus: Bus;
  readonly store: LogStore;
  readonly clock?: Clock;
  readonly nowMs?: () => number;
  /** Called for each batch once it is stored, before any robot hears of it. A throw ends the coordinator. */
  readonly onBatch?: (batch: SealedBatch, state: MissionState) => void;
}

export interface RunningCoordinator {
  readonly actor: Actor<typeof coordinatorMachine>;
  readonly finished: Promise<CoordinatorResult>;
  /** Resolves once the command is in the log, or the coordinator has ended. */
  command(command: OperatorCommand, reason?: string): Promise<void>;
  /** As `command`, for any request of an operator. Resolves with the reason if it is refused, or not confirmed. */
  operate(request: OperatorRequest): Promise<string | undefined>;
  /** The real time of the moves that this coordinator has ordered. */
  time(): MissionTime;
  /** Leaves the mission as it is, for another coordinator to continue. */
  stop(): void;
}

// The same checks, but faster. Not compiled in machines/, which also runs in pages that forbid generated code.
const compiledReportSchema = z.compile(reportSchema);

function wallClockMs(): number {
  return performance.timeOrigin + performance.now();
}

/** Wires the coordinator machine to a bus and a log, and starts it. */
export function startCoordinator(options: CoordinatorOptions): RunningCoordinator {
  const { bus, store, clock, state, opening, planner, timing, nowMs = wallClockMs } = options;
  let failure: { readonly error: unknown } | undefined;
  let isProbing = false;
  const send = (event: CoordinatorEvent): void => {
    if (actor.getSnapshot().status === "active") actor.send(event);
  };
  const fail = (error: unknown): void => {
    failure ??= { error };
    actor.stop();
  };
  const ports: CoordinatorPorts = {
    nowMs,
    digest: nativeDigest,
    send: (order) => bus.publish(subjects.order(order.robot), JSON.stringify(order)),
    store: (batch) => {
      const stored = store.append(batch).then((type) => {
        const { pending } = actor.getSnapshot().context;
        if (type === "stored" && pending) options.onBatch?.(batch, pending.mission);
        send({ type });
      });
      stored.catch(fail);
    },
    probe: () => {
      if (isProbing) return;
      isProbing = true;
      const probed = store.probe().then((type) => {
        isProbing = false;
        if (type !== "unreachable") send({ type });
      });
      probed.catch(fail);
    },
  };
  const actor = createActor(coordinatorMachine, {
    id: "coordinator",
    ...(clock && { clock }),
    input: { state, opening, planner, timing, ports },
  });
  const subjects = subjectsOf(actor.getSnapshot().context.mission.settings.mission);
  // A transition costs more than a report does, so all that the bus delivers in one go make one event.
  const arrived: Report[] = [];
  const receive = (report: Report): void => {
    if (arrived.push(report) === 1) queueMicrotask(() => send({ type: "reports", reports: arrived.splice(0) }));
  };
  const unsubscribe = bus.subscribe(subjects.report("*"), (text, subject) => {
    const decoded = decodeMessage(compiledReportSchema, text);
    if (Either.isLeft(decoded)) {
      const complaint = decoded.left === "oversized" ? undefined : complaintAbout(text);
      const isOwn = complaint && subject === subjects.report(complaint.sender.robot);
      send({ type: "unreadable", reason: decoded.left, ...(isOwn && complaint) });
    }
    // The server vouches for the subject alone, so a robot must not speak for another in the body.
    else if (subject !== subjects.report(decoded.right.robot)) send({ type: "unreadable", reason: "unknown-robot" });
    else receive(decoded.right);
  });
  const finished = toPromise(actor)
    .then((result) => {
      if (failure) throw failure.error;
      return result ?? { mission: actor.getSnapshot().context.mission, fenced: false };
    })
    .finally(unsubscribe);
  const meter = new MotionMeter();
  // Errors are reported by `finished`.
  actor.subscribe({ next: ({ context }) => meter.note(context.roster.counts.moving, nowMs), error: () => {} });
  // Undefined if the coordinator stops first, for a reason that `finished` reports.
  const until = (holds: (context: CoordinatorContext) => boolean): Promise<CoordinatorContext | undefined> =>
    waitFor(actor, ({ context }) => context.mission.ending !== undefined || holds(context)).then(
      ({ context }) => context,
      () => undefined,
    );
  const operate = async (asked: OperatorRequest, reason?: string): Promise<string | undefined> => {
    // A copy can be told from the same request made twice.
    const request = { ...asked };
    send({ type: "command", command: request, reason });
    const taken = await until(({ commands }) => !commands.some((command) => command.request === request));
    const refusal = taken && refusalOf(request, taken.mission);
    if (refusal) return refusal;
    const stored = taken && (await until(({ pending }) => !pending || pending.events !== taken.pending?.events));
    return stored ? undefined : "it stopped before the log confirmed the command";
  };
  actor.start();
  return {
    actor,
    finished,
    stop: () => actor.stop(),
    operate,
    command: async (type, reason) => void (await operate({ type }, reason)),
    time: () => meter.timeOf(actor.getSnapshot().context.mission.robots.length),
  };
}
