import type { SnapshotFrom } from "xstate";
import type { coordinatorMachine } from "../machines/coordinator.ts";
import { idleMsOf } from "../machines/coordinator-context.ts";
import { awaitedCount, isAwaited } from "../machines/roster.ts";
import { type Cell, formatCell } from "../src/grid.ts";
import { type BatteryStatus, batteryStatusOf } from "../src/mission/batteries.ts";
import { foldEvents } from "../src/mission/fold.ts";
import { type PriorDifferences, priorDifferencesOf, shutOffCount } from "../src/mission/knowledge/findings.ts";
import { type MissionMetrics, metricsOf } from "../src/mission/metrics.ts";
import { cellsToRetry } from "../src/mission/obstructions.ts";
import type { MissionState, RobotState } from "../src/mission/state.ts";
import { clockEvents, isMissed } from "../src/mission/waiting.ts";

/** Where a mission stands. `covey status --json` prints this, and a coordinator answers requests with it. */
export interface MissionStatus extends MissionMetrics {
  readonly mission: string;
  /** Absent in lockstep. */
  readonly timing?: "continuous";
  /** Cells that are known to be free and are not covered yet. */
  readonly goals: number;
  readonly absent: readonly number[];
  readonly lost: readonly { readonly robot: number; readonly reason: string }[];
  readonly blocked: readonly Cell[];
  /** Messages refused, by reason. */
  readonly refused: Readonly<Record<string, number>>;
  /** Once it has ended: why it is not complete, and the goals that it left. */
  readonly reason?: string;
  readonly left?: readonly Cell[];
  /** Robots that an operator has retired, or declared gone. */
  readonly dismissed?: readonly number[];
  /** Robots that have no sensors, and took the prior's word. */
  readonly unsensing?: readonly number[];
  /** With a prior. A running coordinator leaves these lists out, as they might not fit in a message. */
  readonly priorDifferences?: PriorDifferences;
  /** Free cells of the prior that a complete mission could not get to, as behind a closed door. */
  readonly shutOff?: number;
  readonly zoneLeftOutSquareMetres?: number;
  readonly batteries?: readonly BatteryStatus[];
  /** Absent if the status was read from the log, with no coordinator running. */
  readonly waitingFor?: string;
}

export function statusOf(state: MissionState): MissionStatus {
  return { ...briefStatusOf(state), left: state.ending?.left, priorDifferences: priorDifferencesOf(state) };
}

function briefStatusOf(state: MissionState): MissionStatus {
  const idsWhere = (holds: (robot: RobotState) => unknown): number[] | undefined =>
    state.robots.some(holds) ? state.robots.filter(holds).map(({ id }) => id) : undefined;
  return {
    ...metricsOf(state),
    mission: state.settings.mission,
    timing: state.settings.timing,
    goals: state.status === "complete" ? 0 : state.view.counts.goal,
    absent: state.robots.filter(({ presence }) => presence === "absent").map(({ id }) => id),
    lost: state.robots.flatMap(({ id, loss }) => (loss ? [{ robot: id, reason: loss.reason }] : [])),
    blocked: state.obstructions.filter(({ active }) => active).map(({ cell }) => cell),
    refused: state.totals.refused,
    reason: state.ending?.reason,
    dismissed: idsWhere(({ dismissal }) => dismissal),
    unsensing: idsWhere(({ senses }) => senses === false),
    shutOff: shutOffCount(state) || undefined,
    batteries: batteryStatusOf(state),
    zoneLeftOutSquareMetres: state.settings.zoneLeftOutSquareMetres,
  };
}

type Snapshot = SnapshotFrom<typeof coordinatorMachine>;

