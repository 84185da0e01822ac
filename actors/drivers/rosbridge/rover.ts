import { cellOf, formatCell, samePose } from "../../../src/grid.ts";
import { DriverFault, type LookRequest } from "../driver.ts";
import type { Body, BodyContext, RangeSensor } from "../vehicle/body.ts";
import type { ControlLoop } from "../vehicle/control-loop.ts";
import type { Sweep } from "../vehicle/lane-check.ts";
import { SensorStream } from "../vehicle/sensor-stream.ts";
import { publicAddress } from "../vehicle/settings.ts";
import { compose, quarterTurn, seenFrom, type WorldPose, worldPoseOf } from "../vehicle/world-pose.ts";
import { RosbridgeConnection } from "./connection.ts";
import { poseMessages, rayMessages, typeName, velocityCommand } from "./messages.ts";
import { type RosbridgeSettings, resolveTopic } from "./settings.ts";
import { steerWheels } from "./steering.ts";

interface RosSensor extends RangeSensor {
  readonly mount: WorldPose;
  readonly type: "LaserScan" | "Range";
}

/** A two-wheeled robot behind rosbridge. */
export class Rover implements Body {
  readonly flies = false;
  readonly pose: SensorStream<WorldPose>;
  readonly sensors: readonly RosSensor[];
  readonly #settings: RosbridgeSettings;
  readonly #context: BodyContext;
  readonly #address: string;
  readonly #commandTopic: string;
  #connection: RosbridgeConnection | undefined;
  #hasCommanded = false;

  constructor(settings: RosbridgeSettings, context: BodyContext) {
    this.#settings = settings;
    this.#context = context;
    this.#address = publicAddress(settings.url);
    this.#commandTopic = resolveTopic(settings, settings.commandTopic);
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
      return this.#withComplaint(
        `it may take ${other}, not ${commandType}, on ${this.#commandTopic} (see commandType), listen on another ` +
          "topic, or have its motors off",
      );
    },
    drift: (): string =>
      `a wheel may slip, it may have been pushed, or ${this.pose.name} has jumped or has its yaw off the robot's nose`,
    silent: (): string => this.#withComplaint("check the topic's name and type, namespace and ros"),
  };

  async connect({ size, lastPose }: LookRequest): Promise<void> {
    const { start, ros, poseType, tuning } = this.#settings;
    if (start && lastPose && !samePose(start, lastPose)) {
      const place = `cell ${formatCell(cellOf(lastPose))} facing ${lastPose.heading}`;
      throw new DriverFault("drift", `odometry is lost in a restart; put the robot on ${place}, and set start to that`);
    }
    const connection = await this.#open();
    let origin: WorldPose | undefined;
    connection.subscribe(this.pose.name, typeName(ros, poseType), (message) => {
      const { data } = poseMessages[poseType].safeParse(message);
      if (!data) return this.pose.reject(`holds no valid ${poseType}; is the robot being tracked?`);
      origin ??= data.value;
      const here = start ? compose(worldPoseOf(tuning.frame, size, start), seenFrom(origin, data.value)) : data.value;
      this.pose.put(here, data.stamp);
    });
    for (const { stream, type, mount } of this.sensors) {
      connection.subscribe(stream.name, typeName(ros, type), (message) => {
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
    this.#advertise();
    this.#hasCommanded = true;
  }

  check(): void {
    const failure = this.#connection?.failure;
    if (failure) throw new DriverFault("link", `lost rosbridge at ${this.#address}: ${failure}`);
  }

  deadLink(seconds: number): string | undefined {
    const silentSeconds = this.#context.loop.clock.now() - (this.#connection?.heardAt ?? 0);
    if (silentSeconds < seconds) return undefined;
    return `nothing has come from ${this.#address} for ${silentSeconds.toFixed(1)} s; check the network and the battery`;
  }

  steer(goal: WorldPose, here: WorldPose): void {
    const { ahead, turn } = steerWheels(goal, here, this.#settings);
    this.#command(ahead, turn);
  }

  rest(): void {
    this.brake();
  }

  brake(): void {
    this.#command(0, 0);
  }

  async release(loop: ControlLoop): Promise<void> {
    if (!this.#hasCommanded) return this.#connection?.abandon();
    if (await this.#stopAndClose(loop, 3)) return;
    // Many bases keep their last speed for ever, so a stop is worth a second connection.
    this.#connection = new RosbridgeConnection(this.#settings.url, loop.clock);
    await this.#connection.opened(loop, this.#settings.lostSeconds);
    this.#advertise();
    // A new ROS publisher loses what it sends before its subscribers have found it.
    if (await this.#stopAndClose(loop, 20)) return;
    this.#context.report(`could not reach ${this.#address} to stop it; unless its base times out, STOP IT BY HAND`);
  }

  async #stopAndClose(loop: ControlLoop, repeats: number): Promise<boolean> {
    for (let sent = 0; sent < repeats && this.#connection?.isOpen; sent++) {
      this.brake();
      await loop.tick();
    }
    return (await this.#connection?.close(loop, this.#settings.lostSeconds)) ?? false;
  }

  async #open(): Promise<RosbridgeConnection> {
    const { loop, report } = this.#context;
    const deadline = loop.clock.now() + this.#settings.connectSeconds;
    for (let attempt = 0; ; attempt++) {
      const connection = new RosbridgeConnection(this.#settings.url, loop.clock);
      this.#connection = connection;
      if (await connection.opened(loop, deadline - loop.clock.now())) return connection;
      const cause = `rosbridge at ${this.#address} (${connection.failure ?? "no answer"})`;
      connection.abandon();
      if (attempt === 0) report(`waiting for ${cause}`);
      await loop.until(() => false, 1);
      if (loop.clock.now() >= deadline) throw new DriverFault("link", `cannot reach ${cause}; is it running?`);
    }
  }

  #advertise(): void {
    this.#connection?.advertise(this.#commandTopic, typeName(this.#settings.ros, this.#settings.commandType));
  }

  #command(ahead: number, turn: number): void {
    if (!this.#hasCommanded) return;
    this.#connection?.publish(this.#commandTopic, velocityCommand(this.#settings.commandType, ahead, turn));
  }

  #withComplaint(advice: string): string {
    const complaint = this.#connection?.complaint;
    return complaint ? `${advice}; rosbridge said: ${complaint}` : advice;
  }
}
