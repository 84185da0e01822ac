import { z } from "zod";
import type { CommandType } from "../drivers/rosbridge/messages.ts";
import { clamp, compose, quarterTurn, seenFrom, type WorldPose } from "../drivers/vehicle/world-pose.ts";
import { Localiser } from "./localiser.ts";
import * as messages from "./ros-messages.ts";
import { RosbridgeServer } from "./rosbridge-server.ts";
import type { TurtlebotKind } from "./turtlebot-kinds.ts";
import { type SimulatedVehicle, type Surroundings, stepSeconds } from "./vehicle.ts";

export const sonarOffsetMetres = 0.1;
export const sonarTopics = { front: "sonar/front", left: "sonar/left", back: "sonar/back", right: "sonar/right" };

const radiansPerSecond = 2.5;
/** In metres and radians a second, each second. */
const acceleration = { ahead: 0.6, turn: 3.2 };
const enduranceSeconds = 7200;
/** The share of a change in speed that the motors make in one step. */
const response = 0.4;
/** One turn of the scanner. */
const scanSteps = 4;
const origin = { x: 0, y: 0, yaw: 0 };

const twist = z.object({ linear: z.object({ x: z.number() }), angular: z.object({ z: z.number() }) });
const commands = { Twist: twist, TwistStamped: z.object({ twist }).transform((stamped) => stamped.twist) };

export interface TurtlebotBuild {
  readonly ros: 1 | 2;
  readonly commandType: CommandType;
  readonly namespace: string;
  readonly kind: TurtlebotKind;
}

/** A two-wheeled robot with odometry, AMCL, motion capture, a laser scanner and four sonars, behind its own rosbridge. */
export class Turtlebot implements SimulatedVehicle {
  pose: WorldPose;
  readonly radiusMetres: number;
  readonly localiser = new Localiser();
  charge = 1;
  readonly server: RosbridgeServer;
  readonly speed = { ahead: 0, turn: 0 };
  isPowered = true;
  /** A TurtleBot3 on ROS 2 keeps its last speed for ever. */
  commandTimeoutSeconds: number;
  #reverseMetres = 0;
  /** Its steps since the last scan, in its own frame. */
  readonly #strides: WorldPose[] = [];
  readonly #build: TurtlebotBuild;
  readonly #surroundings: Surroundings;
  #command = { ahead: 0, turn: 0, at: 0 };
  /** It starts somewhere of no meaning, as after earlier driving, and errs a little with each step. */
  #odometry: WorldPose;

  constructor(pose: WorldPose, build: TurtlebotBuild, surroundings: Surroundings) {
    this.pose = pose;
    this.commandTimeoutSeconds = build.ros === 1 || build.kind.timesOut ? 0.5 : Number.POSITIVE_INFINITY;
    this.radiusMetres = build.kind.radiusMetres;
    this.#build = build;
    this.#surroundings = surroundings;
    this.server = new RosbridgeServer(build.ros, surroundings.lagSeconds);
    const { noise } = surroundings;
    this.#odometry = { x: noise.normal(2), y: noise.normal(2), yaw: noise.normal(1) };
    const transforms = [this.#transform(0, "base_link", "base_scan", build.kind.scanner.mount)];
    const topic = `${this.#transformTopic}_static`;
    this.server.latched.set(topic, { topic, type: "tf2_msgs/TFMessage", message: { transforms } });
  }

  async listen(): Promise<Record<string, unknown>> {
    return { url: await this.server.listen(), namespace: this.#build.namespace };
  }

  step(count: number): void {
    const seconds = count * stepSeconds;
    const { commandType, namespace } = this.#build;
    for (const { topic, type, message } of this.server.exchange()) {
      if (topic !== `/${namespace}/cmd_vel` || type !== `geometry_msgs/${commandType}`) continue;
      const { data } = commands[commandType].safeParse(message);
      if (data) this.#command = { ahead: data.linear.x, turn: data.angular.z, at: seconds };
    }
    this.#roll(this.isPowered && seconds - this.#command.at <= this.commandTimeoutSeconds);
    this.#publishPoses(seconds);
    this.#publishTransforms(seconds, count % scanSteps === 0);
    this.charge = Math.max(0, this.charge - stepSeconds / enduranceSeconds);
    if (count % 20 === 0) {
      const percentage = this.charge * this.#build.kind.fullBattery;
      this.#publish("battery_state", "sensor_msgs/BatteryState", seconds, (header) =>
        messages.batteryState(header, percentage),
      );
    }
    if (count % 2 === 0) this.#publishSonars(seconds);
    if (count % scanSteps === 0) this.#publishScan(seconds, this.#strides.splice(0));
  }

  close(): Promise<void> {
    return this.server.close();
  }

  #roll(isDriven: boolean): void {
    const { speed } = this;
    const { noise } = this.#surroundings;
    const { metresPerSecond, reverseMetres } = this.#build.kind;
    const fastest = { ahead: metresPerSecond, turn: radiansPerSecond };
    for (const axis of ["ahead", "turn"] as const) {
      const wanted = isDriven ? clamp(this.#command[axis], fastest[axis]) * (1 + noise.normal(0.05)) : 0;
      speed[axis] += clamp((wanted - speed[axis]) * response, acceleration[axis] * stepSeconds);
    }
    if (reverseMetres !== undefined) {
      if (this.#reverseMetres <= 0) speed.ahead = Math.max(0, speed.ahead);
      this.#reverseMetres = Math.min(reverseMetres, this.#reverseMetres + speed.ahead * stepSeconds);
    }
    const [metres, radians] = [speed.ahead * stepSeconds, speed.turn * stepSeconds];
    // Unequal wheels pull it to one side.
    const veer = metres * noise.normal(0.2);
    const stride = { x: metres, y: (metres * radians) / 2, yaw: radians + veer };
    this.pose = compose(this.pose, stride);
    this.#strides.push(stride);
    const counted = { x: metres * (1 + noise.normal(0.01)), yaw: radians * (1 + noise.normal(0.003)) + veer };
    this.#odometry = compose(this.#odometry, { ...counted, y: (metres * radians) / 2 });
  }

  #publish(topic: string, type: string, seconds: number, build: (header: object) => object): void {
    const { ros, namespace } = this.#build;
    const frame = this.#frame(topic === "scan" ? "base_scan" : topic);
    this.server.publish(`/${namespace}/${topic}`, type, () => build(messages.header(ros, seconds, frame)));
  }

  /** On ROS 1 a fleet shares /tf, and tells its frames apart by their names. */
  get #transformTopic(): string {
    return this.#build.ros === 1 ? "/tf" : `/${this.#build.namespace}/tf`;
  }

