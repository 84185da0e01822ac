import { assign, raise, setup } from "xstate";
import type { MissionEvent } from "../src/log/events.ts";
import { endMission, giveUp } from "../src/mission/decide.ts";
import { cellsToRetry, retryDelayMs } from "../src/mission/obstructions.ts";
import type { MissionState } from "../src/mission/state.ts";
import { admitReport } from "./admission.ts";
import {
  type Command,
  type CoordinatorContext,
  type CoordinatorInput,
  initialContext,
  planHorizon,
  propose,
} from "./coordinator-context.ts";
import type { RefusalReason, Report } from "./protocol.ts";
import { callRoll, hasElapsed, sendEnd, sendOrders } from "./roll-call.ts";
import { settle } from "./settle.ts";

export type CoordinatorEvent =
  | { readonly type: "report"; readonly report: Report }
  | { readonly type: "unreadable"; readonly reason: RefusalReason }
  | ({ readonly type: "command" } & Command)
  /** A horizon's inputs are all in. The machine raises this itself; a replay sends it with the recorded events. */
  | { readonly type: "settled"; readonly inputs: readonly MissionEvent[] }
  | { readonly type: "stored" | "fenced" | "probed" | "tick" };

export interface CoordinatorResult {
  readonly mission: MissionState;
  /** Another coordinator has taken the mission over. */
  readonly fenced: boolean;
}

/** The event that a command adds to the log; none if the mission is as asked already. */
function eventsOf({ command, reason }: Command, mission: MissionState): MissionEvent[] {
  if (command === "abort") return [endMission(mission, "aborted", reason ?? "aborted by the operator")];
  if ((command === "pause") === (mission.status === "paused")) return [];
  return [{ type: command === "pause" ? "mission-paused" : "mission-resumed", horizon: mission.horizon + 1 }];
}

function hasWaited(context: CoordinatorContext, timeoutMs: number): boolean {
  return hasElapsed(context, context.roster.ticks - context.roster.waitingSince, timeoutMs);
}

