import type { AnyMachineSnapshot, InspectionEvent, StateValue } from "xstate";
import type { CoordinatorEvent } from "../machines/coordinator.ts";
import type { Phase } from "../machines/membership.ts";
import type { Order, Report } from "../machines/protocol.ts";
import type { MissionEvent } from "../src/log/events.ts";
import type { MissionState } from "../src/mission/state.ts";
import type { Plan } from "../src/planners/planner.ts";
import { DrivenCoordinator } from "./driven-coordinator.ts";
import { type RobotRecord, TracedRobot } from "./traced-robot.ts";

/** A recorded horizon. A `Moment` will do, with `outcome` added to follow the robots along their paths. */
export interface TracedHorizon {
  /** The state in which the horizon was planned. */
  readonly state: MissionState;
  readonly plan: Plan;
  /** The events before the plan. Robots that join in them are shown joining. */
  readonly inputs?: readonly MissionEvent[];
  /** The events after the plan, up to the next one. Without them the trace ends once the paths are sent. */
  readonly outcome?: readonly MissionEvent[];
}

/** `step` is -1 before the plan, 0 until the first move ends, and from then on the step of the horizon. */
interface Entry {
  readonly step: number;
  /** Orders transitions and messages among each other. */
  readonly order: number;
}

export interface TracedTransition extends Entry {
  /** Absent for the coordinator. */
  readonly robot?: number;
  /** States are dotted paths, such as "waiting.following". */
  readonly from: string;
  readonly to: string;
  /** The event that was being handled. */
  readonly event: string;
  /** The transition as the machine defines it: the id of its source, its event ("" for `always`) and its guard. */
  readonly definition: { readonly source: string; readonly event: string; readonly guard?: string };
}

export interface TracedMessage extends Entry {
  readonly direction: "order" | "report";
  readonly message: Order | Report;
}

/** A step in a robot's life as the coordinator sees it. Its `order` is that of the transition or message after it. */
export interface TracedPhase extends Entry {
  readonly robot: number;
  readonly from: Phase;
  readonly phase: Phase;
}

export interface MachineTrace {
  readonly phases: readonly TracedPhase[];
  readonly transitions: readonly TracedTransition[];
  readonly messages: readonly TracedMessage[];
  /** The state of the coordinator, or of a robot, at the end of a step. A robot that is not present has none. */
  stateAt(step: number, robot?: number): string | undefined;
}

/**
 * Runs one recorded horizon through the real coordinator and robot machines, from its planning to its last view.
 * Nothing is planned anew. A log holds no message's timing, so they are shown in lockstep, each arriving once.
 */
export function traceHorizon({ state, plan, inputs = [], outcome = [] }: TracedHorizon): MachineTrace {
  const tape = new Tape();
  const records = recordsOf(outcome);
  const joiners = new Set(inputs.flatMap((event) => (event.type === "robot-joined" ? [event.robot] : [])));
  const inFlight: Omit<TracedMessage, keyof Entry>[] = [];
  const robots = new Map<number, TracedRobot>();
  for (const robot of state.robots) {
    if (robot.presence !== "present") continue;
    // Every machine must join to get to where it was, but only a recorded join is shown.
    tape.isRecording = joiners.has(robot.id);
    const send = (message: Report): void => {
      if (tape.step < 0) tape.noteMessage("report", message);
      else inFlight.push({ direction: "report", message });
    };
    const traced = new TracedRobot(state, robot, records.get(robot.id) ?? {}, { send, inspect: tape.watch(robot.id) });
    const { mission, width, height } = state.settings;
    // A robot that is underway got its order in an earlier horizon, and is sent it again below.
    const horizon = robot.following && robot.order ? robot.order.horizon - 1 : state.horizon;
    const envelope = { mission, robot: robot.id, session: robot.session, horizon };
    const look = { type: "look", ...envelope, width, height } as const;
    tape.noteMessage("order", look);
    traced.receive(look);
    traced.look();
    robots.set(robot.id, traced);
  }
  tape.isRecording = true;

  const coordinator = new DrivenCoordinator({
    state,
    plan,
    send: (message) => void inFlight.push({ direction: "order", message }),
    inspect: tape.watch(undefined),
  });
  const tell = (event: CoordinatorEvent): void => {
    const before = coordinator.phases;
    coordinator.send(event);
    tape.notePhases(before, coordinator.phases);
  };
  const awaited = (): number[] =>
    coordinator.phases.flatMap((phase, id) => (phase === "moving" || phase === "held" ? [id] : []));
  const silent = new Set<number>();
  const deliver = (): void => {
    // Deliveries add to the list while it is walked.
    for (const { direction, message } of inFlight) {
      const entry = tape.noteMessage(direction, message);
      if (silent.has(message.robot)) continue;
      if (direction === "report") tell({ type: "report", report: message as Report });
      else entry.message = robots.get(message.robot)?.receive(message as Order) ?? message;
    }
    inFlight.length = 0;
  };

  tape.isRecording = false;
  if (state.settings.timing) deliver();
  tape.isRecording = true;
  tape.step = 0;
  tell({ type: "settled", inputs: [] });
  deliver();
  const movers = awaited().flatMap((id) => robots.get(id) ?? []);
  for (let step = 1; step <= plan.length && records.size > 0; step++) {
    tape.step = step;
    // A robot that follows another is cleared only once that one has moved.
    while (movers.filter((robot) => robot.advance(step)).length > 0) deliver();
  }
  for (const robot of movers) robot.fail();
  deliver();
  for (const [id, { view, loss }] of records) if (loss && !view) silent.add(id);
  if (records.size === 0) return tape;
  // What stopped the robots that are still on their way: a loss, an operator, or else a robot that stopped itself.
  for (const robot of awaited())
    if (records.get(robot)?.loss) tell({ type: "command", command: { type: "release", robot } });
  if (awaited().length > 0 && outcome.some(({ type }) => type === "mission-paused"))
    tell({ type: "command", command: "pause" });
  deliver();
  for (const robot of robots.keys()) {
    if (!records.get(robot)?.view || !awaited().includes(robot)) continue;
    robots.get(robot)?.stop();
    deliver();
  }
  return tape;
}

