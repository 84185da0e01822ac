import { assign, enqueueActions, raise, setup } from "xstate";
import type { MissionEvent } from "../src/log/events.ts";
import { giveUp, mustReturnFirst } from "../src/mission/decide.ts";
import type { MissionState } from "../src/mission/state.ts";
import { clockEvents, longestPauseMs, retryEvent, stepMsOf, type Wait } from "../src/mission/waiting.ts";
import { admitReport } from "./admission.ts";
import { adoptEvents, release } from "./adoption.ts";
import {
  type Command,
  type CoordinatorContext,
  type CoordinatorInput,
  clockMsAt,
  endOfCharging,
  idleMsOf,
  isCharging,
  type Pending,
  planHorizon,
  propose,
  sealed,
  waitFor,
} from "./coordinator-context.ts";
import { dispatch, sendEnd, stopRobots } from "./dispatch.ts";
import { eventsOf, refusalOf, stopsRobots } from "./operator.ts";
import type { OperatorCommand, OperatorRequest, Order, RefusalReason, Report } from "./protocol.ts";
import { callRoll } from "./roll-call.ts";
import { awaitedCount, editRoster, type RosterEditor } from "./roster.ts";
import { settle } from "./settle.ts";
import { sealWithStamps, startStopwatch } from "./stamps.ts";

export type CoordinatorEvent =
  | { readonly type: "report"; readonly report: Report }
  /** Reports that arrived together. They are taken in order, in one transition. */
  | { readonly type: "reports"; readonly reports: readonly Report[] }
  /** With `sender` and `detail`, the robot is told what was wrong. */
  | {
      readonly type: "unreadable";
      readonly reason: RefusalReason;
      readonly sender?: Pick<Report, "robot" | "session">;
      readonly detail?: string;
    }
  | { readonly type: "command"; readonly command: OperatorCommand | OperatorRequest; readonly reason?: string }
  /** A horizon's inputs are all in. The machine raises this itself. */
  | { readonly type: "settled"; readonly inputs: readonly MissionEvent[] }
  /** The commit, with its stamps, of the batch that is being stored. The machine's `store` effect sends this. */
  | { readonly type: "sealed"; readonly commit: MissionEvent }
  | { readonly type: "stored" | "fenced" | "probed" | "tick" };

export interface CoordinatorResult {
  readonly mission: MissionState;
  /** Another coordinator has taken the mission over. */
  readonly fenced: boolean;
}

type Arguments = { readonly context: CoordinatorContext; readonly event: CoordinatorEvent };
type Sending = { readonly type: "send"; readonly params: readonly Order[] };
type Action = ReturnType<
  typeof enqueueActions<
    CoordinatorContext,
    CoordinatorEvent,
    undefined,
    CoordinatorEvent,
    never,
    Sending,
    never,
    never,
    never
  >
>;

/** An action that changes the roster and sends the orders that come of it. Inputs that it returns settle a horizon. */
function onRoster(change: (editor: RosterEditor, args: Arguments) => unknown): Action {
  return enqueueActions(({ context, event, enqueue }) => {
    const { mission, pending } = context;
    let inputs: unknown;
    const { roster, orders } = editRoster(context.roster, mission, pending?.mission ?? mission, (editor) => {
      inputs = change(editor, { context, event });
    });
    if (Array.isArray(inputs) && inputs.length > 0)
      enqueue.assign({
        roster: { ...roster, restingSince: roster.ticks, holdUp: roster.holdUp && { ...roster.holdUp, heldMs: 0 } },
      });
    else if (roster !== context.roster) enqueue.assign({ roster });
    if (orders.length > 0) enqueue({ type: "send", params: orders });
    if (Array.isArray(inputs)) enqueue.raise({ type: "settled", inputs });
  });
}

function reportsOf(event: CoordinatorEvent): readonly Report[] {
  if (event.type === "report") return [event.report];
  return event.type === "reports" ? event.reports : [];
}

function commandOf(event: CoordinatorEvent): Command {
  const { command, reason } = event as Extract<CoordinatorEvent, { type: "command" }>;
  return { request: typeof command === "string" ? { type: command } : command, reason };
}

