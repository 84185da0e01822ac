import type { BatteryStatus } from "../../../src/mission/batteries.ts";
import type { MissionState } from "../../../src/mission/state.ts";
import { batteriesAfter } from "./charge.ts";
import type { Horizon, Position } from "./horizon.ts";
import { type Leg, progressOf } from "./legs.ts";
import type { Recording } from "./recording.ts";

/** A recording at one point of its timeline. */
export interface Instant {
  readonly recording: Recording;
  readonly horizon: Horizon;
  /** With the horizon's views in, and with its plan taken. */
  readonly gathered: MissionState;
  readonly planned: MissionState;
  /** Since the first plan, with a fraction. */
  readonly time: number;
}

export function instantAt(recording: Recording, position: Position): Instant {
  const horizon = recording.horizon(position.horizon);
  const [gathered, planned] = [recording.gathered(horizon), recording.planned(horizon)];
  return { recording, horizon, gathered, planned, time: recording.timeOf(position) };
}

/** What a robot is at. Reports that came after the horizon was planned count, though they belong to the next. */
export function legOf({ recording, horizon, time }: Instant, robot: number): Leg {
  return recording.tracks.legAt(robot, time, time > horizon.start ? Infinity : horizon.number);
}

/** The cells that robots have reported as covered, and those that they have entered since on their paths. */
export function coveredAt({ recording, horizon, planned, time }: Instant): number {
  return planned.robots.reduce((covered, { id, following }) => {
    if (following === "") return covered;
    const leg = recording.tracks.legAt(id, horizon.start, horizon.number);
    return covered + leg.covers.slice(0, Math.floor(progressOf(leg, time))).replaceAll("0", "").length;
  }, horizon.covered);
}

/** In lockstep a robot that stands uses or gains charge with each step; in continuous timing, with each plan. */
export function batteriesAt(instant: Instant): BatteryStatus[] {
  const { recording, horizon, planned, time } = instant;
  const share = (time - horizon.start) / (recording.durationOf(horizon) || 1);
  return batteriesAfter(instant, (robot) => {
    if (!recording.settings.timing) return Math.floor(share * (horizon.plan?.length ?? 0) + 1e-6);
    const leg = recording.tracks.legAt(robot, horizon.start, horizon.number);
    return planned.robots[robot].following ? Math.floor(progressOf(leg, time)) : 0;
  });
}