  #frame(name: string): string {
    return this.#build.ros === 1 && name !== "map" ? `${this.#build.namespace}/${name}` : name;
  }

  #transform(seconds: number, parent: string, child: string, pose: WorldPose): object {
    return messages.transformStamped(
      messages.header(this.#build.ros, seconds, this.#frame(parent)),
      pose,
      this.#frame(child),
    );
  }

  #publishTransforms(seconds: number, hasScanned: boolean): void {
    const publish = (transform: () => object): void =>
      this.server.publish(this.#transformTopic, "tf2_msgs/TFMessage", () => ({ transforms: [transform()] }));
    publish(() => this.#transform(seconds, "odom", "base_link", this.#odometry));
    if (!hasScanned || !this.localiser.isRunning) return;
    // AMCL dates its transform a second ahead.
    publish(() =>
      this.#transform(
        seconds + 1,
        "map",
        "odom",
        this.localiser.correction(this.pose, this.#odometry, this.#surroundings.noise),
      ),
    );
  }

  #publishPoses(seconds: number): void {
    const { noise } = this.#surroundings;
    const tracked = (): WorldPose =>
      compose(this.pose, { x: noise.normal(0.001), y: noise.normal(0.001), yaw: noise.normal(0.003) });
    this.#publish("odom", "nav_msgs/Odometry", seconds, (header) =>
      messages.odometry(header, this.#odometry, this.speed.ahead, this.speed.turn),
    );
    this.#publish("pose", "geometry_msgs/PoseStamped", seconds, (header) => messages.poseStamped(header, tracked()));
    this.#publish("vicon", "geometry_msgs/TransformStamped", seconds, (header) =>
      messages.transformStamped(header, tracked()),
    );
  }

  /** A scanner spins, so its first rays were cast from where the robot was a whole turn ago. */
  #publishScan(seconds: number, strides: readonly WorldPose[]): void {
    const { arena, noise } = this.#surroundings;
    const { scanner } = this.#build.kind;
    const {
      rays,
      firstAngle,
      noEcho,
      limits: [minimum, maximum],
    } = scanner;
    this.#publish("scan", "sensor_msgs/LaserScan", seconds, (header) => {
      const poses = [this.pose];
      for (const stride of [...strides].reverse()) poses.unshift(compose(poses[0], seenFrom(stride, origin)));
      const places = poses.map((pose) => compose(pose, scanner.mount));
      const ranges = Array.from({ length: rays }, (_, index) => {
        if (noise.happens(0.02)) return Number.isNaN(noEcho) ? noEcho : 0;
        const { x, y, yaw } = places[Math.floor((index / rays) * places.length)];
        const ray = { x, y, yaw: yaw + firstAngle + (2 * Math.PI * index) / rays };
        const metres = arena.cast(this, ray, maximum) + noise.normal(0.008);
        return metres < minimum || metres > maximum ? noEcho : Math.round(metres * 1000) / 1000;
      });
      return messages.laserScan(header, scanner, ranges);
    });
  }

  #publishSonars(seconds: number): void {
    const { arena, noise } = this.#surroundings;
    const { fieldOfView, minimum, maximum } = messages.sonar;
    for (const [side, topic] of Object.values(sonarTopics).entries()) {
      this.#publish(topic, "sensor_msgs/Range", seconds, (header) => {
        const axis = { ...this.pose, yaw: this.pose.yaw + side * quarterTurn };
        const echoes = [-0.5, -0.25, 0, 0.25, 0.5].map((share) =>
          arena.cast(this, compose(axis, { x: sonarOffsetMetres, y: 0, yaw: share * fieldOfView }), maximum),
        );
        const metres = Math.min(...echoes) + noise.normal(0.005);
        return messages.range(header, noise.happens(0.01) ? 0 : metres < minimum ? Number.NEGATIVE_INFINITY : metres);
      });
    }
  }
}
