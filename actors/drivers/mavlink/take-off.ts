import { common, minimal } from "node-mavlink";
import { DriverFault } from "../driver.ts";
import type { BodyContext } from "../vehicle/body.ts";
import { formatMetres } from "../vehicle/world-pose.ts";
import type { Autopilot } from "./autopilot.ts";
import { copterModes } from "./codec.ts";
import type { MavlinkSettings } from "./settings.ts";

const { MavCmd, MavResult } = common;

export interface Launch extends BodyContext {
  readonly link: Autopilot;
  readonly settings: MavlinkSettings;
  /** Throws if the copter is no longer ours to command. */
  readonly check: () => void;
}

interface Order {
  readonly what: string;
  readonly command: common.MavCmd;
  readonly parameters: number[];
  /** Its effect in the heartbeat, which counts for more than a lost answer. */
  readonly shows?: () => boolean;
}

/** Repeats an order until it is answered, each time only after a new heartbeat has shown the mode. */
async function attempt({ link, settings, loop, check }: Launch, order: Order): Promise<DriverFault | undefined> {
  const { what, command, parameters, shows } = order;
  let result: common.MavResult | undefined;
  for (let sent = 0; result === undefined && sent < 5 && !shows?.(); sent++) {
    if (sent > 0 && !(await link.nextHeartbeat(loop, settings.lostSeconds + 1))) break;
    check();
    result = await link.ask(loop, command, parameters);
  }
  const isAccepted = result === MavResult.ACCEPTED;
  const seconds = settings.lostSeconds + (isAccepted ? settings.stuckSeconds : 0);
  if (shows ? await loop.until(shows, seconds) : isAccepted) return undefined;
  if (result === undefined) throw new DriverFault("link", `${link.describe()} ignored the order to ${what}`);
  return new DriverFault("stuck", link.warnings.explain(`it ${isAccepted ? "failed" : "refused"} to ${what}`));
}

export async function requireOrder(launch: Launch, order: Order): Promise<void> {
  const refusal = await attempt(launch, order);
  if (refusal) throw refusal;
}

export function enterGuidedMode(launch: Launch): Promise<void> {
  const { status } = launch.link;
  const check = (): void => {
    if (status.isArmed) throw new DriverFault("link", "it is armed or in the air in another mode than guided");
  };
  const parameters = [minimal.MavModeFlag.CUSTOM_MODE_ENABLED, copterModes.guided];
  const order = { what: "enter guided mode", command: MavCmd.DO_SET_MODE, parameters, shows: () => status.isGuided };
  return requireOrder({ ...launch, check }, order);
}

/** Positions come long before the estimator is ready, so a refusal is tried again, and `requireFit` with it. */
export async function armAndTakeOff(launch: Launch, requireFit: () => Promise<unknown>): Promise<void> {
  const { link, settings, loop, report, check } = launch;
  const { status } = link;
  const deadline = loop.clock.now() + settings.preArmSeconds;
  const isReady = (): boolean => {
    check();
    return status.isReadyToArm;
  };
  if (!(await loop.until(isReady, 2))) report("waiting for its pre-arm checks to pass; it then arms, so STAY CLEAR");
  const arm = { what: "arm", command: MavCmd.COMPONENT_ARM_DISARM, parameters: [1], shows: () => status.isArmed };
  for (let tries = 0; ; tries++) {
    if (!(await loop.until(isReady, deadline - loop.clock.now()))) {
      throw new DriverFault(
        "stuck",
        link.warnings.explain(`its pre-arm checks fail after ${settings.preArmSeconds} s`),
      );
    }
    await requireFit();
    if (tries === 0) report(`arming, and taking off to ${formatMetres(settings.altitudeMetres)}`);
    const refusal = await attempt(launch, arm);
    if (!refusal) break;
    if (loop.clock.now() >= deadline) throw refusal;
    if (tries === 0) report(`${refusal.message}; it is asked again and again, so STAY CLEAR`);
  }
  link.warnings.forget();
  const parameters = [0, 0, 0, 0, 0, 0, settings.altitudeMetres];
  await requireOrder(launch, {
    what: "take off",
    command: MavCmd.NAV_TAKEOFF,
    parameters,
    shows: () => status.isFlying,
  });
}

/** Returns a test, to be made at every beat, of whether a climb is over. */
export function levelOffTest({ loop }: Launch, heightOf: () => number | undefined): () => boolean {
  let mark = { height: 0, at: loop.clock.now() };
  return () => {
    const height = heightOf();
    if (height === undefined || Math.abs(height - mark.height) > 0.2) {
      mark = { height: height ?? mark.height, at: loop.clock.now() };
    }
    return mark.height > 0.3 && loop.clock.now() - mark.at > 2;
  };
}
