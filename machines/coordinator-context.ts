import { type Digest, emptyLog, type LogHead, type SealedBatch, sealBatch } from "../src/log/chain.ts";
import type { MissionEvent } from "../src/log/events.ts";
import { censusOf } from "../src/mission/census.ts";
import { decide } from "../src/mission/decide.ts";
import { foldEvents } from "../src/mission/fold.ts";
import { isWait, type MissionState } from "../src/mission/state.ts";
import { defaultPatience, type Patience, type Wait, waitOf } from "../src/mission/waiting.ts";
import type { Planner } from "../src/planners/planner.ts";
import type { OperatorRequest, Order } from "./protocol.ts";
import { editRoster, emptyRoster, type Roster } from "./roster.ts";

/** How the coordinator acts on the world. */
export interface CoordinatorPorts {
  send(order: Order): void;
  /** Answered by `stored`, or by `fenced` if another coordinator has written to the log. */
  store(batch: SealedBatch): void;
  /** Answered by `probed` if the log can be reached, by `fenced`, or not at all. */
  probe(): void;
  /** Milliseconds since 1970, for the stamps on commits alone. */
  nowMs?(): number;
  /** The platform's SHA-256, which is faster than the portable one. */
  readonly digest?: Digest;
}

export interface CoordinatorTiming
  extends Omit<Patience, "blockedTimeoutMs">,
    Partial<Pick<Patience, "blockedTimeoutMs">> {
  /** How often unanswered orders are repeated and silence is counted. */
  readonly tickMs: number;
  /** The silence after which a robot is lost. */
  readonly robotTimeoutMs: number;
  /** How long after the last robot joined the mission starts without the rest. */
  readonly joinTimeoutMs: number;
}

export const defaultTiming: Required<CoordinatorTiming> = {
  tickMs: 250,
  robotTimeoutMs: 30_000,
  joinTimeoutMs: Number.POSITIVE_INFINITY,
  ...defaultPatience,
};

export interface CoordinatorInput {
  /** The fold of the log so far; absent for a new mission. */
  readonly state?: MissionState;
  /** Stored before anything else: `mission-started`, `coordinator-started`, or nothing in a replay. */
  readonly opening: readonly MissionEvent[];
  readonly planner: Planner;
  readonly timing?: Partial<CoordinatorTiming>;
  readonly ports: CoordinatorPorts;
}

export interface Command {
  readonly request: OperatorRequest;
  readonly reason?: string;
}

/** A batch on its way into the log, and what holds once it is there. */
export interface Pending {
  readonly after: LogHead;
  readonly events: readonly MissionEvent[];
  readonly refused?: Roster["refusals"];
  readonly wasPlanned: boolean;
  /** Its commit has been folded into `mission`. */
  readonly isSealed: boolean;
  readonly mission: MissionState;
}

export interface CoordinatorContext {
  readonly planner: Planner;
  readonly timing: Required<CoordinatorTiming>;
  readonly ports: CoordinatorPorts;
  /** The fold of what is stored. */
  readonly mission: MissionState;
  readonly pending?: Pending;
  readonly commands: readonly Command[];
  /** What the last decision came to; "none" once anything but a robot's report may have changed it. */
  readonly decided: "none" | "plan" | "nothing";
  readonly roster: Roster;
  /** The mission's clock when this coordinator took it up. */
  readonly startMs: number;
  /** While it is stalled: what for, and since when the mission has got nowhere. */
  readonly wait?: Wait & { readonly firstMs: number; readonly stepsAtLastGain: number };
  /** By the mission's clock: the end of the last horizon in which robots only charged. */
  readonly chargingUntilMs?: number;
  /** While it is paused: for how long the fleet can stand still before copters must go to their docks. */
  readonly longestPauseMs?: number;
  /** It has yet to give the orders that the log holds. */
  readonly isResuming: boolean;
}

