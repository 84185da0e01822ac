import { common, type MavLinkData, minimal } from "node-mavlink";
import { type GeoPoint, toDegrees } from "../../src/maps/geodesy.ts";
import { build } from "../drivers/mavlink/codec.ts";
import type { WorldPose } from "../drivers/vehicle/world-pose.ts";
import { Airframe, type Flight } from "./airframe.ts";
import { CopterSensors } from "./copter-sensors.ts";
import { FlightController } from "./flight-controller.ts";
import { type MavlinkLink, MavlinkServer } from "./mavlink-server.ts";
import { type SimulatedVehicle, type Surroundings, stepSeconds } from "./vehicle.ts";

export interface QuadcopterBuild {
  readonly systemId: number;
  readonly link: MavlinkLink;
  /** The place of the world's x = 0, y = 0. */
  readonly origin: GeoPoint;
  readonly sensors: CopterSensors["kind"];
}

const chunkLength = 50;

/** An ArduCopter as MAVLink shows it. It streams only on request. */
export class Quadcopter implements SimulatedVehicle {
  readonly radiusMetres = 0.35;
  readonly server: MavlinkServer;
  readonly airframe: Airframe;
  readonly controller: FlightController;
  readonly sensors: CopterSensors;
  readonly #build: QuadcopterBuild;
  readonly #surroundings: Surroundings;
  /** Its local frame begins where it was switched on. */
  readonly #home: WorldPose;
  /** Steps between messages, by message id. */
  readonly #intervals = new Map<number, number>([[common.LocalPositionNed.MSG_ID, 20]]);
  #announcedMode: number | undefined;
  #longTexts = 0;

  constructor(pose: WorldPose, build: QuadcopterBuild, surroundings: Surroundings) {
    this.#build = build;
    this.#surroundings = surroundings;
    this.#home = pose;
    this.airframe = new Airframe({ ...pose, z: 0 }, surroundings.noise);
    this.controller = new FlightController(this.airframe, build.origin, (text) => this.#warn(text));
    this.sensors = new CopterSensors(build.sensors, this, surroundings);
    this.server = new MavlinkServer(build.systemId, surroundings.lagSeconds);
  }

  get pose(): Flight {
    return this.airframe.pose;
  }

  async listen(): Promise<Record<string, unknown>> {
    return { url: await this.server.listen(this.#build.link), systemId: this.#build.systemId };
  }

  step(count: number): void {
    const { controller, server } = this;
    for (const { message, system } of server.exchange()) this.#receive(message, system);
    controller.step(this.#surroundings.noise);
    const isDue = ({ MSG_ID }: { MSG_ID: number }): boolean => count % (this.#intervals.get(MSG_ID) ?? 0) === 0;
    const timeBootMs = Math.round(count * stepSeconds * 1000);
    if (count % 20 === 0 || controller.mode !== (this.#announcedMode ?? controller.mode)) this.#sendHeartbeat();
    if (count % 600 === 60 && !controller.isArmed && controller.armingProblem) {
      this.#warn(`PreArm: ${controller.armingProblem}`);
    }
    if (isDue(common.GlobalPositionInt)) this.#sendGlobalPosition(timeBootMs);
    if (isDue(common.SysStatus)) this.#sendStatus();
    if (isDue(common.DistanceSensor)) for (const reading of this.sensors.read(timeBootMs)) server.send(reading);
    if (isDue(common.LocalPositionNed)) {
      const { x, y, z } = controller.estimate;
      server.send(build(common.LocalPositionNed, { timeBootMs, x: y - this.#home.y, y: x - this.#home.x, z: -z }));
    }
  }

  close(): Promise<void> {
    return this.server.close();
  }

  #receive(message: MavLinkData, sender: number): void {
    if (message instanceof minimal.Heartbeat && sender === 255) this.controller.groundStationSilentSeconds = 0;
    if (!("targetSystem" in message) || message.targetSystem !== this.#build.systemId) return;
    if (message instanceof common.SetPositionTargetGlobalInt) this.controller.goTo(message);
    if (!(message instanceof common.CommandLong)) return;
    const { command, _param1: id, _param2: microseconds } = message;
    const isInterval = command === common.MavCmd.SET_MESSAGE_INTERVAL;
    if (isInterval) this.#intervals.set(id, Math.max(1, Math.round(microseconds / 1e6 / stepSeconds)));
    const result = isInterval ? common.MavResult.ACCEPTED : this.controller.obey(message);
    this.server.send(build(common.CommandAck, { command, result, targetSystem: sender }));
  }

  #warn(whole: string): void {
    const id = whole.length > chunkLength ? ++this.#longTexts : 0;
    for (let chunkSeq = 0; chunkSeq <= (id === 0 ? 0 : whole.length / chunkLength); chunkSeq++) {
      const text = whole.slice(chunkSeq * chunkLength, (chunkSeq + 1) * chunkLength);
      this.server.send(build(common.StatusText, { severity: common.MavSeverity.CRITICAL, text, id, chunkSeq }));
    }
  }

  #sendHeartbeat(): void {
    const { MavModeFlag, MavState } = minimal;
    const { mode, isArmed, isBatteryLow } = this.controller;
    this.#announcedMode = mode;
    this.server.send(
      build(minimal.Heartbeat, {
        type: minimal.MavType.QUADROTOR,
        autopilot: minimal.MavAutopilot.ARDUPILOTMEGA,
        baseMode: MavModeFlag.CUSTOM_MODE_ENABLED | (isArmed ? MavModeFlag.SAFETY_ARMED : 0),
        customMode: mode,
        systemStatus: isBatteryLow ? MavState.CRITICAL : this.pose.z > 0 ? MavState.ACTIVE : MavState.STANDBY,
        mavlinkVersion: 3,
      }),
    );
  }

  #sendStatus(): void {
    const { PREARM_CHECK, SENSOR_BATTERY, SENSOR_PROXIMITY } = common.MavSysStatusSensor;
    const { isArmed, armingProblem, isBatteryLow, charge } = this.controller;
    const parts = PREARM_CHECK | SENSOR_BATTERY | (this.sensors.kind === "proximity" ? SENSOR_PROXIMITY : 0);
    const failing =
      (armingProblem && !isArmed ? PREARM_CHECK : 0) |
      (isBatteryLow ? SENSOR_BATTERY : 0) |
      (this.sensors.isWorking ? 0 : SENSOR_PROXIMITY);
    this.server.send(
      build(common.SysStatus, {
        onboardControlSensorsPresent: parts,
        onboardControlSensorsEnabled: parts,
        onboardControlSensorsHealth: parts & ~failing,
        batteryRemaining: Math.round(100 * charge),
      }),
    );
  }

  #sendGlobalPosition(timeBootMs: number): void {
    const { noise } = this.#surroundings;
    const { estimate } = this.controller;
    const { latitude, longitude } = toDegrees(this.#build.origin, estimate);
    const compassDegrees = 90 - ((estimate.yaw + noise.normal(0.005)) * 180) / Math.PI;
    this.server.send(
      build(common.GlobalPositionInt, {
        timeBootMs,
        lat: Math.round(latitude * 1e7),
        lon: Math.round(longitude * 1e7),
        relativeAlt: Math.round((estimate.z + noise.normal(0.03)) * 1000),
        hdg: Math.round((compassDegrees + 720) * 100) % 36000,
      }),
    );
  }
}
