import { assign, raise, setup } from "xstate";
import type { Frame } from "../src/frame.ts";
import type { Cell, GridSize, Pose } from "../src/grid.ts";
import type { Fault, Outcome } from "../src/log/events.ts";
import { localViewOf, type Observation } from "../src/mission/sensing.ts";
import type { Model } from "../src/motion.ts";
import type { Order, OrderOf, Report, ReportBody } from "./protocol.ts";
import {
  acceptPath,
  afterFault,
  afterHalt,
  afterMove,
  emptyTask,
  isFinished,
  type Mishap,
  onwardMoves,
  type Task,
  targetOf,
  viewOf,
} from "./robot-task.ts";

/** How a robot acts on the world. `look` and `move` are each answered by one `observed` or `faulted` event. */
export interface RobotPorts {
  send(report: Report): void;
  look(request: { readonly size: GridSize; readonly lastPose?: Pose }): void;
  move(move: string, target: Pose): void;
  /** Stops the vehicle at once, and is answered by `halted`. Without it, a robot leaves and says not where it is. */
  halt?(): void;
}

export interface RobotInput {
  readonly mission: string;
  readonly id: number;
  readonly session: string;
  readonly model: Model;
  readonly frame?: Frame;
  /** False for a robot with no sensors. */
  readonly senses?: false;
  /** It cannot charge by standing at a dock, and leaves the mission there for a new battery. */
  readonly landsToCharge?: boolean;
  /** One second unless given. */
  readonly heartbeatMs?: number;
  readonly ports: RobotPorts;
}

/** Orders are events as they come, once they are known to be for this robot and session. */
export type RobotEvent =
  | Order
  | { readonly type: "observed"; readonly observation: Observation }
  | ({ readonly type: "faulted" } & Mishap)
  /** `cells` are those that the vehicle takes up, if it was seen at rest. */
  | { readonly type: "halted"; readonly cells?: readonly Cell[] }
  | { readonly type: "heartbeat" }
  /** Both take the robot out of the mission: "leave" after the move that it is in, and "shutdown" at once. */
  | { readonly type: "leave" }
  | { readonly type: "shutdown" };

export interface RobotResult {
  readonly status: Outcome | "faulted" | "shut-down" | "landed-to-charge";
  readonly fault?: Fault;
}

interface RobotContext {
  readonly input: RobotInput;
  readonly size: GridSize;
  readonly task: Task;
  /** False after a look: a late order for that horizon must get neither a move nor a view. */
  readonly hasView: boolean;
  readonly lastPose?: Pose;
  readonly deferred?: OrderOf<"follow">;
  readonly silentBeats: number;
  readonly isLeaving?: true;
  /** It was shut down on a path, before it could send the view for that. */
  readonly owesView?: boolean;
  readonly restsOn?: readonly Cell[];
  readonly result: RobotResult;
}

/** After this many heartbeats without an order, a robot begins no new move. */
export const beatsUntilOrphaned = 5;

type Arguments = { readonly context: RobotContext; readonly event: RobotEvent };

function report({ input, task }: RobotContext, body: ReportBody): void {
  input.ports.send({ mission: input.mission, robot: input.id, session: input.session, horizon: task.horizon, ...body });
}

function sayHello(context: RobotContext): void {
  const { model, frame, senses } = context.input;
  report(context, { type: "hello", model, frame, senses });
}

/** The moves after the present one that the robot would begin at once, as things stand. */
export function onwardMovesOf({ task, silentBeats }: RobotContext): string {
  return silentBeats < beatsUntilOrphaned ? onwardMoves(task) : "";
}

function isCleared(task: Task, silentBeats: number): boolean {
  return !isFinished(task) && task.done < task.cleared && silentBeats < beatsUntilOrphaned;
}

/** The task once the event, a new path or the end of a move, has been taken. */
function taskAfter({ context: { task }, event }: Arguments): Task {
  if (event.type === "follow") return acceptPath(task.pose, event);
  return event.type === "observed" ? afterMove(task, event.observation) : task;
}

/** Positive for an order of a later horizon than the robot's, negative for an earlier one. */
function lead({ context, event }: Arguments): number {
  return (event as Order).horizon - context.task.horizon;
}

