import { randomUUID } from "node:crypto";
import * as Either from "fp-ts/lib/Either.js";
import { type Actor, createActor, toPromise } from "xstate";
import { z } from "zod";
import { decodeMessage, orderSchema } from "../machines/protocol.ts";
import { onwardMovesOf, type RobotPorts, type RobotResult, robotMachine } from "../machines/robot.ts";
import { messageOf } from "../src/errors.ts";
import type { Cell } from "../src/grid.ts";
import type { Observation } from "../src/mission/sensing.ts";
import type { Model } from "../src/motion.ts";
import { type Driver, DriverFault } from "./drivers/driver.ts";
import { subjectsOf } from "./subjects.ts";
import type { Bus, Clock } from "./transport.ts";

export interface RobotOptions {
  readonly bus: Bus;
  readonly mission: string;
  readonly id: number;
  readonly model: Model;
  readonly driver: Driver;
  /** Random unless given. It must differ for each process that ever runs this robot. */
  readonly session?: string;
  readonly heartbeatMs?: number;
  readonly clock?: Clock;
  /** Called with the coordinator's reason whenever it refuses this robot; `isFinal` if waiting will not help. */
  readonly onRefused?: (reason: string, isFinal: boolean) => void;
}

export interface RunningRobot {
  readonly actor: Actor<typeof robotMachine>;
  /** Resolves once the robot has ended and its driver is closed. */
  readonly finished: Promise<RobotResult>;
  /** Stops the vehicle at once, tells the coordinator where it rests, and leaves the mission. */
  shutDown(): void;
  /** The same, but the vehicle first ends the move that it is in, so that it blocks one cell only. */
  leave(): void;
}

const compiledOrderSchema = z.compile(orderSchema);

/** Wires the robot machine to a bus and a driver, and starts it. */
export function startRobot(options: RobotOptions): RunningRobot {
  const { bus, mission, id, model, driver, heartbeatMs, clock, session = randomUUID().slice(-12) } = options;
  const subjects = subjectsOf(mission);
  const reportSubject = subjects.report(id);
  const isActive = (): boolean => actor.getSnapshot().status === "active";
  const observed = (observation: Observation): void => {
    if (isActive()) actor.send({ type: "observed", observation });
  };
  const faulted = (error: unknown): void => {
    const { kind, measured, cells } = error instanceof DriverFault ? error : new DriverFault("link", "");
    if (isActive()) actor.send({ type: "faulted", fault: { kind, message: messageOf(error) }, measured, cells });
  };
  const halted = (cells?: readonly Cell[]): void => {
    if (isActive()) actor.send({ type: "halted", cells });
  };
  const onward = (): string => onwardMovesOf(actor.getSnapshot().context);
  const ports: RobotPorts = {
    send: (report) => bus.publish(reportSubject, JSON.stringify(report)),
    look: (request) => driver.look(request).then(observed, faulted),
    move: (move, target) => driver.move(move, target, onward).then(observed, faulted),
    halt: driver.halt && (() => driver.halt?.().then(halted, () => halted())),
  };
  driver.onIdleFault?.(faulted);
  const actor = createActor(robotMachine, {
    id: `robot-${id}`,
    ...(clock && { clock }),
    input: {
      mission,
      id,
      session,
      model,
      frame: driver.frame,
      senses: driver.senses,
      landsToCharge: driver.landsToCharge,
      heartbeatMs,
      ports,
    },
  });
  const unsubscribe = bus.subscribe(subjects.order(id), (text) => {
    const decoded = decodeMessage(compiledOrderSchema, text);
    if (Either.isLeft(decoded) || !isActive()) return;
    const order = decoded.right;
    // The end of the mission concerns every process, also one that was never let in.
    if (order.mission !== mission || order.robot !== id || (order.session !== session && order.type !== "end")) return;
    if (order.type === "refused") options.onRefused?.(order.reason, order.final);
    else actor.send(order);
  });
  const finished = toPromise(actor).finally(() => {
    unsubscribe();
    return driver.close();
  });
  actor.start();
  return {
    actor,
    finished,
    shutDown: () => isActive() && actor.send({ type: "shutdown" }),
    leave: () => isActive() && actor.send({ type: "leave" }),
  };
}
