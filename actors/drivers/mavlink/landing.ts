import { common } from "node-mavlink";
import type { ControlLoop } from "../vehicle/control-loop.ts";
import type { Autopilot } from "./autopilot.ts";
import type { MavlinkSettings } from "./settings.ts";

export interface Landing {
  readonly link: Autopilot;
  readonly settings: MavlinkSettings;
  readonly loop: ControlLoop;
  readonly report: (text: string) => void;
  /** Whether it has been seen out of guided mode, even for a moment. */
  readonly isTaken: () => boolean;
}

/** Slower than any copter climbs or lands. */
export const slowestMetresPerSecond = 0.25;

/** Lands a copter that is still ours, and stays with any copter until it is disarmed. */
export async function landAndWait(landing: Landing): Promise<void> {
  const { link, settings, loop, report } = landing;
  if (!landing.isTaken() && !(await orderLanding(landing))) return;
  const { status } = link;
  if (!status.isArmed) return;
  // Were our heartbeats to end, the ground-station failsafe would turn a pilot's landing into a return home.
  const isSilent = (): boolean => loop.clock.now() - link.heardAt > settings.connectSeconds;
  const isOver = (): boolean => !status.isArmed || isSilent();
  if (status.mode === "land") {
    report("landing");
    await loop.until(isOver, 15 + settings.altitudeMetres / slowestMetresPerSecond);
  }
  if (!isOver()) report(`it is armed in mode ${status.mode} and gets no orders; heartbeats go on until it is disarmed`);
  await loop.until(isOver, Number.POSITIVE_INFINITY);
  if (status.isArmed) report("it has not been seen to land and disarm; CHECK IT");
}

/** Each order follows a new heartbeat in guided mode. Says whether the copter has left that mode, by whomever. */
async function orderLanding({ link, settings, loop, report, isTaken }: Landing): Promise<boolean> {
  const tryFor = async (seconds: number): Promise<boolean> => {
    const deadline = loop.clock.now() + seconds;
    while (!isTaken() && loop.clock.now() < deadline) {
      const isHeard = await link.nextHeartbeat(loop, deadline - loop.clock.now());
      if (isHeard && !isTaken()) link.tell(common.MavCmd.NAV_LAND, []);
    }
    return isTaken();
  };
  if (await tryFor(settings.lostSeconds + 1)) return true;
  report(`${link.describe()} has not begun to land; unless its failsafe acts, LAND IT BY HAND`);
  return tryFor(settings.connectSeconds);
}
