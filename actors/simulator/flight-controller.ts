import { common } from "node-mavlink";
import type { Point } from "../../src/frame.ts";
import { fromDegrees, type GeoPoint } from "../../src/maps/geodesy.ts";
import { copterModes } from "../drivers/mavlink/codec.ts";
import { type Airframe, defaultMetresPerSecond, type Flight } from "./airframe.ts";
import { type Noise, stepSeconds } from "./vehicle.ts";

const ignoresPosition = 0b111;
const ignoresYaw = 1 << 10;
const groundStationSeconds = 5;
const enduranceSeconds = 1800;
const { MavCmd, MavResult } = common;

/** As much of ArduCopter as guided flight needs, with its habits. */
export class FlightController {
  mode: number = copterModes.stabilize;
  isArmed = false;
  /** A pre-arm check that fails, in the autopilot's words. */
  preArmFailure: string | undefined;
  /** Positions are sent from the start, but it arms only once its estimator has had this much longer. */
  estimatorSeconds = 4;
  charge = 1;
  isBatteryLow = false;
  /** How far the ground that a downward rangefinder sees lies above home. A take-off's height counts from it. */
  terrainMetres = 0;
  /** A target outside it is dropped without a word. */
  isInsideFence = (_point: Point): boolean => true;
  /** `FS_GCS_ENABLE` 1: without the ground station's heartbeats it returns home, whoever flies it. */
  hasGroundStationFailsafe = false;
  groundStationSilentSeconds = 0;
  readonly #airframe: Airframe;
  readonly #origin: GeoPoint;
  readonly #warn: (text: string) => void;
  #target: Flight;
  #hasPositionTarget = false;
  #gpsError = { x: 0, y: 0 };

  constructor(airframe: Airframe, origin: GeoPoint, warn: (text: string) => void) {
    this.#airframe = airframe;
    this.#origin = origin;
    this.#warn = warn;
    this.#target = airframe.pose;
  }

  get estimate(): Flight {
    const { pose } = this.#airframe;
    return { ...pose, x: pose.x + this.#gpsError.x, y: pose.y + this.#gpsError.y };
  }

  get armingProblem(): string | undefined {
    if (this.isBatteryLow) return "Battery failsafe";
    return this.preArmFailure ?? (this.estimatorSeconds > 0 ? "Need Position Estimate" : undefined);
  }

  /** As a pilot's switch does. */
  setMode(mode: number): void {
    if (mode !== this.mode) this.#target = { ...this.estimate, ...(mode === copterModes.land && { z: -1 }) };
    this.mode = mode;
  }

  step(noise: Noise): void {
    for (const axis of ["x", "y"] as const) this.#gpsError[axis] = 0.995 * this.#gpsError[axis] + noise.normal(0.008);
    this.estimatorSeconds -= stepSeconds;
    this.groundStationSilentSeconds += stepSeconds;
    if (!this.isArmed) return;
    this.charge = Math.max(0, this.charge - stepSeconds / enduranceSeconds);
    // The low-battery action is none by default.
    if (this.charge < 0.1 && !this.isBatteryLow) this.#warn("Battery 1 is critical 13.20V used 4700 mAh");
    this.isBatteryLow ||= this.charge < 0.1;
    const isAlone = this.groundStationSilentSeconds > groundStationSeconds;
    if (this.hasGroundStationFailsafe && isAlone) this.setMode(copterModes.rtl);
    // It steers by where it believes it is.
    this.#airframe.fly({ ...this.#target, x: this.#target.x - this.#gpsError.x, y: this.#target.y - this.#gpsError.y });
    if (this.mode === copterModes.land && this.#airframe.pose.z === 0) this.isArmed = false;
  }

  goTo({ coordinateFrame, typeMask, latInt, lonInt, alt, yaw }: common.SetPositionTargetGlobalInt): void {
    const { pose } = this.#airframe;
    if (this.mode !== copterModes.guided || pose.z === 0 || (typeMask & ignoresPosition) !== 0) return;
    const { x, y } = fromDegrees(this.#origin, { latitude: latInt / 1e7, longitude: lonInt / 1e7 });
    if (coordinateFrame !== common.MavFrame.GLOBAL_RELATIVE_ALT_INT || !this.isInsideFence({ x, y })) return;
    if (!this.#hasPositionTarget) this.#airframe.metresPerSecond = defaultMetresPerSecond;
    this.#hasPositionTarget = true;
    this.#target = {
      x,
      y,
      z: alt,
      yaw: typeMask & ignoresYaw ? Math.atan2(y - pose.y, x - pose.x) : Math.PI / 2 - yaw,
    };
  }

  obey({ command, _param1: first, _param2: second, _param7: altitude }: common.CommandLong): common.MavResult {
    switch (command) {
      case MavCmd.DO_SET_MODE:
        if (first !== 1 || second !== copterModes.guided) return MavResult.FAILED;
        this.setMode(second);
        break;
      case MavCmd.COMPONENT_ARM_DISARM:
        if (this.armingProblem) this.#warn(`Arm: ${this.armingProblem}`);
        if (first !== 1 || this.mode === copterModes.land || this.armingProblem) return MavResult.FAILED;
        this.isArmed = true;
        break;
      case MavCmd.NAV_TAKEOFF:
        if (!this.isArmed || this.mode !== copterModes.guided || this.#airframe.pose.z > 0) return MavResult.FAILED;
        this.#target = { ...this.estimate, z: altitude + this.terrainMetres };
        this.#hasPositionTarget = false;
        break;
      case MavCmd.DO_CHANGE_SPEED:
        if (!(second > 0)) return MavResult.FAILED;
        this.#airframe.metresPerSecond = second;
        break;
      case MavCmd.NAV_LAND:
        this.setMode(copterModes.land);
        break;
      default:
        return MavResult.UNSUPPORTED;
    }
    return MavResult.ACCEPTED;
  }
}
