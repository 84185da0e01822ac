import { common, type MavLinkData, minimal } from "node-mavlink";
import { fromDegrees, type GeoPoint, toDegrees } from "../../src/maps/geodesy.ts";
import { build, copterModes } from "../drivers/mavlink/codec.ts";
import type { WorldPose } from "../drivers/vehicle/world-pose.ts";
import { Airframe, type Flight } from "./airframe.ts";
import { type MavlinkLink, MavlinkServer } from "./mavlink-server.ts";
import { type SimulatedVehicle, type Surroundings, stepSeconds } from "./vehicle.ts";

const rangefinder = { minimumCentimetres: 20, maximumCentimetres: 2000 };
const ignoresPosition = 0b111;
const ignoresYaw = 1 << 10;
const { MavCmd, MavResult } = common;

export interface QuadcopterBuild {
  readonly systemId: number;
  readonly link: MavlinkLink;
  /** The place of the world's x = 0, y = 0. */
  readonly origin: GeoPoint;
}

/** As much of ArduCopter as guided flight needs, with its habits: it streams only on request, and arms only if fit. */
export class Quadcopter implements SimulatedVehicle {
  readonly radiusMetres = 0.35;
  readonly server: MavlinkServer;
  readonly airframe: Airframe;
  mode: number = copterModes.stabilize;
  isArmed = false;
  /** A pre-arm check that fails, in the autopilot's words. */
  preArmFailure: string | undefined;
  readonly #build: QuadcopterBuild;
  readonly #surroundings: Surroundings;
  /** Its local frame begins where it was switched on. */
  readonly #home: WorldPose;
  /** Steps between messages, by message id. */
  readonly #intervals = new Map<number, number>([[common.LocalPositionNed.MSG_ID, 20]]);
  #target: Flight;
  #gpsError = { x: 0, y: 0 };

