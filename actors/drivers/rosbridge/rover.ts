import { cellOf, formatCell, samePose } from "../../../src/grid.ts";
import { DriverFault, type LookRequest } from "../driver.ts";
import type { Body, BodyContext, RangeSensor } from "../vehicle/body.ts";
import { Feed } from "../vehicle/feed.ts";
import type { Pace } from "../vehicle/pace.ts";
import { publicAddress } from "../vehicle/settings.ts";
import type { Sweep } from "../vehicle/sight.ts";
import { compose, quarterTurn, type Stance, seenFrom, stanceOf } from "../vehicle/stance.ts";
import { RosbridgeConnection } from "./connection.ts";
import { poseMessages, rayMessages, typeName, velocityCommand } from "./messages.ts";
import { type RosbridgeSettings, resolveTopic } from "./settings.ts";
import { steerWheels } from "./steering.ts";

interface RosSensor extends RangeSensor {
  readonly mount: Stance;
  readonly type: "LaserScan" | "Range";
}

/** A two-wheeled robot behind rosbridge. */
export class Rover implements Body {
  readonly flies = false;
  readonly stance: Feed<Stance>;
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
    this.stance = new Feed(resolveTopic(settings, settings.poseTopic), context.pace.clock);
    const feedOf = (topic: string): Feed<Sweep> => new Feed(resolveTopic(settings, topic), context.pace.clock);
    const { rangeTopics: beams, rangeOffsetMetres } = settings;
    this.sensors = beams
      ? [beams.front, beams.left, beams.back, beams.right].map((topic, side) => {
          const facing = side * quarterTurn;
          const mount = compose({ x: 0, y: 0, yaw: facing }, { x: rangeOffsetMetres, y: 0, yaw: 0 });
          return { feed: feedOf(topic), type: "Range", facing, mount };
        })
      : [{ feed: feedOf(settings.scanTopic ?? "scan"), type: "LaserScan", mount: settings.scanMount }];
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
      `a wheel may slip, it may have been pushed, or ${this.stance.name} has jumped or has its yaw off the robot's nose`,
    silent: (): string => this.#withComplaint("check the topic's name and type, namespace and ros"),
  };

  async connect({ size, lastPose }: LookRequest): Promise<void> {
    const { start, ros, poseType, tuning } = this.#settings;
    if (start && lastPose && !samePose(start, lastPose)) {
      const place = `cell ${formatCell(cellOf(lastPose))} facing ${lastPose.heading}`;
      throw new DriverFault("drift", `odometry is lost in a restart; put the robot on ${place}, and set start to that`);
    }
    const connection = await this.#open();
    let origin: Stance | undefined;
    connection.subscribe(this.stance.name, typeName(ros, poseType), (message) => {
      const { data } = poseMessages[poseType].safeParse(message);
      if (!data) return this.stance.reject(`holds no valid ${poseType}; is the robot being tracked?`);
      origin ??= data.value;
      const here = start ? compose(stanceOf(tuning.frame, size, start), seenFrom(origin, data.value)) : data.value;
      this.stance.put(here, data.stamp);
    });
    for (const { feed, type, mount } of this.sensors) {
      connection.subscribe(feed.name, typeName(ros, type), (message) => {
        const { data } = rayMessages[type].safeParse(message);
        if (!data) return feed.reject(`holds no valid ${type}`);
        const here = this.stance.within(tuning.staleSeconds);
        if (!here) return;
        const from = compose(here, { ...mount, yaw: mount.yaw + data.value.firstAngle });
        feed.put({ ...data.value, from }, data.stamp);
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
    const silentSeconds = this.#context.pace.clock.now() - (this.#connection?.heardAt ?? 0);
    if (silentSeconds < seconds) return undefined;
    return `nothing has come from ${this.#address} for ${silentSeconds.toFixed(1)} s; check the network and the battery`;
  }

  steer(goal: Stance, here: Stance): void {
    const { ahead, turn } = steerWheels(goal, here, this.#settings);
    this.#command(ahead, turn);
  }

  rest(): void {
    this.brake();
  }

  brake(): void {
    this.#command(0, 0);
  }

  async release(pace: Pace): Promise<void> {
    if (!this.#hasCommanded) return this.#connection?.abandon();
    if (await this.#stopAndClose(pace, 3)) return;
    // Many bases keep their last speed for ever, so a stop is worth a second connection.
    this.#connection = new RosbridgeConnection(this.#settings.url, pace.clock);
    await this.#connection.opened(pace, this.#settings.lostSeconds);
    this.#advertise();
    // A new ROS publisher loses what it sends before its subscribers have found it.
    if (await this.#stopAndClose(pace, 20)) return;
    this.#context.report(`could not reach ${this.#address} to stop it; unless its base times out, STOP IT BY HAND`);
  }

  async #stopAndClose(pace: Pace, repeats: number): Promise<boolean> {
    for (let sent = 0; sent < repeats && this.#connection?.isOpen; sent++) {
      this.brake();
      await pace.tick();
    }
    return (await this.#connection?.close(pace, this.#settings.lostSeconds)) ?? false;
  }

  async #open(): Promise<RosbridgeConnection> {
    const { pace, report } = this.#context;
    const deadline = pace.clock.now() + this.#settings.connectSeconds;
    for (let attempt = 0; ; attempt++) {
      const connection = new RosbridgeConnection(this.#settings.url, pace.clock);
      this.#connection = connection;
      if (await connection.opened(pace, deadline - pace.clock.now())) return connection;
      const cause = `rosbridge at ${this.#address} (${connection.failure ?? "no answer"})`;
      connection.abandon();
      if (attempt === 0) report(`waiting for ${cause}`);
      await pace.until(() => false, 1);
      if (pace.clock.now() >= deadline) throw new DriverFault("link", `cannot reach ${cause}; is it running?`);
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