/** A pause that is in the log already stops no plan, since such a plan takes copters to their docks. */
function mustStop({ commands, mission, pending }: CoordinatorContext): boolean {
  const isStopped = pending ? mission.ending !== undefined : mission.status !== "running";
  return isStopped || commands.some(({ request }) => stopsRobots(request));
}

function nowMs(context: CoordinatorContext): number {
  return clockMsAt(context, context.roster.ticks);
}

function clockOf(context: CoordinatorContext, isAwaited = false): MissionEvent[] {
  return clockEvents(context.mission, nowMs(context), isAwaited, idleMsOf(context));
}

function isDue(context: CoordinatorContext, ...reasons: Wait["reason"][]): boolean {
  const { wait } = context;
  return (
    wait !== undefined && reasons.includes(wait.reason) && (wait.reason === "nothing" || nowMs(context) > wait.untilMs)
  );
}

/** Before the start, joins are not news: they wait until the fleet is ready. */
function hasStarted({ robots }: MissionState): boolean {
  return robots.some(({ presence }) => presence !== "absent");
}

function settledWith(inputsOf: (context: CoordinatorContext) => MissionEvent[]): Action {
  return onRoster((_, { context }) => inputsOf(context));
}

/** The guards, actions and delays that the coordinator's chart names. Only `send`, `store` and `probe` act on the world. */
export const coordinatorSetup = setup({
  types: {} as {
    context: CoordinatorContext;
    events: CoordinatorEvent;
    input: CoordinatorInput;
    output: CoordinatorResult;
  },
  delays: {
    tick: ({ context }) => context.timing.tickMs,
    farewell: ({ context }) => 12 * context.timing.tickMs,
    // A large fleet's arrivals are planned in groups, which keeps its log small.
    gather: ({ context }) => Math.min(20, Math.floor(context.mission.robots.length / 16)),
  },
  guards: {
    hasBatch: ({ context }) => context.pending !== undefined,
    isResuming: ({ context }) => context.isResuming,
    hasCommand: ({ context }) => context.commands.length > 0,
    stopsRobots: ({ event }) => stopsRobots(commandOf(event).request),
    isOver: ({ context }) => context.mission.ending !== undefined,
    awaitsViews: ({ context }) => !context.mission.settings.timing && awaitedCount(context.roster) > 0,
    awaitsArrivals: ({ context }) => context.decided !== "none" && awaitedCount(context.roster) > 0,
    isPaused: ({ context }) => context.mission.status === "paused",
    isCharging: ({ context }) => isCharging(context),
    hasCharged: ({ context }) => !isCharging(context),
    coptersMustDock: ({ context }) => idleMsOf(context) >= (context.longestPauseMs ?? Number.POSITIVE_INFINITY),
    isStalled: ({ context }) => context.decided === "nothing",
    isUnstarted: ({ context }) => !hasStarted(context.mission),
    allReported: ({ context }) => awaitedCount(context.roster) === 0,
    mustStop: ({ context }) => context.roster.isDisrupted,
    fleetIsReady: ({ context: { roster, mission, timing } }) => {
      const { joining } = roster.counts;
      if (joining === 0) return false;
      const isWhole = mission.robots.every(({ id, dismissal }) => dismissal || roster.members[id].join);
      return isWhole || (roster.ticks - roster.waitingSince) * timing.tickMs > timing.joinTimeoutMs;
    },
    hasNews: ({ context }) => context.roster.news > 0 && context.commands.length === 0 && hasStarted(context.mission),
    retryIsDue: ({ context }) => isDue(context, "blocked"),
    recheckIsDue: ({ context }) => isDue(context, "recheck"),
    mustReturn: ({ context }) => isDue(context, "robots", "nothing") && mustReturnFirst(context.mission),
    isHopeless: ({ context }) => isDue(context, "robots", "nothing"),
    allDeparted: ({ context: { mission, roster } }) =>
      roster.members.some(({ bye }) => bye) &&
      mission.robots.every(({ id, presence }) => presence !== "present" || roster.members[id].bye),
  },
  actions: {
    send: ({ context }, orders: readonly Order[]) => {
      for (const order of orders) context.ports.send(order);
    },
    store: ({ context: { ports, pending }, self }) => {
      const batch = sealWithStamps(ports, pending as Pending);
      self.send({ type: "sealed", commit: batch.events[batch.events.length - 1] });
      ports.store(batch);
    },
    probe: ({ context }) => context.ports.probe(),
    startStopwatch: ({ context }) => startStopwatch(context.ports),
    scheduleTick: raise({ type: "tick" }, { delay: "tick" }),
    forward: raise(({ event }) => event),
    callRoll: onRoster((editor, { context }) => callRoll(editor, context.timing)),
    admitReport: onRoster((editor, { event }) => {
      for (const report of reportsOf(event)) admitReport(editor, report);
    }),
    countRefusal: onRoster((editor, { event }) => {
      if (event.type !== "unreadable") return;
      editor.count(event.reason);
      if (event.sender && event.detail)
        editor.reply(event.sender, { type: "refused", reason: event.detail, final: false });
    }),
    queueCommand: assign({ commands: ({ context, event }) => [...context.commands, commandOf(event)] }),
    release: onRoster((editor, { context }) => {
      const [{ request }] = context.commands;
      if (request.type === "release" && !refusalOf(request, context.mission)) release(editor, request.robot);
    }),
    proposeCommand: assign(({ context }) => {
      const [{ request, reason }, ...commands] = context.commands;
      const events = eventsOf(request, context.mission, reason);
      if (events.length === 0) return { commands };
      // The operator may have cleared the way, as during a pause, so the wait for blocked cells begins anew.
      return { ...propose(context, events), commands, decided: "none", wait: undefined };
    }),
    settle: onRoster((editor, { context }) => {
      const inputs = settle(editor);
      const idleMs = idleMsOf(context);
      // A batch of the clock alone would begin every wait anew, each time that a join is turned down.
      if (inputs.length === 0) return context.decided === "none" && idleMs > 0 ? clockOf(context) : [];
      // The time at rest passed before any robot joined or was lost. That of a hold-up is on the robots that were there.
      const clock = (ms = 0): MissionEvent[] => clockEvents(context.mission, nowMs(context), false, ms);
      const latecomers = inputs.flatMap((event) => (event.type === "robot-joined" ? event.robot : []));
      const held = clock(context.roster.holdUp?.heldMs).map((event) =>
        "idleSteps" in event && latecomers.length > 0 ? { ...event, latecomers } : event,
      );
      return [...(idleMs === 0 ? [] : clock(idleMs)), ...inputs, ...held];
    }),
    liftBlocks: settledWith((context) => [retryEvent(context.mission), ...clockOf(context)]),
    advanceClock: settledWith((context) => clockOf(context, true)),
    endWaiting: settledWith((context) => [
      { type: "waiting-ended", horizon: context.mission.horizon + 1 },
      ...clockOf(context),
    ]),
    plan: assign(({ context, event }) => (event.type === "settled" ? planHorizon(context, event.inputs) : {})),
    chooseWait: assign({ wait: ({ context }) => waitFor(context) }),
    limitPause: assign({
      longestPauseMs: ({ context: { decided, mission } }) =>
        decided === "plan" ? stepMsOf(mission) : longestPauseMs(mission),
    }),
    giveUp: assign(({ context }) => propose(context, [giveUp(context.mission)])),
    noteCommit: assign({
      pending: ({ context: { pending }, event }) =>
        pending && sealed(pending, event.type === "sealed" ? event.commit : undefined),
    }),
    adoptBatch: assign({ mission: ({ context }) => (context.pending as Pending).mission }),
    sendPaths: onRoster((editor, { context }) =>
      adoptEvents(editor, (context.pending as Pending).events, mustStop(context)),
    ),
    dropBatch: assign({ pending: undefined, chargingUntilMs: ({ context }) => endOfCharging(context) }),
    resumePaths: onRoster((editor, { context }) =>
      dispatch(
        editor,
        context.mission.robots.map(({ id }) => id),
        mustStop(context),
      ),
    ),
    noteResumed: assign({ isResuming: false }),
    sendStop: onRoster((editor) => stopRobots(editor)),
    sendEnd: onRoster(sendEnd),
    noteDeparture: onRoster((editor, { event }) => {
      for (const report of reportsOf(event))
        if (report.type === "bye" && report.robot < editor.members.length) editor.update(report.robot, { bye: report });
    }),
  },
});
