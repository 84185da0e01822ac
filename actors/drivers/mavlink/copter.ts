import { common } from "node-mavlink";
import { DriverFault } from "../driver.ts";
import type { Body, BodyContext, Finding, RangeSensor } from "../vehicle/body.ts";
import type { ControlLoop } from "../vehicle/control-loop.ts";
import type { SensorStream } from "../vehicle/sensor-stream.ts";
import { standstillTest } from "../vehicle/standstill.ts";
import { distanceBetween, formatMetres, type WorldPose } from "../vehicle/world-pose.ts";
import { Autopilot } from "./autopilot.ts";
import { Guidance } from "./guidance.ts";
import { landAndWait, slowestMetresPerSecond } from "./landing.ts";
import type { MavlinkSettings } from "./settings.ts";
import { armAndTakeOff, enterGuidedMode, type Launch, levelOffTest, requireOrder } from "./take-off.ts";
import { Telemetry } from "./telemetry.ts";

const telemetryMicroseconds = 100_000;

/** An ArduPilot copter in guided mode. */
export class Copter implements Body {
  readonly flies = true;
  readonly pose: SensorStream<WorldPose>;
  readonly sensors: readonly RangeSensor[];
  readonly #settings: MavlinkSettings;
  readonly #context: BodyContext;
  readonly #telemetry: Telemetry;
  #autopilot: Autopilot | undefined;
  #guidance: Guidance | undefined;
  /** Once a pilot or a failsafe has taken over, nothing more is sent, not even "land". */
  #control: "none" | "launching" | "flying" | "taken" = "none";
  #isBraking = false;

  constructor(settings: MavlinkSettings, context: BodyContext) {
    this.#settings = settings;
    this.#context = context;
    this.#telemetry = new Telemetry(settings, context.loop.clock);
    this.pose = this.#telemetry.pose;
    this.sensors = this.#telemetry.sensors;
  }

