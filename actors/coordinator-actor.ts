import * as Either from "fp-ts/lib/Either.js";
import { type Actor, createActor, toPromise, waitFor } from "xstate";
import { type CoordinatorEvent, type CoordinatorResult, coordinatorMachine } from "../machines/coordinator.ts";
import type { CoordinatorInput, CoordinatorPorts } from "../machines/coordinator-context.ts";
import { decodeMessage, type OperatorCommand, type OperatorRequest, reportSchema } from "../machines/protocol.ts";
import type { SealedBatch } from "../src/log/chain.ts";
import type { MissionState } from "../src/mission/state.ts";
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
  /** As `command`, for any request of an operator. Resolves with the reason if it is refused. */
  operate(request: OperatorRequest): Promise<string | undefined>;
  /** Leaves the mission as it is, for another coordinator to continue. */
  stop(): void;
}

function wallClockMs(): number {
  return performance.timeOrigin + performance.now();
}

/** Wires the coordinator machine to a bus and a log, and starts it. */
export function startCoordinator(options: CoordinatorOptions): RunningCoordinator {
  const { bus, store, clock, state, opening, planner, timing } = options;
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
    nowMs: options.nowMs ?? wallClockMs,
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
  const unsubscribe = bus.subscribe(subjects.report("*"), (text, subject) => {
    const decoded = decodeMessage(reportSchema, text);
    if (Either.isLeft(decoded)) send({ type: "unreadable", reason: decoded.left });
    // The server vouches for the subject alone, so a robot must not speak for another in the body.
    else if (subject !== subjects.report(decoded.right.robot)) send({ type: "unreadable", reason: "unknown-robot" });
    else send({ type: "report", report: decoded.right });
  });
  const finished = toPromise(actor)
    .then((result) => {
      if (failure) throw failure.error;
      return result ?? { mission: actor.getSnapshot().context.mission, fenced: false };
    })
    .finally(unsubscribe);
  actor.start();
  return {
    actor,
    finished,
    stop: () => actor.stop(),
    async operate({ type }) {
      if (type !== "pause" && type !== "resume" && type !== "abort") return `this coordinator cannot ${type}`;
      await this.command(type);
    },
    async command(command, reason) {
      send({ type: "command", command, reason });
      const isTaken = waitFor(
        actor,
        ({ context }) => context.mission.ending !== undefined || (context.commands.length === 0 && !context.pending),
      );
      // It rejects when the coordinator ends first, which `finished` reports.
      await isTaken.catch(() => undefined);
    },
  };
}