  constructor(pose: WorldPose, build: QuadcopterBuild, surroundings: Surroundings) {
    this.#build = build;
    this.#surroundings = surroundings;
    this.#home = pose;
    this.#target = { ...pose, z: 0 };
    this.airframe = new Airframe(this.#target, surroundings.noise);
    this.server = new MavlinkServer(build.systemId, surroundings.lagSeconds);
  }

  get pose(): Flight {
    return this.airframe.pose;
  }

  async listen(): Promise<Record<string, unknown>> {
    return { url: await this.server.listen(this.#build.link), systemId: this.#build.systemId };
  }

  step(count: number): void {
    for (const message of this.server.exchange()) this.#receive(message);
    for (const axis of ["x", "y"] as const) {
      this.#gpsError[axis] = 0.995 * this.#gpsError[axis] + this.#surroundings.noise.normal(0.008);
    }
    if (this.isArmed) {
      // It steers by where it believes it is.
      const [x, y] = [this.#target.x - this.#gpsError.x, this.#target.y - this.#gpsError.y];
      this.airframe.fly({ ...this.#target, x, y });
      if (this.mode === copterModes.land && this.pose.z === 0) this.isArmed = false;
    }
    const isDue = ({ MSG_ID }: { MSG_ID: number }): boolean => count % (this.#intervals.get(MSG_ID) ?? 0) === 0;
    const timeBootMs = Math.round(count * stepSeconds * 1000);
    if (count % 20 === 0) this.#sendHeartbeat();
    if (isDue(common.GlobalPositionInt)) this.#sendGlobalPosition(timeBootMs);
    if (isDue(common.DistanceSensor)) this.#sendDistances(timeBootMs);
    if (isDue(common.LocalPositionNed)) {
      const { x, y, z } = this.#estimate();
      this.server.send(build(common.LocalPositionNed, { timeBootMs, x: y - this.#home.y, y: x - this.#home.x, z: -z }));
    }
  }

  close(): Promise<void> {
    return this.server.close();
  }

  #estimate(): Flight {
    return { ...this.pose, x: this.pose.x + this.#gpsError.x, y: this.pose.y + this.#gpsError.y };
  }

  #receive(message: MavLinkData): void {
    if (!("targetSystem" in message) || message.targetSystem !== this.#build.systemId) return;
    if (message instanceof common.SetPositionTargetGlobalInt) this.#goTo(message);
    if (message instanceof common.CommandLong) {
      const result = this.#obey(message);
      this.server.send(build(common.CommandAck, { command: message.command, result, targetSystem: 255 }));
    }
  }

  #goTo({ coordinateFrame, typeMask, latInt, lonInt, alt, yaw }: common.SetPositionTargetGlobalInt): void {
    if (this.mode !== copterModes.guided || this.pose.z === 0 || (typeMask & ignoresPosition) !== 0) return;
    if (coordinateFrame !== common.MavFrame.GLOBAL_RELATIVE_ALT_INT) return;
    const { x, y } = fromDegrees(this.#build.origin, { latitude: latInt / 1e7, longitude: lonInt / 1e7 });
    const towardTarget = Math.atan2(y - this.pose.y, x - this.pose.x);
    this.#target = { x, y, z: alt, yaw: typeMask & ignoresYaw ? towardTarget : Math.PI / 2 - yaw };
  }

  #obey({ command, _param1: first, _param2: second, _param7: altitude }: common.CommandLong): common.MavResult {
    switch (command) {
      case MavCmd.SET_MESSAGE_INTERVAL:
        this.#intervals.set(first, Math.max(1, Math.round(second / 1e6 / stepSeconds)));
        break;
      case MavCmd.DO_SET_MODE:
        if (first !== 1 || second !== copterModes.guided) return MavResult.FAILED;
        if (this.mode !== second) this.#target = this.#estimate();
        this.mode = second;
        break;
      case MavCmd.COMPONENT_ARM_DISARM:
        if (first !== 1 || this.mode === copterModes.land) return MavResult.FAILED;
        if (this.preArmFailure) {
          const text = `PreArm: ${this.preArmFailure}`;
          this.server.send(build(common.StatusText, { severity: common.MavSeverity.CRITICAL, text }));
          return MavResult.FAILED;
        }
        this.isArmed = true;
        break;
      case MavCmd.NAV_TAKEOFF:
        if (!this.isArmed || this.mode !== copterModes.guided || this.pose.z > 0) return MavResult.FAILED;
        this.#target = { ...this.#estimate(), z: altitude };
        break;
      case MavCmd.DO_CHANGE_SPEED:
        if (!(second > 0)) return MavResult.FAILED;
        this.airframe.metresPerSecond = second;
        break;
      case MavCmd.NAV_LAND:
        this.mode = copterModes.land;
        this.#target = { ...this.#estimate(), z: -1 };
        break;
      default:
        return MavResult.UNSUPPORTED;
    }
    return MavResult.ACCEPTED;
  }

  #sendHeartbeat(): void {
    const { MavModeFlag, MavState } = minimal;
    this.server.send(
      build(minimal.Heartbeat, {
        type: minimal.MavType.QUADROTOR,
        autopilot: minimal.MavAutopilot.ARDUPILOTMEGA,
        baseMode: MavModeFlag.CUSTOM_MODE_ENABLED | (this.isArmed ? MavModeFlag.SAFETY_ARMED : 0),
        customMode: this.mode,
        systemStatus: this.pose.z > 0 ? MavState.ACTIVE : MavState.STANDBY,
        mavlinkVersion: 3,
      }),
    );
  }

  #sendGlobalPosition(timeBootMs: number): void {
    const { noise } = this.#surroundings;
    const estimate = this.#estimate();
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

  #sendDistances(timeBootMs: number): void {
    const { arena, noise } = this.#surroundings;
    const { minimumCentimetres: minDistance, maximumCentimetres: maxDistance } = rangefinder;
    for (let id = 0; id < 4; id++) {
      // Clockwise: front, right, back, left.
      const ray = { ...this.pose, yaw: this.pose.yaw - (id * Math.PI) / 2 };
      const centimetres = Math.round(100 * (arena.cast(this, ray, maxDistance / 100) + noise.normal(0.03)));
      const currentDistance = noise.happens(0.005) ? 0 : Math.max(0, Math.min(maxDistance + 1, centimetres));
      const fields = { timeBootMs, minDistance, maxDistance, currentDistance, id, orientation: 2 * id };
      this.server.send(build(common.DistanceSensor, fields));
    }
  }
}