/** A robot's first view and loss. What follows a new join belongs to no path of this horizon. */
function recordsOf(outcome: readonly MissionEvent[]): Map<number, RobotRecord> {
  const records = new Map<number, RobotRecord>();
  const joined = new Set<number>();
  for (const event of outcome) {
    if (!("robot" in event) || joined.has(event.robot)) continue;
    if (event.type === "robot-joined") joined.add(event.robot);
    else if (event.type === "robot-lost" || event.type === "view-reported")
      records.set(event.robot, { [event.type === "robot-lost" ? "loss" : "view"]: event, ...records.get(event.robot) });
  }
  return records;
}

class Tape implements MachineTrace {
  readonly transitions: TracedTransition[] = [];
  readonly messages: TracedMessage[] = [];
  readonly phases: TracedPhase[] = [];
  step = -1;
  isRecording = true;
  readonly #states = new Map<number | undefined, { readonly step: number; readonly state: string }[]>();

  stateAt(step: number, robot?: number): string | undefined {
    return this.#states.get(robot)?.findLast((entry) => entry.step <= step)?.state;
  }

  noteMessage(direction: TracedMessage["direction"], message: Order | Report): { message: Order | Report } {
    const entry = { ...this.#now(), direction, message };
    if (this.isRecording) this.messages.push(entry);
    return entry;
  }

  notePhases(before: readonly Phase[], after: readonly Phase[]): void {
    after.forEach((phase, robot) => {
      if (phase !== before[robot]) this.phases.push({ ...this.#now(), robot, from: before[robot], phase });
    });
  }

  watch(robot: number | undefined): (event: InspectionEvent) => void {
    const states: { step: number; state: string }[] = [];
    this.#states.set(robot, states);
    return (inspected) => {
      if (inspected.type !== "@xstate.microstep") return;
      const taken = inspected._transitions.find(({ target }) => target !== undefined);
      if (!taken) return;
      const from = states.at(-1)?.state ?? taken.source.path.join(".");
      const to = pathOf((inspected.snapshot as AnyMachineSnapshot).value);
      states.push({ step: this.step, state: to });
      const guard = typeof taken.guard === "string" ? taken.guard : undefined;
      const definition = { source: taken.source.id, event: taken.eventType, guard };
      if (this.isRecording)
        this.transitions.push({ ...this.#now(), robot, from, to, event: inspected.event.type, definition });
    };
  }

  #now(): Entry {
    return { step: this.step, order: this.transitions.length + this.messages.length };
  }
}

function pathOf(value: StateValue): string {
  if (typeof value === "string") return value;
  const [[parent, child]] = Object.entries(value);
  return `${parent}.${pathOf(child as StateValue)}`;
}