export function initialContext({ state, opening, planner, timing, ports }: CoordinatorInput): CoordinatorContext {
  const opened = foldEvents(state, opening);
  const mission = state ?? opened;
  const pending = {
    after: state?.head ?? emptyLog,
    events: opening,
    wasPlanned: false,
    isSealed: false,
    mission: opened,
  };
  return {
    planner,
    timing: { ...defaultTiming, ...timing },
    ports,
    mission,
    pending: opening.length > 0 ? pending : undefined,
    commands: [],
    decided: "none",
    roster: editRoster(emptyRoster, mission, mission, (editor) => editor.enrol()).roster,
    startMs: mission.clockMs ?? 0,
    isResuming: true,
  };
}

/** Makes a batch of the events, with the refusals counted since the last one. */
export function propose(
  context: CoordinatorContext,
  events: readonly MissionEvent[],
  planned?: MissionState,
): Partial<CoordinatorContext> {
  if (events.length === 0) return {};
  const { mission, roster } = context;
  const refused = Object.keys(roster.refusals).length > 0 ? roster.refusals : undefined;
  const pending = { after: mission.head, events, refused, wasPlanned: planned !== undefined, isSealed: false };
  return {
    pending: { ...pending, mission: planned ?? foldEvents(mission, events) },
    roster: refused ? { ...roster, refusals: {} } : roster,
  };
}

/** Fuses a horizon's inputs and plans. The inputs and the plan make one batch. */
export function planHorizon(context: CoordinatorContext, inputs: readonly MissionEvent[]): Partial<CoordinatorContext> {
  if (inputs.length === 0 && isCharging(context)) return {};
  const fused = foldEvents(context.mission, inputs);
  const decision = decide(fused, context.planner);
  if (!decision && fused.status === "paused") return { ...propose(context, inputs), decided: "none" };
  if (!decision) return { ...propose(context, inputs, fused), decided: "nothing" };
  return { ...propose(context, [...inputs, decision], foldEvents(fused, [decision])), decided: "plan" };
}

/** The batch with its commit. One that nobody has stamped gets a commit without stamps. */
export function sealed(pending: Pending, commit?: MissionEvent): Pending {
  if (pending.isSealed) return pending;
  const commits = commit
    ? [commit]
    : sealBatch(pending.after, pending.events, { refused: pending.refused }).events.slice(-1);
  return { ...pending, isSealed: true, mission: foldEvents(pending.mission, commits) };
}

export function clockMsAt({ startMs, timing }: CoordinatorContext, tick: number): number {
  return Math.floor(startMs + tick * timing.tickMs);
}

export function isCharging(context: CoordinatorContext): boolean {
  return clockMsAt(context, context.roster.ticks) < (context.chargingUntilMs ?? 0);
}

/** When the batch that has just been stored is a horizon in which robots only charge: the end of that. */
export function endOfCharging(context: CoordinatorContext): number | undefined {
  const [events = [], { battery }] = [context.pending?.events, context.mission.settings];
  const plan = events.at(-1);
  if (battery && plan?.type === "horizon-planned" && isWait(plan))
    return clockMsAt(context, context.roster.ticks) + 1000 * plan.length * battery.stepSeconds;
  // News ends the wait. The operator's commands have no clock, and leave it as it is.
  return events.some(({ type }) => type === "clock-advanced") ? undefined : context.chargingUntilMs;
}

/** For how long the whole fleet has stood still with no plan; negative for what is left of a horizon of charging. */
export function idleMsOf(context: CoordinatorContext): number {
  const { decided, roster, mission, chargingUntilMs = 0 } = context;
  if (!mission.settings.battery || censusOf(mission.robots).following > 0) return 0;
  if (mission.robots.every(({ presence }) => presence === "absent")) return 0;
  const idleMs = clockMsAt(context, roster.ticks) - Math.max(clockMsAt(context, roster.restingSince), chargingUntilMs);
  return decided === "plan" && mission.status === "running" ? Math.min(0, idleMs) : idleMs;
}

export function waitFor(context: CoordinatorContext): CoordinatorContext["wait"] {
  const { mission, roster, timing, wait } = context;
  const { stepsAtLastGain } = mission;
  const sinceMs = clockMsAt(context, roster.waitingSince);
  const firstMs = wait?.stepsAtLastGain === stepsAtLastGain ? wait.firstMs : sinceMs;
  return { ...waitOf(mission, { sinceMs, firstMs }, timing), firstMs, stepsAtLastGain };
}
