import { z } from "zod";
import { pose } from "../../../src/log/fields.ts";
import type { FleetFormat } from "../vehicle/config-file.ts";
import { frameKeys, positive, refuseIn, sharedKeys, tuningOf, urlKey } from "../vehicle/settings.ts";
import { frameName } from "./messages.ts";
import { distributionNames, presetNames, withPreset } from "./presets.ts";

const topic = z.string().regex(/^\/?\w+(\/\w+)*$/, "must be a ROS name, such as scan or /robot1/scan");
const mount = z.strictObject({ x: z.number().default(0), y: z.number().default(0), yaw: frameKeys.yaw });

const keys = z.strictObject({
  ...sharedKeys,
  frame: z.strictObject(frameKeys),
  url: urlKey(["ws", "wss"], "must look like ws://HOST:9090"),
  preset: z.enum(presetNames).optional(),
  // By now a distribution's name has become its number.
  ros: z.literal([1, 2, ...distributionNames]).transform((ros): 1 | 2 => (ros === 1 ? 1 : 2)),
  namespace: topic.optional(),
  commandTopic: topic.default("cmd_vel"),
  // No default: with the wrong type a robot stands still and says nothing.
  commandType: z.enum(["Twist", "TwistStamped"]),
  poseTopic: topic.default("odom"),
  poseType: z.enum(["Odometry", "PoseStamped", "TransformStamped", "TF"]).default("Odometry"),
  tfTopic: topic.optional(),
  worldFrame: frameName.default("map"),
  baseFrame: frameName.optional(),
  walls: z.enum(["check", "align", "ignore"]).default("check"),
  batteryTopic: topic.default("battery_state"),
  zeroIsClear: z.boolean().default(false),
  poseIsWorld: z.boolean().optional(),
  start: z.strictObject({ ...pose.shape, heading: pose.shape.heading.default("E") }).optional(),
  scanTopic: topic.optional(),
  scanMount: mount.optional(),
  usualScanMount: mount.optional(),
  rangeTopics: z.strictObject({ front: topic, left: topic, back: topic, right: topic }).optional(),
  metresPerSecond: positive.max(2).default(0.18),
  brakingMetresPerSecondSquared: positive.default(0.5),
  radiansPerSecond: positive.max(4).default(1),
});

const vehicle = z.preprocess(withPreset, keys).transform((settings, context) => {
  const refuse = refuseIn(context);
  const { scanTopic, scanMount = settings.usualScanMount, rangeTopics, start } = settings;
  if (scanTopic && rangeTopics) refuse("rangeTopics", "cannot go with scanTopic; give one of them");
  const isWorld = settings.poseIsWorld ?? settings.poseType !== "Odometry";
  if (isWorld && start) refuse("start", "is only for odometry; this vehicle's pose is in the world frame already");
  if (!isWorld && !start) refuse("start", "is missing; odometry needs the starting cell, such as {x: 0, y: 0}");
  if (!isWorld && settings.poseType === "TF")
    refuse("poseIsWorld", "cannot be false with poseType: TF; see worldFrame");
  if (settings.walls === "align" && (isWorld || rangeTopics))
    refuse("walls", "can be align only with odometry and a scanner");
  const sensorOffsetMetres = rangeTopics
    ? settings.rangeOffsetMetres
    : Math.hypot(scanMount?.x ?? 0, scanMount?.y ?? 0);
  const defaults = { toleranceCells: 0.05, toleranceRadians: 0.04, staleSeconds: 0.6, sensorOffsetMetres };
  return { ...settings, tuning: tuningOf(settings, defaults, refuse) };
});

export type RosbridgeSettings = z.output<typeof vehicle>;

/** A name that starts with a slash stands as it is; any other lies in the vehicle's namespace. */
export function resolveTopic({ namespace }: RosbridgeSettings, name: string): string {
  return name.startsWith("/") ? name : `/${namespace ?? ""}/${name}`.replace(/\/+/g, "/");
}

/** ROS 1 has one tree for all robots; on ROS 2 each namespace has its own. */
export function transformTopicOf(settings: RosbridgeSettings): string {
  return resolveTopic(settings, settings.tfTopic ?? (settings.ros === 1 ? "/tf" : "tf"));
}

function poseSourceOf(settings: RosbridgeSettings): string {
  if (settings.poseType !== "TF") return resolveTopic(settings, settings.poseTopic);
  return `${transformTopicOf(settings)} ${settings.baseFrame ?? settings.namespace}`;
}

export const rosbridgeFormat: FleetFormat<RosbridgeSettings> = {
  driver: "rosbridge",
  vehicle,
  claims: (settings) => ({
    [settings.namespace ? "namespace" : "url"]: `${settings.url} ${resolveTopic(settings, settings.commandTopic)}`,
    [settings.poseType === "TF" ? "baseFrame" : "poseTopic"]: `${settings.url} ${poseSourceOf(settings)}`,
    ...(settings.start && { start: `${settings.start.x} ${settings.start.y}` }),
  }),
};