/** The paper's Algorithm 2: gather views, plan, store, send paths. Nothing is sent that is not stored. */
export const coordinatorMachine = setup({
  types: {} as {
    context: CoordinatorContext;
    events: CoordinatorEvent;
    input: CoordinatorInput;
    output: CoordinatorResult;
  },
  delays: {
    tick: ({ context }) => context.timing.tickMs,
    farewell: ({ context }) => 12 * context.timing.tickMs,
  },
  guards: {
    hasBatch: ({ context }) => context.pending !== undefined,
    hasCommand: ({ context }) => context.commands.length > 0,
    isResume: ({ event }) => event.type === "command" && event.command === "resume",
    isOver: ({ context }) => context.mission.ending !== undefined,
    awaitsViews: ({ context }) => context.gathering.awaited.size > 0,
    isPaused: ({ context }) => context.mission.status === "paused",
    isStalled: ({ context }) => context.stalled,
    isUnstarted: ({ context }) => context.mission.view.counts.covered === 0,
    allReported: ({ context }) => context.gathering.awaited.size === 0,
    mustStop: ({ context: { gathering, mission } }) =>
      gathering.disrupted || gathering.stopping || mission.status === "paused",
    fleetIsReady: ({ context }) => {
      const { size } = context.roster.joins;
      return size === context.mission.settings.robots || (size > 0 && hasWaited(context, context.timing.joinTimeoutMs));
    },
    // Before the start, joins are not news: they wait until the fleet is ready.
    hasNews: ({ context: { gathering, mission, roster } }) =>
      mission.view.counts.covered > 0 && gathering.views.size + gathering.losses.size + roster.joins.size > 0,
    retryIsDue: ({ context }) =>
      hasWaited(context, retryDelayMs(context.mission.obstructions, context.timing.retryBlockedMs)),
    isHopeless: ({ context }) =>
      cellsToRetry(context.mission.obstructions).length === 0 &&
      (context.mission.robots.every(({ presence }) => presence === "present") ||
        hasWaited(context, context.timing.returnTimeoutMs)),
    allDeparted: ({ context: { mission, roster } }) =>
      roster.departed.size > 0 &&
      mission.robots.every(({ id, presence }) => presence !== "present" || roster.departed.has(id)),
  },
  actions: {
    scheduleTick: raise({ type: "tick" }, { delay: "tick" }),
    probe: ({ context }) => context.ports.probe(),
    callRoll: ({ context }) => callRoll(context),
    admitReport: ({ context, event }) => {
      const { mission, pending, roster, gathering } = context;
      if (event.type === "report")
        admitReport({ mission, next: pending?.mission ?? mission, roster, gathering }, event.report);
    },
    countRefusal: ({ context, event }) => event.type === "unreadable" && context.roster.count(event.reason),
    queueCommand: assign({ commands: ({ context, event }) => [...context.commands, event as Command] }),
    proposeCommand: assign(({ context }) => {
      const events = eventsOf(context.commands[0], context.mission);
      return { commands: context.commands.slice(1), pending: events.length > 0 ? propose(context, events) : undefined };
    }),
    settle: raise(({ context: { mission, gathering, roster } }) => ({
      type: "settled" as const,
      inputs: settle(mission, gathering, roster),
    })),
    forward: raise(({ event }) => event),
    liftBlocks: raise(({ context: { mission } }) => ({
      type: "settled" as const,
      inputs: [
        { type: "blocks-lifted" as const, horizon: mission.horizon + 1, cells: cellsToRetry(mission.obstructions) },
      ],
    })),
    plan: assign(({ context, event }) => (event.type === "settled" ? planHorizon(context, event.inputs) : {})),
    giveUp: assign({ pending: ({ context }) => propose(context, [giveUp(context.mission)]) }),
    store: ({ context }) => context.pending && context.ports.store(context.pending.batch),
    adoptBatch: assign(({ context: { pending, mission, gathering, roster, commands } }) => {
      if (pending?.gathering) {
        roster.waitingSince = roster.ticks;
        // A pause or an abort that came while the plan was being stored holds for that plan too.
        pending.gathering.stopping ||= commands.some(({ command }) => command !== "resume");
      }
      return { mission: pending?.mission ?? mission, gathering: pending?.gathering ?? gathering, pending: undefined };
    }),
    sendPaths: ({ context }) =>
      context.mission.status === "running" && context.commands.length === 0 && sendOrders(context),
    sendStop: ({ context }) => {
      context.gathering.stopping = true;
      sendOrders(context);
    },
    sendEnd: ({ context }) => sendEnd(context),
    noteDeparture: ({ context, event }) =>
      event.type === "report" && event.report.type === "bye" && context.roster.departed.add(event.report.robot),
  },
}).createMachine({
  id: "coordinator",
  context: ({ input }) => initialContext(input),
  output: ({ context }) => ({ mission: context.mission, fenced: context.mission.ending === undefined }),
  entry: "scheduleTick",
  on: {
    report: { actions: "admitReport" },
    unreadable: { actions: "countRefusal" },
    // Robots stop at once, even while the log is out of reach.
    command: [{ guard: "isResume", actions: "queueCommand" }, { actions: ["queueCommand", "sendStop"] }],
    tick: { actions: ["probe", "scheduleTick"] },
    probed: { actions: "callRoll" },
    fenced: ".fenced",
  },
  initial: "deciding",
  states: {
    deciding: {
      description: "Reads from the mission's state what comes next, so a restart enters here too.",
      always: [
        { guard: "hasBatch", target: "storing" },
        { guard: "isOver", target: "closing" },
        { guard: "awaitsViews", target: "waiting.following" },
        { guard: "isPaused", target: "waiting.paused" },
        { guard: "isUnstarted", target: "waiting.assembling" },
        { guard: "isStalled", target: "waiting.stalled" },
        { target: "planning", actions: "settle" },
      ],
    },
    waiting: {
      initial: "assembling",
      always: { guard: "hasCommand", target: "deciding", actions: "proposeCommand" },
      on: { settled: { target: "planning", actions: "forward" } },
      states: {
        assembling: {
          description: "Waits for the robots to join.",
          always: { guard: "fleetIsReady", target: "#coordinator.planning", actions: "settle" },
        },
        following: {
          description: "Clears the robots along their paths and gathers their views.",
          entry: "sendPaths",
          always: [
            { guard: "allReported", target: "#coordinator.planning", actions: "settle" },
            { guard: "mustStop", target: "stopping" },
          ],
        },
        stopping: {
          description: "Cuts the horizon short: every robot stops at its next cell and reports.",
          entry: "sendStop",
          always: { guard: "allReported", target: "#coordinator.planning", actions: "settle" },
        },
        paused: {
          always: { guard: "hasNews", target: "#coordinator.planning", actions: "settle" },
        },
        stalled: {
          description: "Goals are left that no robot can get to.",
          always: [
            { guard: "hasNews", target: "#coordinator.planning", actions: "settle" },
            { guard: "retryIsDue", target: "#coordinator.planning", actions: "liftBlocks" },
            { guard: "isHopeless", target: "#coordinator.storing", actions: "giveUp" },
          ],
        },
      },
    },
    planning: {
      description: "Fuses the views and calls the planner.",
      on: { settled: { target: "deciding", actions: "plan" } },
    },
    storing: {
      description: "Waits for the log to acknowledge the batch.",
      entry: "store",
      on: { stored: { target: "deciding", actions: "adoptBatch" } },
    },
    closing: {
      description: "Tells the robots that the mission is over.",
      entry: "sendEnd",
      always: { guard: "allDeparted", target: "ended" },
      on: { report: { actions: "noteDeparture" }, tick: { actions: ["sendEnd", "scheduleTick"] }, probed: {} },
      after: { farewell: "ended" },
    },
    ended: { type: "final" },
    fenced: { type: "final", description: "Another coordinator has written to the log." },
  },
});
