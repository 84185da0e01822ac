import type { VehicleClock } from "../vehicle/clock.ts";
import type { SensorStream } from "../vehicle/sensor-stream.ts";
import type { WorldPose } from "../vehicle/world-pose.ts";
import { transformMessage } from "./messages.ts";
import { type RosbridgeSettings, transformTopicOf } from "./settings.ts";
import type { Topics } from "./topics.ts";
import { type FrameLink, type Placement, TransformTree } from "./transform-tree.ts";

/** What TF says of one robot. */
export class Transforms {
  readonly topic: string;
  readonly #settings: RosbridgeSettings;
  readonly #topics: Topics;
  readonly #clock: VehicleClock;
  readonly #tree = new TransformTree();
  #pose: SensorStream<WorldPose> | undefined;

  constructor(settings: RosbridgeSettings, topics: Topics, clock: VehicleClock) {
    this.topic = transformTopicOf(settings);
    this.#settings = settings;
    this.#topics = topics;
    this.#clock = clock;
  }

  /** On ROS 1 a fleet shares one tree, and each robot's frames bear its namespace. */
  get baseFrame(): string {
    const { baseFrame, namespace = "" } = this.#settings;
    const prefixed = `${namespace.replace(/^\//, "")}/base_link`;
    return baseFrame ?? (this.#tree.has(prefixed) ? prefixed : "base_link");
  }

  /** Keeps `pose` up to date, if it is given. */
  listen(pose?: SensorStream<WorldPose>): void {
    this.#pose = pose;
    this.#topics.subscribe(`${this.topic}_static`, "TFMessage", (message) => {
      this.#tree.take(transformMessage.safeParse(message).data ?? [], Number.POSITIVE_INFINITY);
    });
    // ROS 1's older publishers repeat their fixed transforms here.
    this.#topics.subscribe(this.topic, "TFMessage", (message) => {
      const links = transformMessage.safeParse(message).data ?? [];
      this.#tree.take(links, this.#clock.now());
      if (pose) this.#locate(pose, links);
    });
  }

  /** Where a sensor is on the robot. Once that is known, the busy /tf is heard only if the pose comes from it. */
  mountOf(frame: string): Placement | undefined {
    const mount = this.#tree.locate(frame, this.baseFrame)?.placement;
    if (mount && !this.#pose) this.#topics.unsubscribe(this.topic);
    return mount;
  }

  /** A localiser corrects seldom, so the pose is as fresh as the odometry under it, for as long as the localiser lives. */
  #locate(pose: SensorStream<WorldPose>, news: readonly FrameLink[]): void {
    const { worldFrame, lostSeconds } = this.#settings;
    const { baseFrame } = this;
    const found = this.#tree.locate(baseFrame, worldFrame);
    if (!found) {
      const root = this.#tree.rootOf(baseFrame);
      const remedy =
        root === baseFrame ? "see baseFrame" : `it ends at ${root}; is AMCL or SLAM running, with an initial pose?`;
      pose.reject(`does not lead from ${baseFrame} to ${worldFrame}: ${remedy}`);
      return;
    }
    const moving = found.links.filter(({ arrivedAt }) => Number.isFinite(arrivedAt));
    const old = moving.find(({ arrivedAt }) => this.#clock.now() - arrivedAt > lostSeconds);
    const odometry = moving.find(({ child, parent }) => /odom/.test(parent) && !/odom/.test(child)) ?? moving[0];
    if (old) pose.reject(`no longer has the transform from ${old.parent} to ${old.child}; has its node stopped?`);
    else if (news.some(({ child }) => child === odometry?.child)) pose.put(found.placement, odometry.stamp);
  }
}
