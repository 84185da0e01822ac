import { z } from "zod";
import { pose } from "../../../src/log/fields.ts";
import type { FleetFormat } from "../vehicle/config-file.ts";
import { frameKeys, positive, refuseIn, sharedKeys, tuningOf, urlKey } from "../vehicle/settings.ts";

const topic = z.string().regex(/^\/?\w+(\/\w+)*$/, "must be a ROS name, such as scan or /robot1/scan");

const keys = z.strictObject({
  ...sharedKeys,
  frame: z.strictObject(frameKeys),
  url: urlKey(["ws", "wss"], "must look like ws://HOST:9090"),
  ros: z.literal([1, 2]),
  namespace: topic.optional(),
  commandTopic: topic.default("cmd_vel"),
  // No default: with the wrong type a robot stands still and says nothing.
  commandType: z.enum(["Twist", "TwistStamped"]),
  poseTopic: topic.default("odom"),
  poseType: z.enum(["Odometry", "PoseStamped", "TransformStamped"]).default("Odometry"),
  poseIsWorld: z.boolean().optional(),
  start: z.strictObject({ ...pose.shape, heading: pose.shape.heading.default("E") }).optional(),
  scanTopic: topic.optional(),
  scanMount: z
    .strictObject({ x: z.number().default(0), y: z.number().default(0), yaw: frameKeys.yaw })
    .default({ x: 0, y: 0, yaw: 0 }),
  rangeTopics: z.strictObject({ front: topic, left: topic, back: topic, right: topic }).optional(),
  metresPerSecond: positive.max(2).default(0.18),
  radiansPerSecond: positive.max(4).default(1),
});

const vehicle = keys.transform((settings, context) => {
  const refuse = refuseIn(context);
  const { scanTopic, scanMount, rangeTopics, start } = settings;
  if (scanTopic && rangeTopics) refuse("rangeTopics", "cannot go with scanTopic; give one of them");
  const isWorld = settings.poseIsWorld ?? settings.poseType !== "Odometry";
  if (isWorld && start) refuse("start", "is only for odometry; this vehicle's pose is in the world frame already");
  if (!isWorld && !start) refuse("start", "is missing; odometry needs the starting cell, such as {x: 0, y: 0}");
  const sensorOffsetMetres = rangeTopics ? settings.rangeOffsetMetres : Math.hypot(scanMount.x, scanMount.y);
  const defaults = { toleranceCells: 0.05, toleranceRadians: 0.04, staleSeconds: 0.6, sensorOffsetMetres };
  return { ...settings, tuning: tuningOf(settings, defaults, refuse) };
});

export type RosbridgeSettings = z.output<typeof vehicle>;

/** A name that starts with a slash stands as it is; any other lies in the vehicle's namespace. */
export function resolveTopic({ namespace }: RosbridgeSettings, name: string): string {
  return name.startsWith("/") ? name : `/${namespace ?? ""}/${name}`.replace(/\/+/g, "/");
}

export const rosbridgeFormat: FleetFormat<RosbridgeSettings> = {
  driver: "rosbridge",
  vehicle,
  claims: (settings) => ({
    [settings.namespace ? "namespace" : "url"]: `${settings.url} ${resolveTopic(settings, settings.commandTopic)}`,
    poseTopic: `${settings.url} ${resolveTopic(settings, settings.poseTopic)}`,
    ...(settings.start && { start: `${settings.start.x} ${settings.start.y}` }),
  }),
};
