import type { BodyContext, Finding, RangeSensor } from "../vehicle/body.ts";
import type { Sweep } from "../vehicle/lane-check.ts";
import { SensorStream } from "../vehicle/sensor-stream.ts";
import { compose, formatMetres, quarterTurn, type WorldPose, wrapAngle } from "../vehicle/world-pose.ts";
import { frameOf, type Rays, rayMessages } from "./messages.ts";
import { type RosbridgeSettings, resolveTopic } from "./settings.ts";
import type { Topics } from "./topics.ts";
import type { Placement } from "./transform-tree.ts";
import type { Transforms } from "./transforms.ts";

/** How long TF has to name the scanner's mount. */
const mountSeconds = 3;

export interface SensorWiring {
  readonly topics: Topics;
  readonly transforms: Transforms;
  readonly pose: SensorStream<WorldPose>;
  /** Gets each scan as seen from the robot. */
  readonly onScan: (scan: Sweep) => void;
}

/** A robot's laser scanner, or its four beams, as sweeps in the world frame. */
export class RangeSensors {
  readonly all: readonly RangeSensor[];
  readonly #settings: RosbridgeSettings;
  readonly #context: BodyContext;
  #mount: { readonly placement: Placement; readonly source: "scanMount" | "TF" | "the preset" | "a guess" } | undefined;
  #firstScanAt: number | undefined;
  #sawNearWalls = false;
  #yawAtScan: number | undefined;

  constructor(settings: RosbridgeSettings, context: BodyContext) {
    const { rangeTopics: beams, scanTopic = "scan", scanMount } = settings;
    const streamOf = (topic: string): SensorStream<Sweep> =>
      new SensorStream(resolveTopic(settings, topic), context.loop.clock);
    this.#settings = settings;
    this.#context = context;
    this.#mount = scanMount && { placement: scanMount, source: "scanMount" };
    this.all = beams
      ? [beams.front, beams.left, beams.back, beams.right].map((topic, side) => ({
          stream: streamOf(topic),
          facing: side * quarterTurn,
        }))
      : [{ stream: streamOf(scanTopic) }];
  }

  get needsTransforms(): boolean {
    return !this.#settings.rangeTopics && !this.#settings.scanMount;
  }

  listen({ topics, transforms, pose, onScan }: SensorWiring): void {
    for (const { stream, facing } of this.all) {
      const type = facing === undefined ? "LaserScan" : "Range";
      topics.subscribe(stream.name, type, (message) => {
        const { data } = rayMessages[type].safeParse(message);
        if (!data) return stream.reject(`holds no valid ${type}`);
        const mount: Placement | undefined =
          facing === undefined ? this.#scanMount(frameOf(message), transforms) : this.#beamMount(facing);
        if (!mount) return stream.reject("waits for TF to say where the scanner is mounted");
        if (facing === undefined && this.#hasGoneBlank(data.value))
          return stream.reject("has gone blank, though walls were near");
        const here = pose.within(this.#settings.tuning.staleSeconds);
        if (!here) return stream.reject("comes, but is of no use without a pose");
        const sense = mount.isUpturned ? -1 : 1;
        const from = { x: mount.x, y: mount.y, yaw: mount.yaw + sense * data.value.firstAngle };
        const sweep = {
          ...data.value,
          from,
          step: sense * data.value.step,
          offsetMetres: Math.hypot(mount.x, mount.y),
          smearRadians: facing === undefined ? this.#turnSinceLastScan(here) : 0,
        };
        if (facing === undefined) onScan(sweep);
        stream.put({ ...sweep, from: compose(here, from) }, data.stamp);
      });
    }
  }

  findings(): Finding[] {
    if (!this.#mount) return [];
    const { placement, source } = this.#mount;
    const yaw = `${Math.round((placement.yaw * 180) / Math.PI)}°${placement.isUpturned ? ", upside down" : ""}`;
    const text = `x ${formatMetres(placement.x)}, y ${formatMetres(placement.y)}, yaw ${yaw}, from ${source}`;
    if (source !== "a guess") return [{ item: "mount", verdict: "ok", text }];
    return [{ item: "mount", verdict: "warning", text: `${text}; TF does not have it, so set scanMount` }];
  }

  #turnSinceLastScan({ yaw }: WorldPose): number {
    const radians = Math.abs(wrapAngle(yaw - (this.#yawAtScan ?? yaw)));
    this.#yawAtScan = yaw;
    return radians;
  }

  #beamMount(facing: number): Placement {
    return compose({ x: 0, y: 0, yaw: facing }, { x: this.#settings.rangeOffsetMetres, y: 0, yaw: 0 });
  }

  #scanMount(frame: string, transforms: Transforms): Placement | undefined {
    if (this.#mount?.source === "scanMount" || this.#mount?.source === "TF") return this.#mount.placement;
    const { loop, report } = this.#context;
    const [placement, { usualScanMount }] = [transforms.mountOf(frame), this.#settings];
    this.#firstScanAt ??= loop.clock.now();
    if (placement) this.#mount = { placement, source: "TF" };
    else if (
      !this.#mount &&
      loop.clock.now() - this.#firstScanAt >= Math.min(mountSeconds, this.#settings.connectSeconds / 2)
    ) {
      this.#mount = {
        placement: usualScanMount ?? { x: 0, y: 0, yaw: 0 },
        source: usualScanMount ? "the preset" : "a guess",
      };
      if (!usualScanMount)
        report(
          `TF does not lead from ${frame} to ${transforms.baseFrame}, so the scanner is taken to face ahead from the centre; CHECK IT, and set scanMount`,
        );
    }
    return this.#mount?.placement;
  }

  /** Where no echo counts as clear, a scanner that has failed would show an open floor. */
  #hasGoneBlank({ ranges, maximum }: Rays): boolean {
    const { nullIsClear, zeroIsClear, maximumRangeMetres } = this.#settings.tuning;
    if (ranges.every((range) => !range)) return this.#sawNearWalls && (nullIsClear || zeroIsClear);
    const near = ranges.filter((range) => range && range < Math.min(maximum, maximumRangeMetres) / 2);
    this.#sawNearWalls = near.length > ranges.length / 8;
    return false;
  }
}
