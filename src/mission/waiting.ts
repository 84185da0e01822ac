import type { MissionEvent } from "../log/events.ts";
import { robotsLandedAtDocks } from "./batteries.ts";
import { leavingStepsOf, stepsOfHovering } from "./hovering.ts";
import { nextRecheckMs } from "./knowledge/rechecks.ts";
import { cellsToRetry, retryDelayMs } from "./obstructions.ts";
import type { MissionState, RobotState } from "./state.ts";

/** How long a mission that can get no further waits. */
export interface Patience {
  /** For lost robots to come back. */
  readonly returnTimeoutMs: number;
  /** Before a blocked cell is tried again. It doubles with each attempt that fails, up to eight times as long. */
  readonly retryBlockedMs: number;
  /** For blocked cells to clear, from when they first held up the whole mission. */
  readonly blockedTimeoutMs: number;
}

export const defaultPatience: Patience = { returnTimeoutMs: 30_000, retryBlockedMs: 2000, blockedTimeoutMs: 300_000 };

/** By the mission's clock. */
export interface Standstill {
  /** When the last horizon ended. */
  readonly sinceMs: number;
  /** When the mission first stood still after it last covered anything. */
  readonly firstMs: number;
}

export interface Wait {
  readonly reason: "recheck" | "blocked" | "robots" | "nothing";
  readonly untilMs: number;
}

/** What a mission waits for when nothing could be decided. After "robots" and "nothing" it gives up. */
export function waitOf(state: MissionState, standstill: Standstill, patience: Patience): Wait {
  const wait = waitWithoutHovering(state, standstill, patience);
  const steps = stepsOfHovering(state);
  if (steps === Number.POSITIVE_INFINITY) return wait;
  const spare = steps - leavingStepsOf(state);
  // One that is cut off from the docks may use two of those steps, since it only has to land.
  if (spare < -2) return { reason: "nothing", untilMs: standstill.sinceMs };
  // The wait ends in time for hovering copters to go to their docks.
  const stepMs = stepMsOf(state);
  return { ...wait, untilMs: Math.min(wait.untilMs, standstill.sinceMs + Math.max(1, Math.floor(spare) - 4) * stepMs) };
}

/** For how long a pause can hold a fleet that is at rest. At least a step, so that each wait is counted. */
export function longestPauseMs(state: MissionState): number {
  return Math.max(1, Math.ceil(stepsOfHovering(state) - leavingStepsOf(state))) * stepMsOf(state);
}

export function stepMsOf({ settings }: MissionState): number {
  return 1000 * (settings.battery?.stepSeconds ?? 1);
}

function waitWithoutHovering(state: MissionState, { sinceMs, firstMs }: Standstill, patience: Patience): Wait {
  const recheckMs = nextRecheckMs(state);
  const isRetried = cellsToRetry(state.obstructions).length > 0 && sinceMs < firstMs + patience.blockedTimeoutMs;
  const retryMs = isRetried
    ? Math.min(sinceMs + retryDelayMs(state.obstructions, patience.retryBlockedMs), firstMs + patience.blockedTimeoutMs)
    : Number.POSITIVE_INFINITY;
  if (recheckMs < retryMs) return { reason: "recheck", untilMs: recheckMs };
  if (isRetried) return { reason: "blocked", untilMs: retryMs };
  if (!state.hasGivenUp && robotsLandedAtDocks(state).length > 0)
    return { reason: "robots", untilMs: Number.POSITIVE_INFINITY };
  const isAnyoneAwaited = !state.hasGivenUp && state.robots.some(isMissed);
  return isAnyoneAwaited
    ? { reason: "robots", untilMs: sinceMs + patience.returnTimeoutMs }
    : { reason: "nothing", untilMs: sinceMs };
}

/** A robot that may yet come, or a retired one that may yet be taken out of the way. */
export function isMissed({ presence, dismissal, loss }: RobotState): boolean {
  return presence !== "present" && (!dismissal || Boolean(loss?.cells.length));
}

export function retryEvent({ horizon, obstructions }: MissionState): MissionEvent {
  return { type: "blocks-lifted", horizon: horizon + 1, cells: cellsToRetry(obstructions) };
}

/** The clock as the last of a horizon's inputs, if a rule of the mission reads it and it has something to say. */
export function clockEvents(state: MissionState, clockMs: number, isAwaited = false, idleMs = 0): MissionEvent[] {
  const { recheck, battery } = state.settings;
  const idleSteps = battery ? Math.round(idleMs / stepMsOf(state)) : 0;
  const isDue = recheck && (isAwaited || clockMs - (state.clockMs ?? 0) >= clockGrainMs);
  if (!isDue && idleSteps === 0) return [];
  return [{ type: "clock-advanced", horizon: state.horizon + 1, clockMs, ...(idleSteps !== 0 && { idleSteps }) }];
}

/** A clock event for every arrival would double the log of a large fleet. */
const clockGrainMs = 250;
