import { messageOf } from "../src/errors.ts";
import { emptyLog, type SealedBatch, sealBatch } from "../src/log/chain.ts";
import type { HorizonPlanned, MissionEnded, MissionEvent } from "../src/log/events.ts";
import { decideHorizon, endMission } from "../src/mission/decide.ts";
import { foldEvents } from "../src/mission/fold.ts";
import { checkPlan } from "../src/mission/plan-check.ts";
import { StallWatch } from "../src/mission/stall-watch.ts";
import type { MissionState } from "../src/mission/state.ts";
import type { Planner } from "../src/planners/planner.ts";
import { Gathering } from "./gathering.ts";
import type { OperatorCommand, Order } from "./protocol.ts";
import { Roster } from "./roster.ts";

/** How the coordinator acts on the world. */
export interface CoordinatorPorts {
  send(order: Order): void;
  /** Answered by `stored`, or by `fenced` if another coordinator has written to the log. */
  store(batch: SealedBatch): void;
  /** Answered by `probed` if the log can be reached, by `fenced`, or not at all. */
  probe(): void;
  /** Milliseconds since 1970, for the stamps on commits alone. */
  nowMs?(): number;
}

export interface CoordinatorTiming {
  /** How often unanswered orders are repeated and silence is counted. */
  readonly tickMs: number;
  /** The silence after which a robot is lost. */
  readonly robotTimeoutMs: number;
  /** How long after the last robot joined the mission starts without the rest. */
  readonly joinTimeoutMs: number;
  /** How long a mission that can go no further waits for lost robots to come back. */
  readonly returnTimeoutMs: number;
  /** The wait before a blocked cell is tried again. It doubles with each attempt that fails. */
  readonly retryBlockedMs: number;
}

export const defaultTiming: CoordinatorTiming = {
  tickMs: 250,
  robotTimeoutMs: 30_000,
  joinTimeoutMs: Number.POSITIVE_INFINITY,
  returnTimeoutMs: 30_000,
  retryBlockedMs: 2000,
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
  readonly command: OperatorCommand;
  readonly reason?: string;
}

/** A batch on its way into the log, and what holds once it is there. */
interface Pending {
  readonly batch: SealedBatch;
  readonly mission: MissionState;
  /** Absent when the batch leaves the horizon under way as it is. */
  readonly gathering?: Gathering;
}

export interface CoordinatorContext {
  readonly planner: Planner;
  readonly timing: CoordinatorTiming;
  readonly ports: CoordinatorPorts;
  /** The fold of what is stored. */
  readonly mission: MissionState;
  readonly pending?: Pending;
  readonly commands: readonly Command[];
  /** The last planning found no goal that a robot can get to. */
  readonly stalled: boolean;
  readonly gathering: Gathering;
  readonly roster: Roster;
  readonly stallWatch: StallWatch;
}

export function initialContext({ state, opening, planner, timing, ports }: CoordinatorInput): CoordinatorContext {
  const batch = sealBatch(state?.head ?? emptyLog, opening, { at: wholeMs(ports) });
  const pending = opening.length > 0 ? { batch, mission: foldEvents(state, batch.events) } : undefined;
  const mission = state ?? foldEvents(undefined, opening);
  return {
    planner,
    timing: { ...defaultTiming, ...timing },
    ports,
    mission,
    pending,
    commands: [],
    stalled: false,
    gathering: new Gathering(mission),
    roster: new Roster(mission.settings.robots, (order) => ports.send(order)),
    stallWatch: new StallWatch(),
  };
}

/** A batch of events that leave the robots' paths as they are. */
export function propose(context: CoordinatorContext, events: readonly MissionEvent[]): Pending {
  return seal(context, events, foldEvents(context.mission, events));
}

/** Fuses a horizon's inputs and, unless the mission is paused, plans. The inputs and the plan make one batch. */
export function planHorizon(context: CoordinatorContext, inputs: readonly MissionEvent[]): Partial<CoordinatorContext> {
  const startedMs = context.ports.nowMs?.();
  const fused = foldEvents(context.mission, inputs);
  const outcome = (decision: MissionEvent | undefined, endedMs?: number): Partial<CoordinatorContext> => {
    const events = decision ? [...inputs, decision] : inputs;
    const mission = decision ? foldEvents(fused, [decision]) : fused;
    const gathering = new Gathering(mission);
    const planningMs = endedMs === undefined ? undefined : Number((endedMs - (startedMs as number)).toFixed(3));
    const pending = events.length > 0 ? { ...seal(context, events, mission, planningMs), gathering } : undefined;
    return { pending, stalled: decision === undefined && fused.status === "running" };
  };
  if (fused.status === "paused") return outcome(undefined);
  try {
    const decision = decide(context, fused);
    return outcome(decision, context.ports.nowMs?.());
  } catch (error) {
    // A planner that throws, or whose plan is unsafe, must not move a robot.
    return outcome(endMission(fused, "aborted", `the planner "${context.planner.name}" failed: ${messageOf(error)}`));
  }
}

function decide(context: CoordinatorContext, state: MissionState): HorizonPlanned | MissionEnded | undefined {
  const stall = context.stallWatch.check(state);
  const decision = stall ? endMission(state, "partial", stall) : decideHorizon(state, context.planner);
  if (decision?.type === "horizon-planned") checkPlan(state, decision);
  return decision;
}

function seal(
  context: CoordinatorContext,
  events: readonly MissionEvent[],
  after: MissionState,
  planningMs?: number,
): Pending {
  const stamps = { at: wholeMs(context.ports), planningMs, refused: context.roster.takeRefusals() };
  const batch = sealBatch(context.mission.head, events, stamps);
  return { batch, mission: foldEvents(after, batch.events.slice(-1)) };
}

function wholeMs(ports: CoordinatorPorts): number | undefined {
  return ports.nowMs && Math.round(ports.nowMs());
}
