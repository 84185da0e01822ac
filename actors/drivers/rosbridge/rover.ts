import { cellOf, formatCell, type GridSize, samePose } from "../../../src/grid.ts";
import { DriverFault, type LookRequest } from "../driver.ts";
import type { Body, BodyContext, Finding, RangeSensor } from "../vehicle/body.ts";
import type { ControlLoop } from "../vehicle/control-loop.ts";
import { SensorStream } from "../vehicle/sensor-stream.ts";
import { standstillTest } from "../vehicle/standstill.ts";
import type { WorldPose } from "../vehicle/world-pose.ts";
import { Base } from "./base.ts";
import { DeadReckoning } from "./dead-reckoning.ts";
import { batteryMessage, poseMessages } from "./messages.ts";
import { RangeSensors } from "./range-sensors.ts";
import { type RosbridgeSettings, resolveTopic } from "./settings.ts";
import { steerWheels } from "./steering.ts";
import { Topics } from "./topics.ts";
import { Transforms } from "./transforms.ts";

const seeLog = "a conflict of types shows only in rosbridge's own log";
/** For this long after a stall, it is the likely cause of a robot that is off course. */
const stallBlameSeconds = 3;

/** A two-wheeled robot behind rosbridge. */
export class Rover implements Body {
  readonly flies = false;
  readonly address: string;
  readonly pose: SensorStream<WorldPose>;
  readonly sensors: readonly RangeSensor[];
  charge: number | undefined;
  readonly #settings: RosbridgeSettings;
  readonly #context: BodyContext;
  readonly #topics: Topics;
  readonly #base: Base;
  readonly #transforms: Transforms;
  readonly #ranges: RangeSensors;
  #reckoning: DeadReckoning | undefined;
  #size: GridSize | undefined;

  constructor(settings: RosbridgeSettings, context: BodyContext) {
    const { clock } = context.loop;
    this.#settings = settings;
    this.#context = context;
    this.#topics = new Topics(settings, clock);
    this.#base = new Base(settings, this.#topics);
    this.#transforms = new Transforms(settings, this.#topics, clock);
    this.#ranges = new RangeSensors(settings, context);
    this.address = this.#topics.address;
    this.pose = new SensorStream(
      settings.poseType === "TF" ? this.#transforms.topic : resolveTopic(settings, settings.poseTopic),
      clock,
    );
    this.sensors = this.#ranges.all;
  }

  readonly advice = {
    stuck: (): string => {
      const { commandType } = this.#settings;
      const other = commandType === "Twist" ? "TwistStamped" : "Twist";
      return `it may take ${other}, not ${commandType}, on ${this.#base.topic} (see commandType), listen on another topic, or have its motors off; ${seeLog}`;
    },
    drift: (): string => {
      const { seconds, endedAt } = this.#topics.stall;
      if (this.#context.loop.clock.now() - endedAt <= stallBlameSeconds) {
        return `the link stalled for ${seconds.toFixed(1)} s, and a base with no timeout drives on; see the watchdog in docs/hardware.md`;
      }
      return `a wheel may slip, it may have been pushed, or ${this.pose.name} has jumped or has its yaw off the robot's nose`;
    },
    silent: (): string => `check the topic's name and type, namespace and ros; ${seeLog}`,
  };

  async connect({ size, lastPose }: LookRequest): Promise<void> {
    const { start, poseType } = this.#settings;
    if (start && lastPose && !samePose(start, lastPose)) {
      const place = `cell ${formatCell(cellOf(lastPose))} facing ${lastPose.heading}`;
      throw new DriverFault("drift", `odometry is lost in a restart; put the robot on ${place}, and set start to that`);
    }
    const [topics, transforms, pose] = [this.#topics, this.#transforms, this.pose];
    await topics.open(this.#context);
    this.#size = size;
    this.#reckoning = start && new DeadReckoning(this.#settings, start, size);
    if (poseType === "TF") transforms.listen(pose);
    else {
      if (this.#ranges.needsTransforms) transforms.listen();
      topics.subscribe(pose.name, poseType, (message) => {
        const { data } = poseMessages[poseType].safeParse(message);
        if (data) pose.put(this.#reckoning?.advance(data.value) ?? data.value, data.stamp);
        else pose.reject(`holds no valid ${poseType}; is the robot being tracked?`);
      });
    }
    this.#ranges.listen({ topics, transforms, pose, onScan: (scan) => this.#reckoning?.takeScan(scan) });
    let full = 1;
    topics.subscribe(resolveTopic(this.#settings, this.#settings.batteryTopic), "BatteryState", (message) => {
      const { data } = batteryMessage.safeParse(message);
      if (data !== undefined && data > 1.5) full = 100;
      this.charge = data === undefined ? undefined : Math.min(1, Math.round((1000 * data) / full) / 1000);
    });
  }

  findings(size: GridSize | undefined): Finding[] {
    return [...this.#ranges.findings(), ...(this.#reckoning ? [this.#reckoning.finding(size)] : [])];
  }

  async launch(): Promise<void> {
    const { loop, report } = this.#context;
    if (this.#reckoning) {
      // Time for a few scans of the walls.
      await loop.until(() => false, 2);
      report(`on odometry alone, ${this.#reckoning.finding(this.#size).text}`);
    }
    await this.#base.engage(loop);
  }

  check(): void {
    if (this.#context.role === "control") this.#reckoning?.check();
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
    const { ahead, turn } = steerWheels(goal, here, this.#settings, this.#base.lagSeconds);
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
