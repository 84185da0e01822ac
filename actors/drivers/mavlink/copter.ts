import { common, minimal } from "node-mavlink";
import { toDegrees } from "../../../src/maps/geodesy.ts";
import { DriverFault } from "../driver.ts";
import type { Body, BodyContext, RangeSensor } from "../vehicle/body.ts";
import type { ControlLoop } from "../vehicle/control-loop.ts";
import type { SensorStream } from "../vehicle/sensor-stream.ts";
import { formatMetres, type WorldPose } from "../vehicle/world-pose.ts";
import { Autopilot } from "./autopilot.ts";
import { build, copterModes } from "./codec.ts";
import type { MavlinkSettings } from "./settings.ts";
import { swapCompass, Telemetry } from "./telemetry.ts";

const { MavCmd, MavResult, MavType } = { ...common, ...minimal };
const multirotors = [MavType.QUADROTOR, MavType.HEXAROTOR, MavType.OCTOROTOR, MavType.TRICOPTER, MavType.DODECAROTOR];
/** Position and yaw. With position alone (3576) ArduCopter turns its nose, and so its sensors, as it likes. */
const positionAndYaw = 2552;
const telemetryMicroseconds = 100_000;
/** Slower than any copter climbs or lands. */
const slowestMetresPerSecond = 0.25;

/** An ArduPilot copter in guided mode. */
export class Copter implements Body {
  readonly flies = true;
  readonly pose: SensorStream<WorldPose>;
  readonly sensors: readonly RangeSensor[];
  readonly #settings: MavlinkSettings;
  readonly #context: BodyContext;
  readonly #telemetry: Telemetry;
  #autopilot: Autopilot | undefined;
  /** Once a pilot or a failsafe has taken over, nothing more is sent, not even "land". */
  #control: "none" | "launching" | "flying" | "taken" = "none";
  #setpoint: WorldPose | undefined;
  #isBraking = false;
  #stopRepeating = (): void => {};

  constructor(settings: MavlinkSettings, context: BodyContext) {
    this.#settings = settings;
    this.#context = context;
    this.#telemetry = new Telemetry(settings, context.loop.clock);
    this.pose = this.#telemetry.pose;
    this.sensors = this.#telemetry.sensors;
  }

  readonly advice = {
    stuck: (): string => this.#link.withWarning("a fence or its own obstacle avoidance may hold it"),
    drift: (): string => this.#link.withWarning("the wind may be too strong, or its GPS position has jumped"),
    silent: (): string =>
      this.#link.withWarning("it needs a position, and rangefinders with RNGFNDn_ORIENT 0, 2, 4, 6"),
  };

