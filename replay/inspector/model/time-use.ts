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

/** By the last horizon, which is a new object whenever the log has grown. */
const counted = new WeakMap<Horizon, FleetTimeUse>();

/** Where the whole mission's time went. Each robot's activities add up to its duration. */
export function timeUseOf(recording: Recording): FleetTimeUse {
  const use = counted.get(recording.last) ?? count(recording);
  counted.set(recording.last, use);
  return use;
}

function count({ tracks, duration }: Recording): FleetTimeUse {
  const fleet = noTime();
  const waits: Wait[] = [];
  const robots = tracks.legs.map((legs, robot) => {
    const use = noTime();
    const own = new Map<number, Wait & { readonly longestTime: number }>();
    legs.forEach((leg, at) => {
      const until = Math.min(legs[at + 1]?.start ?? duration, duration);
      for (let move = 0; move < leg.made; move++) {
        use[activityOfMove(leg, move)] += Math.max(0, Math.min(leg.pace, until - leg.start - move * leg.pace));
      }
      const [rested, { waitsFor }] = [Math.max(0, until - endOf(leg)), leg];
      use[leg.rest] += rested;
      if (waitsFor === undefined || rested === 0) return;
      const before = own.get(waitsFor);
      const longest = before && before.longestTime >= rested ? before : { longest: leg, longestTime: rested };
      own.set(waitsFor, { ...longest, robot, waitsFor, total: (before?.total ?? 0) + rested });
    });
    for (const activity of activities) fleet[activity] += use[activity];
    waits.push(...own.values());
    return use;
  });
  return { fleet, robots, waits: waits.sort((first, second) => second.total - first.total) };
}

/** The time in the mission, which leaves out that before a robot joined and after it left. */
export function totalOf(use: TimeUse): number {
  return activities.reduce((sum, activity) => sum + (activity === "absent" ? 0 : use[activity]), 0);
}
