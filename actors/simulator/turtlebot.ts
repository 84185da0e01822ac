import { z } from "zod";
import type { CommandType } from "../drivers/rosbridge/messages.ts";
import { clamp, compose, quarterTurn, type WorldPose } from "../drivers/vehicle/world-pose.ts";
import * as messages from "./ros-messages.ts";
import { RosbridgeServer } from "./rosbridge-server.ts";
import { type SimulatedVehicle, type Surroundings, stepSeconds } from "./vehicle.ts";

export const sonarOffsetMetres = 0.1;
export const sonarTopics = { front: "sonar/front", left: "sonar/left", back: "sonar/back", right: "sonar/right" };

const fastest = { ahead: 0.5, turn: 2.5 };
/** The share of a change in speed that the motors make in one step. */
const response = 0.4;

const twist = z.object({ linear: z.object({ x: z.number() }), angular: z.object({ z: z.number() }) });
const commands = { Twist: twist, TwistStamped: z.object({ twist }).transform((stamped) => stamped.twist) };

export interface TurtlebotBuild {
  readonly ros: 1 | 2;
  readonly commandType: CommandType;
  readonly namespace: string;
}

/** A two-wheeled robot with odometry, motion capture, a laser scanner and four sonars, behind its own rosbridge. */
export class Turtlebot implements SimulatedVehicle {
  pose: WorldPose;
  /** A TurtleBot 2, the larger of the common ones. */
  readonly radiusMetres = 0.177;
  readonly server: RosbridgeServer;
  readonly speed = { ahead: 0, turn: 0 };
  isPowered = true;
  /** A TurtleBot3 on ROS 2 keeps its last speed for ever. */
  commandTimeoutSeconds: number;
  /** How the scanner is turned on the robot. */
  scannerYaw = 0;
  readonly #build: TurtlebotBuild;
  readonly #surroundings: Surroundings;
  #command = { ahead: 0, turn: 0, at: 0 };
  /** It starts somewhere of no meaning, as after earlier driving, and errs a little with each step. */
  #odometry: WorldPose;

  constructor(pose: WorldPose, build: TurtlebotBuild, surroundings: Surroundings) {
    this.pose = pose;
    this.commandTimeoutSeconds = build.ros === 1 ? 0.5 : Number.POSITIVE_INFINITY;
    this.#build = build;
    this.#surroundings = surroundings;
    this.server = new RosbridgeServer(build.ros, surroundings.lagSeconds);
    const { noise } = surroundings;
    this.#odometry = { x: noise.normal(2), y: noise.normal(2), yaw: noise.normal(1) };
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
    if (count % 2 === 0) this.#publishSonars(seconds);
    if (count % 4 === 0) this.#publishScan(seconds);
  }

  close(): Promise<void> {
    return this.server.close();
  }

  #roll(isDriven: boolean): void {
    const { speed } = this;
    const { noise } = this.#surroundings;
    for (const axis of ["ahead", "turn"] as const) {
      const wanted = isDriven ? clamp(this.#command[axis], fastest[axis]) * (1 + noise.normal(0.05)) : 0;
      speed[axis] += (wanted - speed[axis]) * response;
    }
    const [metres, radians] = [speed.ahead * stepSeconds, speed.turn * stepSeconds];
    // Unequal wheels pull it to one side.
    const veer = metres * noise.normal(0.2);
    this.pose = compose(this.pose, { x: metres, y: (metres * radians) / 2, yaw: radians + veer });
    const counted = { x: metres * (1 + noise.normal(0.01)), yaw: radians * (1 + noise.normal(0.003)) + veer };
    this.#odometry = compose(this.#odometry, { ...counted, y: (metres * radians) / 2 });
  }

  #publish(topic: string, type: string, seconds: number, build: (header: object) => object): void {
    const { ros, namespace } = this.#build;
    this.server.publish(`/${namespace}/${topic}`, type, () => build(messages.header(ros, seconds, topic)));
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

  #publishScan(seconds: number): void {
    const { arena, noise } = this.#surroundings;
    const { rays, minimum, maximum } = messages.scanner;
    // Scanners differ in where they begin.
    const firstAngle = this.#build.ros === 1 ? 0 : -Math.PI;
    const measure = (_: unknown, index: number): number => {
      if (noise.happens(0.02)) return 0;
      const { x, y, yaw } = this.pose;
      const ray = { x, y, yaw: yaw + this.scannerYaw + firstAngle + (2 * Math.PI * index) / rays };
      const metres = arena.cast(this, ray, maximum) + noise.normal(0.008);
      return metres < minimum ? Number.NEGATIVE_INFINITY : Math.round(metres * 1000) / 1000;
    };
    this.#publish("scan", "sensor_msgs/LaserScan", seconds, (header) =>
      messages.laserScan(header, firstAngle, Array.from({ length: rays }, measure)),
    );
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