  get #link(): Autopilot {
    return this.#autopilot as Autopilot;
  }

  async connect(): Promise<void> {
    const { loop, report } = this.#context;
    const link = new Autopilot(this.#settings, loop.clock, (message) => {
      this.#telemetry.take(message);
      const isGuided = link.heartbeat?.customMode === copterModes.guided;
      if (this.#control !== "none" && !isGuided) this.#control = "taken";
    });
    this.#autopilot = link;
    const isHeard = (): boolean => link.heartbeat !== undefined;
    if (!(await loop.until(isHeard, 2))) report(`waiting for a heartbeat from ${link.describe()}`);
    await loop.until(isHeard, this.#settings.connectSeconds);
    if (!link.heartbeat) throw new DriverFault("link", `no heartbeat from ${link.describe()}; is it switched on?`);
    // Mode numbers mean other things on PX4, and on ArduPilot's planes and rovers.
    if (link.heartbeat.autopilot !== minimal.MavAutopilot.ARDUPILOTMEGA || !multirotors.includes(link.heartbeat.type)) {
      throw new DriverFault(
        "link",
        `${link.describe()} is not an ArduPilot multirotor, which is all this driver flies`,
      );
    }
    for (const { MSG_ID, MSG_NAME } of [common.GlobalPositionInt, common.DistanceSensor]) {
      await this.#require(`send ${MSG_NAME}`, MavCmd.SET_MESSAGE_INTERVAL, [MSG_ID, telemetryMicroseconds]);
    }
  }

  async launch(): Promise<void> {
    const { loop, report } = this.#context;
    const { altitudeMetres, metresPerSecond, tuning } = this.#settings;
    const link = this.#link;
    const isGuided = (): boolean => link.heartbeat?.customMode === copterModes.guided;
    const wasFlying = link.isFlying;
    if (wasFlying && !isGuided()) throw new DriverFault("link", "it is in the air in another mode than guided");
    const guided = [minimal.MavModeFlag.CUSTOM_MODE_ENABLED, copterModes.guided];
    await this.#require("enter guided mode", MavCmd.DO_SET_MODE, guided, isGuided);
    this.#control = "launching";
    if (wasFlying) this.#aim(this.pose.value);
    else {
      report(`arming, and taking off to ${formatMetres(altitudeMetres)}`);
      await this.#require("arm", MavCmd.COMPONENT_ARM_DISARM, [1], () => link.isArmed);
      // A setpoint would cut the take-off short, so none is sent until it is over.
      await this.#require("take off", MavCmd.NAV_TAKEOFF, [0, 0, 0, 0, 0, 0, altitudeMetres], () => link.isFlying);
    }
    const isUp = (): boolean => {
      this.check();
      return this.#heightError() <= Math.max(0.3, tuning.toleranceMetres);
    };
    if (!(await loop.until(isUp, tuning.stuckSeconds + altitudeMetres / slowestMetresPerSecond))) {
      const dead = this.deadLink(tuning.lostSeconds);
      const text = `it did not reach ${formatMetres(altitudeMetres)}; check its propellers, load and battery`;
      throw dead ? new DriverFault("link", dead) : new DriverFault("stuck", link.withWarning(text));
    }
    this.#control = "flying";
    this.#aim(this.pose.value);
    this.#stopRepeating = loop.clock.every(0.5, () => this.#sendSetpoint());
    // After the first setpoint, which resets the speed.
    await this.#require("limit its speed", MavCmd.DO_CHANGE_SPEED, [1, metresPerSecond, -1]);
  }

  check(): void {
    const link = this.#link;
    if (this.#control === "taken") {
      const number = link.heartbeat?.customMode;
      const mode = Object.entries(copterModes).find(([, value]) => value === number)?.[0] ?? number;
      throw new DriverFault("link", link.withWarning(`a pilot or a failsafe took over (its mode is now ${mode})`));
    }
    if (this.#control !== "flying") return;
    if (!link.isArmed) throw new DriverFault("stuck", link.withWarning("it has disarmed; it may have crashed"));
    if (this.#heightError() > Math.max(1, this.#settings.tuning.driftMetres)) {
      const text = `it is ${formatMetres(this.#heightError())} off its height; check its battery and barometer`;
      throw new DriverFault("drift", link.withWarning(text));
    }
  }

  deadLink(seconds: number): string | undefined {
    const silentSeconds = this.#context.loop.clock.now() - this.#link.heardAt;
    if (silentSeconds < seconds) return undefined;
    return `nothing has come from ${this.#link.describe()} for ${silentSeconds.toFixed(1)} s; check the radio`;
  }

  steer(goal: WorldPose): void {
    this.#isBraking = false;
    if (goal !== this.#setpoint) this.#aim(goal);
  }

  /** The autopilot holds its last setpoint. */
  rest(): void {}

  brake(): void {
    if (this.#isBraking || !this.#setpoint || !this.pose.value) return;
    this.#isBraking = true;
    this.#aim({ ...this.pose.value, yaw: this.#setpoint.yaw });
  }

  async release(loop: ControlLoop): Promise<void> {
    this.#stopRepeating();
    if (this.#control === "launching" || this.#control === "flying") await this.#land(loop);
    this.#autopilot?.close();
  }

  async #land(loop: ControlLoop): Promise<void> {
    const link = this.#link;
    const { report } = this.#context;
    this.brake();
    this.#control = "none";
    const result = await link.command(loop, MavCmd.NAV_LAND, []);
    if (result !== MavResult.ACCEPTED) {
      report(`${link.describe()} did not confirm the order to land; unless its failsafe acts, LAND IT BY HAND`);
      return;
    }
    if (link.isFlying) report("landing");
    // A heartbeat from before the order may not show yet that it was armed.
    const isDown = (): boolean => link.heartbeat?.customMode !== copterModes.guided && !link.isArmed;
    const seconds = 15 + this.#settings.altitudeMetres / slowestMetresPerSecond;
    if (!(await loop.until(isDown, seconds))) report("it has not been seen to land and disarm; CHECK IT");
  }

  /** Sends a command, and waits until the heartbeat `shows` its effect, which counts for more than a lost answer. */
  async #require(what: string, command: common.MavCmd, parameters: number[], shows?: () => boolean): Promise<void> {
    const { loop } = this.#context;
    this.check();
    const result = await this.#link.command(loop, command, parameters);
    const isAccepted = result === MavResult.ACCEPTED;
    const { lostSeconds, stuckSeconds } = this.#settings;
    if (shows ? await loop.until(shows, lostSeconds + (isAccepted ? stuckSeconds : 0)) : isAccepted) return;
    if (result === undefined) throw new DriverFault("link", `${this.#link.describe()} ignored the order to ${what}`);
    throw new DriverFault("stuck", this.#link.withWarning(`it ${isAccepted ? "failed" : "refused"} to ${what}`));
  }

  #heightError(): number {
    return Math.abs((this.pose.value?.z ?? 0) - this.#settings.altitudeMetres);
  }

  #aim(setpoint: WorldPose | undefined): void {
    this.#setpoint = setpoint;
    this.#sendSetpoint();
  }

  #sendSetpoint(): void {
    if (!this.#setpoint || this.#control === "none" || this.#control === "taken") return;
    const { latitude, longitude } = toDegrees(this.#settings.frame, this.#setpoint);
    this.#link.send(
      build(common.SetPositionTargetGlobalInt, {
        ...this.#link.target,
        coordinateFrame: common.MavFrame.GLOBAL_RELATIVE_ALT_INT,
        typeMask: positionAndYaw as common.PositionTargetTypemask,
        latInt: Math.round(latitude * 1e7),
        lonInt: Math.round(longitude * 1e7),
        alt: this.#settings.altitudeMetres,
        yaw: swapCompass(this.#setpoint.yaw),
      }),
    );
  }
}
