import { common, type MavLinkData } from "node-mavlink";
import { fromDegrees } from "../../../src/maps/geodesy.ts";
import type { RangeSensor } from "../vehicle/body.ts";
import type { VehicleClock } from "../vehicle/clock.ts";
import type { Sweep } from "../vehicle/lane-check.ts";
import { SensorStream } from "../vehicle/sensor-stream.ts";
import { compose, quarterTurn, type WorldPose, wrapAngle } from "../vehicle/world-pose.ts";
import type { MavlinkSettings } from "./settings.ts";

/** DISTANCE_SENSOR orientations count eighths of a turn clockwise, so 2 is right, whatever MAVLink's comment says. */
const beams = [
  { orientation: 0, name: "front" },
  { orientation: 2, name: "right" },
  { orientation: 4, name: "back" },
  { orientation: 6, name: "left" },
];
const unknown = 65535;
const invalidSignal = 1;
/** From this id on, ArduPilot sends sectors of its proximity map, in which "no data" reads as the maximum. */
const firstProximityId = 10;
const sectorCount = 8;
const sectorSpread = Math.PI / sectorCount;
/** Of `staleSeconds`: a sector that is left out for this long is empty, and not merely lost on the way. */
const emptyAfter = 0.6;

/** Between a compass heading, clockwise from north, and a yaw, counter-clockwise from east. It is its own inverse. */
export function swapCompass(radians: number): number {
  return wrapAngle(quarterTurn - radians);
}

/**
 * A copter's messages as streams in the world frame. Only the global position is used: each copter's local frame
 * starts wherever it was switched on.
 */
export class Telemetry {
  readonly pose: SensorStream<WorldPose>;
  readonly sensors: readonly Required<RangeSensor>[];
  readonly #settings: MavlinkSettings;
  readonly #clock: VehicleClock;
  readonly #heard = new Set<RangeSensor>();
  #firstStatusAt: number | undefined;
  #anySectorAt = Number.NEGATIVE_INFINITY;

  constructor(settings: MavlinkSettings, clock: VehicleClock) {
    this.#settings = settings;
    this.#clock = clock;
    this.pose = new SensorStream("GLOBAL_POSITION_INT", clock);
    this.sensors = (settings.sensors === "none" ? [] : beams).map(({ orientation, name }) => ({
      stream: new SensorStream(`the ${name} DISTANCE_SENSOR (orientation ${orientation})`, clock),
      facing: (-orientation * quarterTurn) / 2,
    }));
  }

  take(message: MavLinkData): void {
    if (message instanceof common.GlobalPositionInt) this.#takePosition(message);
    if (message instanceof common.DistanceSensor) this.#takeDistance(message);
  }

  /** ArduPilot leaves out empty sectors, so only the sensor's health tells an open field from a dead lidar. */
  takeProximityHealth(isHealthy: boolean | undefined): void {
    if (this.#settings.sensors !== "proximity") return;
    const { staleSeconds, maximumRangeMetres: maximum } = this.#settings.tuning;
    const now = this.#clock.now();
    this.#firstStatusAt ??= now;
    for (const sensor of this.sensors) {
      // A sector that has echoed once is sent for as long as any is, unless a crowded radio drops it.
      const expectedAt = this.#heard.has(sensor) ? this.#anySectorAt : this.#firstStatusAt;
      if (now - expectedAt < emptyAfter * staleSeconds) continue;
      if (isHealthy) this.#put(sensor, { ranges: [maximum], minimum: 0, maximum, spread: sectorSpread }, 0);
      else
        sensor.stream.reject(
          `has no data: the proximity sensor is ${isHealthy === false ? "unhealthy" : "not enabled (PRX1_TYPE)"}`,
        );
    }
  }

  #takePosition({ lat, lon, relativeAlt, hdg, timeBootMs }: common.GlobalPositionInt): void {
    if ((lat === 0 && lon === 0) || hdg === unknown) {
      this.pose.reject("has no position or heading yet; it needs a GPS fix");
      return;
    }
    const point = fromDegrees(this.#settings.frame, { latitude: lat / 1e7, longitude: lon / 1e7 });
    this.pose.put({ ...point, z: relativeAlt / 1000, yaw: swapCompass((hdg * Math.PI) / 18000) }, timeBootMs / 1000);
  }

  #takeDistance(message: common.DistanceSensor): void {
    const sensor = this.sensors[beams.findIndex(({ orientation }) => orientation === message.orientation)];
    const [isSector, wantsSectors] = [message.id >= firstProximityId, this.#settings.sensors === "proximity"];
    if (isSector && message.orientation < sectorCount) this.#anySectorAt = this.#clock.now();
    if (!sensor || (wantsSectors && !isSector)) return;
    this.#heard.add(sensor);
    const { currentDistance, minDistance, maxDistance } = message;
    // Sectors that are made from rangefinders read so when one of those is dead.
    const isNull = currentDistance === unknown || (isSector && !wantsSectors && currentDistance >= maxDistance);
    const metres = message.signalQuality === invalidSignal ? 0 : currentDistance / 100;
    const limits = {
      minimum: minDistance / 100,
      maximum: maxDistance / 100,
      ...(isSector && { spread: sectorSpread }),
    };
    this.#put(sensor, { ranges: [isNull ? null : metres], ...limits }, message.timeBootMs / 1000);
  }

  #put({ stream, facing }: Required<RangeSensor>, reading: Omit<Sweep, "from" | "step">, stamp: number): void {
    const here = this.pose.within(this.#settings.tuning.staleSeconds);
    const mount = { x: this.#settings.rangeOffsetMetres, y: 0, yaw: 0 };
    if (here) stream.put({ ...reading, from: compose({ ...here, yaw: here.yaw + facing }, mount), step: 0 }, stamp);
    else stream.reject("comes, but is of no use without a position");
  }
}
