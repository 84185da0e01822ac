import type { SnapshotFrom } from "xstate";
import type { coordinatorMachine } from "../machines/coordinator.ts";
import type { Cell } from "../src/grid.ts";
import { type MissionMetrics, metricsOf } from "../src/mission/metrics.ts";
import type { MissionState } from "../src/mission/state.ts";

/** Where a mission stands. `covey status --json` prints this, and a coordinator answers requests with it. */
export interface MissionStatus extends MissionMetrics {
  readonly mission: string;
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
  /** Absent if the status was read from the log, with no coordinator running. */
  readonly waitingFor?: string;
}

export function statusOf(state: MissionState): MissionStatus {
  return {
    ...metricsOf(state),
    mission: state.settings.mission,
    goals: state.view.counts.goal,
    absent: state.robots.filter(({ presence }) => presence === "absent").map(({ id }) => id),
    lost: state.robots.flatMap(({ id, loss }) => (loss ? [{ robot: id, reason: loss.reason }] : [])),
    blocked: state.obstructions.filter(({ active }) => active).map(({ cell }) => cell),
    refused: state.totals.refused,
    reason: state.ending?.reason,
    left: state.ending?.left,
  };
}

type Snapshot = SnapshotFrom<typeof coordinatorMachine>;

/** Also has what is not in the log yet. It lists no cells left, which might not fit in a message. */
export function liveStatusOf(snapshot: Snapshot): MissionStatus {
  const { mission, pending, roster } = snapshot.context;
  const refused = { ...(pending?.mission ?? mission).totals.refused };
  for (const [reason, count] of Object.entries(roster.refusals)) refused[reason] = (refused[reason] ?? 0) + count;
  const status = statusOf(mission);
  const absent = status.absent.filter((id) => !roster.joins.has(id));
  return { ...status, absent, refused, left: undefined, waitingFor: waitingFor(snapshot) };
}

export function waitingFor(snapshot: Snapshot): string {
  const { mission, roster, gathering } = snapshot.context;
  const missing = (): number[] =>
    mission.robots.filter(({ id, presence }) => presence !== "present" && !roster.joins.has(id)).map(({ id }) => id);
  if (snapshot.matches({ waiting: "assembling" })) return `${nameRobots(missing())} to join`;
  if (snapshot.matches({ waiting: "following" })) {
    return `${nameRobots([...gathering.awaited])} to finish horizon ${mission.horizon}`;
  }
  if (snapshot.matches({ waiting: "stopping" })) return `${nameRobots([...gathering.awaited])} to stop`;
  if (snapshot.matches({ waiting: "paused" })) return '"covey resume"';
  if (snapshot.matches({ waiting: "stalled" })) {
    return missing().length > 0 ? `${nameRobots(missing())} to come back` : "blocked cells to clear";
  }
  return mission.ending ? "the robots to sign off" : "the log to store a batch";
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
