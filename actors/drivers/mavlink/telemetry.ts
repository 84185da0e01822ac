import { common, type MavLinkData } from "node-mavlink";
import { fromDegrees } from "../../../src/maps/geodesy.ts";
import type { RangeSensor } from "../vehicle/body.ts";
import type { VehicleClock } from "../vehicle/clock.ts";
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

  constructor(settings: MavlinkSettings, clock: VehicleClock) {
    this.#settings = settings;
    this.pose = new SensorStream("GLOBAL_POSITION_INT", clock);
    this.sensors = beams.map(({ orientation, name }) => ({
      stream: new SensorStream(`the ${name} DISTANCE_SENSOR (orientation ${orientation})`, clock),
      facing: (-orientation * quarterTurn) / 2,
    }));
  }

  take(message: MavLinkData): void {
    if (message instanceof common.GlobalPositionInt) this.#takePosition(message);
    if (message instanceof common.DistanceSensor) this.#takeDistance(message);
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
    const here = this.pose.within(this.#settings.tuning.staleSeconds);
    if (!sensor || !here) return;
    const { currentDistance, minDistance, maxDistance } = message;
    const isNull =
      currentDistance === unknown || (message.id >= firstProximityId && currentDistance >= message.maxDistance);
    const metres = message.signalQuality === invalidSignal ? 0 : currentDistance / 100;
    const axis = { ...here, yaw: here.yaw + sensor.facing };
    sensor.stream.put(
      {
        from: compose(axis, { x: this.#settings.rangeOffsetMetres, y: 0, yaw: 0 }),
        step: 0,
        ranges: [isNull ? null : metres],
        minimum: minDistance / 100,
        maximum: maxDistance / 100,
      },
      message.timeBootMs / 1000,
    );
  }
}