/** The paper's Algorithm 1, with clearances and faults: sense, report, follow a path, report again. */
export const robotMachine = setup({
  types: {} as { context: RobotContext; events: RobotEvent; input: RobotInput; output: RobotResult },
  delays: {
    heartbeat: ({ context }) => context.input.heartbeatMs ?? 1000,
    lastWords: ({ context }) => 3 * (context.input.heartbeatMs ?? 1000),
  },
  guards: {
    isNewHorizon: (args) => lead(args) > 0,
    isThisHorizon: (args) => lead(args) === 0,
    isNotStale: (args) => lead(args) >= 0,
    asksForViewAgain: (args) => lead(args) === 0 && args.context.hasView,
    clearsMore: (args) => lead(args) === 0 && (args.event as OrderOf<"follow">).cleared > args.context.task.cleared,
    hasDeferredPath: ({ context }) => context.deferred !== undefined,
    isFinished: ({ context }) => isFinished(context.task),
    isCleared: ({ context }) => isCleared(context.task, context.silentBeats),
    // These two spare most paths a visit to `waiting`, and so a simulated fleet half of its transitions.
    isNewAndCleared: (args) => lead(args) > 0 && isCleared(taskAfter(args), 0),
    endsPath: (args) => isFinished(taskAfter(args)),
    saysCharging: (args) => lead(args) >= 0 && (args.event as OrderOf<"ping">).charging === true,
    landsToCharge: ({ context }) => context.input.landsToCharge === true,
    isLeaving: ({ context }) => context.isLeaving === true,
    cannotHalt: ({ context }) => context.input.ports.halt === undefined,
    canGiveView: ({ context, event }) =>
      context.owesView === true && event.type === "halted" && event.cells !== undefined,
    owesView: ({ context }) => context.owesView === true,
    isBlocked: ({ event }) => event.type === "faulted" && event.fault.kind === "blocked",
  },
  actions: {
    scheduleHeartbeat: raise({ type: "heartbeat" }, { delay: "heartbeat" }),
    countSilence: assign({ silentBeats: ({ context }) => context.silentBeats + 1 }),
    noteContact: assign({ silentBeats: 0 }),
    sayHello: ({ context }) => sayHello(context),
    sayHelloIfUnheard: ({ context }) => {
      if (context.silentBeats > 1) sayHello(context);
    },
    sayBye: ({ context }) => report(context, { type: "bye", cells: context.restsOn, fault: context.result.fault }),
    acceptLook: assign(({ context, event }) => {
      const { width, height, horizon, lastPose } = event as OrderOf<"look">;
      const task = emptyTask(horizon, context.task.pose);
      return { size: { width, height }, task, lastPose, hasView: false, deferred: undefined, silentBeats: 0 };
    }),
    look: ({ context: { input, size, lastPose } }) => input.ports.look({ size, lastPose }),
    defer: assign({ deferred: ({ event }) => event as OrderOf<"follow"> }),
    recall: raise(({ context }) => context.deferred as RobotEvent),
    recordPose: assign(({ context, event }) =>
      event.type === "observed" ? { task: emptyTask(context.task.horizon, event.observation.pose) } : {},
    ),
    sendJoin: ({ context, event }) => {
      if (event.type !== "observed") return;
      const { pose, measured } = event.observation;
      const view = localViewOf(context.size, pose, [event.observation]);
      report(context, {
        type: "join",
        ...view,
        measured: measured && [{ done: 0, ...measured }],
        frame: context.input.frame,
        senses: context.input.senses,
      });
    },
    acceptPath: assign((args) => ({ task: taskAfter(args), hasView: true, silentBeats: 0 })),
    skipHorizon: assign(({ context, event }) => ({
      task: emptyTask((event as Order).horizon, context.task.pose),
      hasView: true,
      silentBeats: 0,
    })),
    extendClearance: assign(({ context, event }) => ({
      task: { ...context.task, cleared: (event as OrderOf<"follow">).cleared },
      silentBeats: 0,
    })),
    stopAtNextCell: assign(({ context }) => ({ task: { ...context.task, stopping: true }, silentBeats: 0 })),
    noteLeaving: assign(({ context }) => ({ task: { ...context.task, stopping: true }, isLeaving: true })),
    forward: raise(({ event }) => event),
    noteLanding: assign({ result: { status: "landed-to-charge" } }),
    noteViewOwed: assign({ owesView: true }),
    halt: ({ context }) => context.input.ports.halt?.(),
    recordRest: assign(({ context, event }) =>
      event.type === "halted" && event.cells
        ? { restsOn: event.cells, task: afterHalt(context.task, event.cells) }
        : {},
    ),
    move: ({ context: { input, task } }) => input.ports.move(task.moves[task.done], targetOf(task)),
    recordMove: assign((args) => ({ task: taskAfter(args) })),
    recordFault: assign(({ context, event }) =>
      event.type === "faulted" ? { task: afterFault(context.task, event) } : {},
    ),
    sendProgress: ({ context }) => report(context, { type: "progress", done: context.task.done }),
    sendProgressIfWatched: ({ context }) => {
      const { task } = context;
      if (task.watched) report(context, { type: "progress", done: task.done });
    },
    sendView: ({ context }) => report(context, viewOf(context.size, context.task)),
    recordResult: assign({
      result: ({ context, event }) => {
        if (event.type === "faulted")
          return { status: "faulted", fault: { ...event.fault, message: event.fault.message.slice(0, 500) } };
        return event.type === "end" && !context.result.fault ? { status: event.status } : context.result;
      },
    }),
  },
}).createMachine({
  id: "robot",
  context: ({ input }) => ({
    input,
    size: { width: 0, height: 0 },
    task: emptyTask(0, { x: 0, y: 0, heading: "E" }),
    hasView: false,
    silentBeats: 0,
    result: { status: "shut-down" },
  }),
  output: ({ context }) => context.result,
  entry: "scheduleHeartbeat",
  on: {
    heartbeat: { actions: ["countSilence", "sayHelloIfUnheard", "scheduleHeartbeat"] },
    ping: { actions: ["noteContact", "sayHello"] },
    end: { target: ".ended", actions: "recordResult" },
    leave: ".leaving",
    shutdown: ".leaving",
  },
  initial: "announcing",
  states: {
    announcing: {
      description: "Says hello until a coordinator answers.",
      entry: "sayHello",
      on: {
        heartbeat: { actions: ["sayHello", "scheduleHeartbeat"] },
        look: { target: "looking", actions: "acceptLook" },
      },
    },
    looking: {
      description: "Finds its cell and senses its four neighbours.",
      entry: "look",
      on: {
        follow: { guard: "isNewHorizon", actions: "defer" },
        look: { actions: "noteContact" },
        observed: [
          { guard: "hasDeferredPath", target: "idle", actions: ["recordPose", "recall"] },
          { target: "idle", actions: ["recordPose", "sendJoin"] },
        ],
        faulted: { target: "ended", actions: "recordResult" },
      },
    },
    idle: {
      description: "Stands still, with its view reported.",
      always: { guard: "isLeaving", target: "leaving" },
      on: {
        faulted: { target: "leaving", actions: "recordResult" },
        ping: { guard: "saysCharging", target: "charging", actions: ["noteContact", "sayHello"] },
        follow: [
          { guard: "isNewAndCleared", target: "following.moving", actions: "acceptPath" },
          { guard: "isNewHorizon", target: "following", actions: "acceptPath" },
          { guard: "asksForViewAgain", actions: ["noteContact", "sendView"] },
        ],
        stop: [
          { guard: "isNewHorizon", actions: ["skipHorizon", "sendView"] },
          { guard: "asksForViewAgain", actions: ["noteContact", "sendView"] },
        ],
        look: { guard: "isNotStale", target: "looking", actions: "acceptLook" },
      },
    },
    charging: {
      description: "Stands at a dock until its next order.",
      always: { guard: "landsToCharge", target: "leaving", actions: "noteLanding" },
      on: {
        follow: { target: "idle", actions: "forward" },
        stop: { target: "idle", actions: "forward" },
        look: { target: "idle", actions: "forward" },
        faulted: { target: "leaving", actions: "recordResult" },
      },
    },
    following: {
      initial: "waiting",
      on: {
        follow: [
          { guard: "clearsMore", actions: "extendClearance" },
          { guard: "isThisHorizon", actions: ["noteContact", "sendProgress"] },
        ],
        stop: { guard: "isThisHorizon", actions: ["stopAtNextCell", "sendProgress"] },
        look: { guard: "isNotStale", actions: "stopAtNextCell" },
        leave: { actions: "noteLeaving" },
        shutdown: { target: "leaving", actions: "noteViewOwed" },
        faulted: { target: "faulted", actions: ["recordFault", "recordResult"] },
      },
      states: {
        waiting: {
          description: "Rests on a cell until the next one is cleared.",
          always: [
            { guard: "isFinished", target: "#robot.idle", actions: "sendView" },
            { guard: "isCleared", target: "moving" },
          ],
        },
        moving: {
          entry: "move",
          on: {
            observed: [
              { guard: "endsPath", target: "#robot.idle", actions: ["recordMove", "sendView"] },
              { target: "waiting", actions: ["recordMove", "sendProgressIfWatched"] },
            ],
            faulted: { guard: "isBlocked", target: "waiting", actions: "recordFault" },
          },
        },
      },
    },
    faulted: {
      description: "Has stopped for good, and stays a moment to report why.",
      entry: ["halt", "sendView"],
      on: {
        follow: { guard: "isThisHorizon", actions: "sendView" },
        stop: { guard: "isThisHorizon", actions: "sendView" },
        leave: "ended",
        shutdown: "ended",
      },
      after: { lastWords: "ended" },
    },
    leaving: {
      description: "Stops the vehicle, to report where it came to rest.",
      entry: "halt",
      always: { guard: "cannotHalt", target: "ended" },
      on: {
        observed: { guard: "owesView", actions: "recordMove" },
        halted: [
          { guard: "canGiveView", target: "ended", actions: ["recordRest", "sendView"] },
          { target: "ended", actions: "recordRest" },
        ],
        leave: {},
        shutdown: {},
      },
    },
    ended: { type: "final", entry: "sayBye" },
  },
});