/** Also has what is not in the log yet. It lists no cells left, which might not fit in a message. */
export function liveStatusOf(snapshot: Snapshot): MissionStatus {
  const { mission, pending, roster } = snapshot.context;
  const refused = { ...(pending?.mission ?? mission).totals.refused };
  for (const [reason, count] of Object.entries(roster.refusals)) refused[reason] = (refused[reason] ?? 0) + count;
  const status = briefStatusOf(mission);
  const absent = status.absent.filter((id) => !roster.members[id].join);
  // The log gets the time of a pause or a wait only when that is over.
  const idling = mission.ending ? [] : clockEvents(mission, mission.clockMs ?? 0, false, idleMsOf(snapshot.context));
  const batteries = idling.length > 0 ? batteryStatusOf(foldEvents(mission, idling)) : status.batteries;
  return { ...status, absent, refused, batteries, waitingFor: waitingFor(snapshot) };
}

export function waitingFor(snapshot: Snapshot): string {
  const { mission, roster, wait, timing } = snapshot.context;
  const named = (holds: (robot: RobotState) => boolean): string =>
    nameRobots(mission.robots.filter(holds).map(({ id }) => id));
  const missing = (): string =>
    named(({ id, presence, dismissal }) => presence !== "present" && !dismissal && !roster.members[id].join);
  const awaited = (): string => named(({ id }) => isAwaited(roster.members[id]));
  if (snapshot.matches({ waiting: "assembling" }))
    return mission.robots.every(({ dismissal }) => dismissal) ? '"covey admit"' : `${missing()} to join`;
  if (mission.isDockingInPause && awaitedCount(roster) > 0)
    return "the copters to get to their docks, for their charge is low";
  if (snapshot.matches({ waiting: "following" })) return `${awaited()} to finish horizon ${mission.horizon}`;
  if (snapshot.matches({ waiting: "stopping" })) {
    const mayDock = mission.status === "paused" && mission.settings.battery && mission.settings.model === "quadcopter";
    return `${awaited()} to stop${mayDock ? "; copters fly to their docks when they run low" : ""}`;
  }
  if (snapshot.matches({ waiting: "dispatching" })) return `${awaited()} to arrive`;
  if (snapshot.matches({ waiting: "gathering" })) return "more arrivals";
  if (snapshot.matches({ waiting: "charging" })) return "robots to charge";
  if (snapshot.matches({ waiting: "paused" })) {
    const leftMs = (snapshot.context.longestPauseMs ?? Number.POSITIVE_INFINITY) - idleMsOf(snapshot.context);
    if (snapshot.context.decided === "plan" || !Number.isFinite(leftMs)) return '"covey resume"';
    // In tens, since a coordinator prints each change.
    const seconds = 10 * Math.max(0, Math.floor(leftMs / 10_000));
    return `"covey resume"; without it, the copters fly to their docks in ${seconds} to ${seconds + 10} s`;
  }
  if (!snapshot.matches({ waiting: "stalled" }))
    return mission.ending ? "the robots to sign off" : "the log to store a batch";
  if (wait?.reason === "recheck")
    return `a second look at obstacles that may be people, ${mission.settings.recheck?.afterSeconds} s after the first`;
  if (wait?.reason !== "blocked") {
    const isRetired = mission.robots.filter(isMissed).every(({ dismissal }) => dismissal);
    return isRetired ? `${named(isMissed)} to be taken away, and "covey gone"` : `${missing()} to come back`;
  }
  const cells = cellsToRetry(mission.obstructions);
  const listed = cells.slice(0, 3).map(formatCell).join(", ") + (cells.length > 3 ? ", …" : "");
  return `blocked cells to clear: ${listed}, for up to ${timing.blockedTimeoutMs / 1000} s`;
}

/** Such as "robots 0-3, 7". */
export function nameRobots(ids: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const id of ids.toSorted((first, second) => first - second)) {
    const last = runs.at(-1);
    if (last?.[1] === id - 1) last[1] = id;
    else runs.push([id, id]);
  }
  const listed = runs.slice(0, 8).map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
  return `${ids.length === 1 ? "robot" : "robots"} ${listed.join(", ")}${runs.length > 8 ? `, … (${ids.length} in all)` : ""}`;
}
