import type { Horizon } from "./horizon.ts";
import { type Activity, activities, activityOfMove, endOf, type Leg } from "./legs.ts";
import type { Recording } from "./recording.ts";

/** How long each activity took, in the recording's unit. */
export type TimeUse = Record<Activity, number>;

export interface Wait {
  readonly robot: number;
  readonly waitsFor: number;
  readonly total: number;
  /** The leg of the longest such wait. */
  readonly longest: Leg;
}

export interface FleetTimeUse {
  readonly fleet: TimeUse;
  readonly robots: readonly TimeUse[];
  /** For each pair of robots, the longest total first. Only continuous timing has any. */
  readonly waits: readonly Wait[];
}

const noTime = (): TimeUse => Object.fromEntries(activities.map((activity) => [activity, 0])) as TimeUse;

/** What a robot's first `legs` legs add up to. Waits are by the robot waited for. */
interface Tally {
  legs: number;
  readonly use: TimeUse;
  readonly waits: Map<number, Wait & { readonly longestTime: number }>;
}

/** `result` is as of `last`, which is a new object whenever the log has grown. `settled` is of legs that cannot change. */
const counted = new WeakMap<Recording, { last: Horizon; result: FleetTimeUse; settled: Tally[] }>();

/** Where the whole mission's time went. Each robot's activities add up to its duration. */
export function timeUseOf(recording: Recording): FleetTimeUse {
  const { tracks, duration, last } = recording;
  const before = counted.get(recording);
  if (before?.last === last) return before.result;
  const settled = before?.settled ?? [];
  const tallies = tracks.legs.map((legs, robot) => {
    settled[robot] ??= { legs: 0, use: noTime(), waits: new Map() };
    const kept = settled[robot];
    while (kept.legs + 1 < legs.length && legs[kept.legs].horizon < last.number - 1)
      addLeg(kept, robot, legs, duration);
    const tally = { legs: kept.legs, use: { ...kept.use }, waits: new Map(kept.waits) };
    while (tally.legs < legs.length) addLeg(tally, robot, legs, duration);
    return tally;
  });
  const fleet = noTime();
  for (const { use } of tallies) for (const activity of activities) fleet[activity] += use[activity];
  const waits = tallies
    .flatMap((tally) => [...tally.waits.values()])
    .sort((first, second) => second.total - first.total);
  const result = { fleet, robots: tallies.map(({ use }) => use), waits };
  counted.set(recording, { last, result, settled });
  return result;
}

function addLeg(tally: Tally, robot: number, legs: readonly Leg[], duration: number): void {
  const [leg, { use, waits }] = [legs[tally.legs++], tally];
  const until = Math.min(legs[tally.legs]?.start ?? duration, duration);
  for (let move = 0; move < leg.made; move++) {
    use[activityOfMove(leg, move)] += Math.max(0, Math.min(leg.pace, until - leg.start - move * leg.pace));
  }
  const [rested, { waitsFor }] = [Math.max(0, until - endOf(leg)), leg];
  use[leg.rest] += rested;
  if (waitsFor === undefined || rested === 0) return;
  const before = waits.get(waitsFor);
  const longest = before && before.longestTime >= rested ? before : { longest: leg, longestTime: rested };
  waits.set(waitsFor, { ...longest, robot, waitsFor, total: (before?.total ?? 0) + rested });
}

/** The time in the mission, which leaves out that before a robot joined and after it left. */
export function totalOf(use: TimeUse): number {
  return activities.reduce((sum, activity) => sum + (activity === "absent" ? 0 : use[activity]), 0);
}
