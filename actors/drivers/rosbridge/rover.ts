import { cellOf, formatCell, samePose } from "../../../src/grid.ts";
import { DriverFault, type LookRequest } from "../driver.ts";
import type { Body, BodyContext, RangeSensor } from "../vehicle/body.ts";
import type { ControlLoop } from "../vehicle/control-loop.ts";
import type { Sweep } from "../vehicle/lane-check.ts";
import { SensorStream } from "../vehicle/sensor-stream.ts";
import { standstillTest } from "../vehicle/standstill.ts";
import { compose, quarterTurn, seenFrom, type WorldPose, worldPoseOf } from "../vehicle/world-pose.ts";
import { Base } from "./base.ts";
import { poseMessages, rayMessages } from "./messages.ts";
import { type RosbridgeSettings, resolveTopic } from "./settings.ts";
import { steerWheels } from "./steering.ts";
import { Topics } from "./topics.ts";

interface RosSensor extends RangeSensor {
  readonly mount: WorldPose;
  readonly type: "LaserScan" | "Range";
}

const seeLog = "a conflict of types shows only in rosbridge's own log";

/** A two-wheeled robot behind rosbridge. */
export class Rover implements Body {
  readonly flies = false;
  readonly pose: SensorStream<WorldPose>;
  readonly sensors: readonly RosSensor[];
  readonly #settings: RosbridgeSettings;
  readonly #context: BodyContext;
  readonly #topics: Topics;
  readonly #base: Base;

  constructor(settings: RosbridgeSettings, context: BodyContext) {
    this.#settings = settings;
    this.#context = context;
    this.#topics = new Topics(settings, context.loop.clock);
    this.#base = new Base(settings, this.#topics);
    this.pose = new SensorStream(resolveTopic(settings, settings.poseTopic), context.loop.clock);
    const streamOf = (topic: string): SensorStream<Sweep> =>
      new SensorStream(resolveTopic(settings, topic), context.loop.clock);
    const { rangeTopics: beams, rangeOffsetMetres } = settings;
    this.sensors = beams
      ? [beams.front, beams.left, beams.back, beams.right].map((topic, side) => {
          const facing = side * quarterTurn;
          const mount = compose({ x: 0, y: 0, yaw: facing }, { x: rangeOffsetMetres, y: 0, yaw: 0 });
          return { stream: streamOf(topic), type: "Range", facing, mount };
        })
      : [{ stream: streamOf(settings.scanTopic ?? "scan"), type: "LaserScan", mount: settings.scanMount }];
  }

  readonly advice = {
    stuck: (): string => {
      const { commandType } = this.#settings;
      const other = commandType === "Twist" ? "TwistStamped" : "Twist";
      return `it may take ${other}, not ${commandType}, on ${this.#base.topic} (see commandType), listen on another topic, or have its motors off; ${seeLog}`;
    },
    drift: (): string =>
      `a wheel may slip, it may have been pushed, or ${this.pose.name} has jumped or has its yaw off the robot's nose`,
    silent: (): string => `check the topic's name and type, namespace and ros; ${seeLog}`,
  };

  async connect({ size, lastPose }: LookRequest): Promise<void> {
    const { start, poseType, tuning } = this.#settings;
    if (start && lastPose && !samePose(start, lastPose)) {
      const place = `cell ${formatCell(cellOf(lastPose))} facing ${lastPose.heading}`;
      throw new DriverFault("drift", `odometry is lost in a restart; put the robot on ${place}, and set start to that`);
    }
    const connection = this.#topics;
    await connection.open(this.#context);
    let origin: WorldPose | undefined;
    connection.subscribe(this.pose.name, poseType, (message) => {
      const { data } = poseMessages[poseType].safeParse(message);
      if (!data) return this.pose.reject(`holds no valid ${poseType}; is the robot being tracked?`);
      origin ??= data.value;
      const here = start ? compose(worldPoseOf(tuning.frame, size, start), seenFrom(origin, data.value)) : data.value;
      this.pose.put(here, data.stamp);
    });
    for (const { stream, type, mount } of this.sensors) {
      connection.subscribe(stream.name, type, (message) => {
        const { data } = rayMessages[type].safeParse(message);
        if (!data) return stream.reject(`holds no valid ${type}`);
        const here = this.pose.within(tuning.staleSeconds);
        if (!here) return;
        const from = compose(here, { ...mount, yaw: mount.yaw + data.value.firstAngle });
        stream.put({ ...data.value, from }, data.stamp);
      });
    }
  }

  async launch(): Promise<void> {
    this.#base.engage();
  }

  check(): void {
    const { failure, address } = this.#topics;
    if (failure) throw new DriverFault("link", `lost rosbridge at ${address}: ${failure}`);
  }

  deadLink(seconds: number): string | undefined {
    const { heardAt, address } = this.#topics;
    const silentSeconds = this.#context.loop.clock.now() - heardAt;
    if (silentSeconds < seconds) return undefined;
    return `nothing has come from ${address} for ${silentSeconds.toFixed(1)} s; check the network and the battery`;
  }

  steer(goal: WorldPose, here: WorldPose): void {
    const { ahead, turn } = steerWheels(goal, here, this.#settings);
    this.#base.command(ahead, turn);
  }

  rest(): void {
    this.brake();
  }

  brake(): void {
    this.#base.command(0, 0);
  }

  halt(loop: ControlLoop): Promise<boolean> {
    const isStill = standstillTest(this.pose, this.#settings.tuning, loop.clock.now());
    return this.#base.stop(loop, isStill, this.#context.report);
  }

  async release(): Promise<void> {
    this.#topics.close();
  }
}