  readonly advice = {
    stuck: (): string => this.#explain("ArduPilot drops a target outside its fence without a word"),
    drift: (): string => this.#explain("the wind may be too strong, or its GPS position has jumped"),
    silent: (): string =>
      this.#explain(
        "it needs a position, and rangefinders with RNGFNDn_ORIENT 0, 2, 4, 6; else set sensors to proximity or none",
      ),
  };

  get address(): string {
    return this.#link.describe();
  }

  get charge(): number | undefined {
    return this.#autopilot?.status.charge;
  }

  get #link(): Autopilot {
    return this.#autopilot as Autopilot;
  }

  get #launch(): Launch {
    return { ...this.#context, link: this.#link, settings: this.#settings, check: () => this.check() };
  }

  async connect(): Promise<void> {
    const { loop, report } = this.#context;
    const link = new Autopilot(this.#settings, this.#context, (message) => {
      this.#telemetry.take(message);
      if (message instanceof common.SysStatus) {
        this.#telemetry.takeProximityHealth(link.status.isHealthy(common.MavSysStatusSensor.SENSOR_PROXIMITY));
      }
      if (this.#control === "none" || link.status.isGuided) return;
      this.#control = "taken";
      this.#guidance?.end();
    });
    this.#autopilot = link;
    this.#guidance = new Guidance(link, this.#settings, loop.clock);
    const isHeard = (): boolean => link.status.heartbeat !== undefined;
    if (!(await loop.until(isHeard, 2))) report(`waiting for a heartbeat from ${link.describe()}`);
    if (!(await loop.until(isHeard, this.#settings.connectSeconds))) {
      throw new DriverFault("link", `no heartbeat from ${link.describe()}; is it switched on?`);
    }
    if (!link.status.isArduCopter) {
      throw new DriverFault(
        "link",
        `${link.describe()} is not an ArduPilot multirotor, which is all this driver flies`,
      );
    }
    const distances = this.sensors.length > 0 ? [common.DistanceSensor] : [];
    for (const { MSG_ID, MSG_NAME } of [common.GlobalPositionInt, common.SysStatus, ...distances]) {
      const order = { command: common.MavCmd.SET_MESSAGE_INTERVAL, parameters: [MSG_ID, telemetryMicroseconds] };
      await requireOrder(this.#launch, { what: `send ${MSG_NAME}`, ...order });
    }
  }

  findings(): Finding[] {
    const { status } = this.#link;
    const isOurs = !status.isArmed || status.isGuided;
    const mode = `${status.mode}, ${status.isArmed ? "armed" : "disarmed"}${isOurs ? "" : "; it must be disarmed or in guided mode"}`;
    const blind: Finding = { item: "sensor", verdict: "warning", text: "none, so it needs a prior and avoids nothing" };
    return [
      { item: "mode", verdict: isOurs ? "ok" : "failed", text: mode },
      status.isReadyToArm
        ? { item: "pre-arm", verdict: "ok", text: "no check fails" }
        : { item: "pre-arm", verdict: "failed", text: this.#explain("it is not ready to arm") },
      ...(this.sensors.length === 0 ? [blind] : []),
      ...this.#doubtfulReadings().map((text): Finding => ({ item: "readings", verdict: "warning", text })),
    ];
  }

  async launch(requireFit: () => Promise<unknown>): Promise<void> {
    const { altitudeMetres, tuning } = this.#settings;
    const isUp = (): boolean => this.#heightError() <= Math.max(0.3, tuning.toleranceMetres);
    await enterGuidedMode(this.#launch);
    this.#control = "launching";
    if (!this.#link.status.isFlying) {
      for (const doubt of this.#doubtfulReadings()) this.#context.report(doubt);
      await armAndTakeOff(this.#launch, requireFit);
      // A setpoint would cut the take-off short. With a downward rangefinder, that ends at a height above the terrain.
      const isLevel = levelOffTest(this.#launch, () => this.pose.within(tuning.staleSeconds)?.z);
      await this.#climbUntil(() => isLevel() || isUp(), altitudeMetres);
    }
    this.#guidance?.aim(this.pose.value as WorldPose);
    await this.#climbUntil(isUp, this.#heightError());
    this.#control = "flying";
  }

  check(): void {
    const { status } = this.#link;
    if (this.#control === "taken") {
      throw new DriverFault("link", this.#explain(`a pilot or a failsafe took over (its mode is now ${status.mode})`));
    }
    if (this.#control !== "none" && status.isArmed && status.isInFailsafe) {
      const isBattery = status.isHealthy(common.MavSysStatusSensor.SENSOR_BATTERY) === false;
      throw new DriverFault(
        "stuck",
        this.#explain(isBattery ? "its battery is low or critical" : "it is in a failsafe"),
      );
    }
    if (this.#control !== "flying") return;
    if (!status.isArmed) throw new DriverFault("stuck", this.#explain("it has disarmed; it may have crashed"));
    if (this.#heightError() > Math.max(1, this.#settings.tuning.driftMetres)) {
      const text = `it is ${formatMetres(this.#heightError())} off its height; check its battery and barometer`;
      throw new DriverFault("drift", this.#explain(text));
    }
  }

  deadLink(seconds: number): string | undefined {
    const silentSeconds = this.#context.loop.clock.now() - this.#link.heardAt;
    if (silentSeconds < seconds) return undefined;
    return `nothing has come from ${this.#link.describe()} for ${silentSeconds.toFixed(1)} s; check the radio`;
  }

  steer(goal: WorldPose): void {
    this.#isBraking = false;
    const setpoint = this.#guidance?.setpoint;
    if (!setpoint || distanceBetween(goal, setpoint) > 0 || goal.yaw !== setpoint.yaw) this.#guidance?.aim(goal);
  }

  /** The autopilot holds its last setpoint. */
  rest(): void {}

  brake(): void {
    const setpoint = this.#guidance?.setpoint;
    if (this.#isBraking || !setpoint || !this.pose.value) return;
    this.#isBraking = true;
    this.#guidance?.aim({ ...this.pose.value, yaw: setpoint.yaw });
  }

  async halt(loop: ControlLoop): Promise<boolean> {
    if (this.#control !== "flying") return false;
    const { tuning } = this.#settings;
    this.brake();
    const isStill = standstillTest(this.pose, tuning, loop.clock.now());
    // One that could not keep its height or its place has no time to spare.
    const isOver = (): boolean => this.#control !== "flying" || this.#heightError() > 1;
    return (await loop.until(() => isOver() || isStill(), tuning.lostSeconds + 1)) && !isOver();
  }

  async release(loop: ControlLoop): Promise<void> {
    if (this.#control !== "none") {
      const { report } = this.#context;
      const isTaken = (): boolean => this.#control === "taken";
      await landAndWait({ link: this.#link, settings: this.#settings, loop, report, isTaken });
    }
    this.#guidance?.end();
    this.#autopilot?.close();
  }

  async #climbUntil(isDone: () => boolean, metres: number): Promise<void> {
    const { altitudeMetres, tuning } = this.#settings;
    const isOver = (): boolean => {
      this.check();
      return isDone();
    };
    if (await this.#context.loop.until(isOver, tuning.stuckSeconds + metres / slowestMetresPerSecond)) return;
    const dead = this.deadLink(tuning.lostSeconds);
    const text = `it did not reach ${formatMetres(altitudeMetres)}; check its propellers, load and battery`;
    throw dead ? new DriverFault("link", dead) : new DriverFault("stuck", this.#explain(text));
  }

  #doubtfulReadings(): string[] {
    if (this.#settings.nullIsClear) return [];
    return this.sensors.flatMap(({ stream: { name, value } }) =>
      value && (value.ranges[0] ?? 0) > value.maximum
        ? `${name} reads past its maximum, which counts as clear, though a weak echo reads so too; try it on the site's obstacles, then set nullIsClear: true`
        : [],
    );
  }

  #heightError(): number {
    return Math.abs((this.pose.value?.z ?? 0) - this.#settings.altitudeMetres);
  }

  #explain(text: string): string {
    return this.#link.warnings.explain(text);
  }
}
