import { common, type MavLinkData, minimal } from "node-mavlink";
import { copterModes } from "./codec.ts";

const { MavType, MavState } = minimal;
/** The last is a decarotor, which node-mavlink has no name for. */
const multirotors = [
  MavType.QUADROTOR,
  MavType.HEXAROTOR,
  MavType.OCTOROTOR,
  MavType.TRICOPTER,
  MavType.DODECAROTOR,
  35,
];

/** What an autopilot last said of itself, in HEARTBEAT and SYS_STATUS. */
export class AutopilotStatus {
  heartbeat: minimal.Heartbeat | undefined;
  system: common.SysStatus | undefined;

  take(message: MavLinkData): void {
    if (message instanceof minimal.Heartbeat) this.heartbeat = message;
    if (message instanceof common.SysStatus) this.system = message;
  }

  /** Mode numbers mean other things on PX4, and on ArduPilot's planes and rovers. */
  get isArduCopter(): boolean {
    return (
      this.heartbeat?.autopilot === minimal.MavAutopilot.ARDUPILOTMEGA && multirotors.includes(this.heartbeat.type)
    );
  }

  get mode(): string {
    const number = this.heartbeat?.customMode;
    return Object.entries(copterModes).find(([, value]) => value === number)?.[0] ?? String(number);
  }

  get isGuided(): boolean {
    return this.heartbeat?.customMode === copterModes.guided;
  }

  get isArmed(): boolean {
    return ((this.heartbeat?.baseMode ?? 0) & minimal.MavModeFlag.SAFETY_ARMED) !== 0;
  }

  /** ArduCopter reports "standby" for as long as it is on the ground. */
  get isFlying(): boolean {
    return this.isArmed && this.heartbeat?.systemStatus !== MavState.STANDBY;
  }

  /** A failsafe whose action is none, as the battery's is by default, shows only in this. */
  get isInFailsafe(): boolean {
    return this.heartbeat?.systemStatus === MavState.CRITICAL || this.heartbeat?.systemStatus === MavState.EMERGENCY;
  }

  /** With its checks switched off, the autopilot gives no verdict, and only an attempt tells. */
  get isReadyToArm(): boolean {
    const passes = this.isHealthy(common.MavSysStatusSensor.PREARM_CHECK) !== false;
    return this.system !== undefined && passes && !this.isInFailsafe;
  }

  /** From 0 to 1, if it measures that. */
  get charge(): number | undefined {
    const percent = this.system?.batteryRemaining ?? -1;
    return percent < 0 ? undefined : Math.min(1, percent / 100);
  }

  /** Undefined for a part that it does not have or use. */
  isHealthy(part: common.MavSysStatusSensor): boolean | undefined {
    if (!this.system || (this.system.onboardControlSensorsEnabled & part) === 0) return undefined;
    return (this.system.onboardControlSensorsHealth & part) !== 0;
  }
}
