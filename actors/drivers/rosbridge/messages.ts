import { z } from "zod";
import type { WorldPose } from "../vehicle/world-pose.ts";
import type { FrameLink } from "./transform-tree.ts";

const packages = {
  Twist: "geometry_msgs",
  TwistStamped: "geometry_msgs",
  PoseStamped: "geometry_msgs",
  TransformStamped: "geometry_msgs",
  Odometry: "nav_msgs",
  LaserScan: "sensor_msgs",
  Range: "sensor_msgs",
  BatteryState: "sensor_msgs",
  TFMessage: "tf2_msgs",
} as const;

export type MessageType = keyof typeof packages;
export type CommandType = "Twist" | "TwistStamped";
export type PoseType = "Odometry" | "PoseStamped" | "TransformStamped";

export function typeName(ros: 1 | 2, type: MessageType): string {
  return `${packages[type]}${ros === 2 ? "/msg" : ""}/${type}`;
}

export function velocityCommand(type: CommandType, ahead: number, turn: number): object {
  const twist = { linear: { x: ahead, y: 0, z: 0 }, angular: { x: 0, y: 0, z: turn } };
  // rosbridge fills in a missing stamp from the robot's own clock, which ours may not match.
  return type === "Twist" ? twist : { header: { frame_id: "base_link" }, twist };
}

const stop = z.object({ linear: z.object({ x: z.literal(0) }), angular: z.object({ z: z.literal(0) }) });

export function isStopCommand(message: unknown): boolean {
  return stop.or(z.object({ twist: stop })).safeParse(message).success;
}

/** A header, as its stamp in seconds. */
const header = z
  .object({
    stamp: z.union([
      z.object({ sec: z.number(), nanosec: z.number() }),
      z.object({ secs: z.number(), nsecs: z.number() }),
    ]),
  })
  .transform(({ stamp }) => ("sec" in stamp ? stamp.sec + stamp.nanosec / 1e9 : stamp.secs + stamp.nsecs / 1e9));

const vector = z.object({ x: z.number(), y: z.number() });
// Motion capture that has lost its markers may send all zeros.
const quaternion = z
  .object({ x: z.number(), y: z.number(), z: z.number(), w: z.number() })
  .refine((turn) => Math.abs(Math.hypot(turn.x, turn.y, turn.z, turn.w) - 1) < 0.1);
const rotation = quaternion.transform((turn) =>
  Math.atan2(2 * (turn.w * turn.z + turn.x * turn.y), turn.w ** 2 + turn.x ** 2 - turn.y ** 2 - turn.z ** 2),
);
const pose = z
  .object({ position: vector, orientation: rotation })
  .transform(({ position, orientation }) => ({ ...position, yaw: orientation }));

export interface Stamped<Value> {
  readonly stamp: number;
  readonly value: Value;
}

export const poseMessages: Readonly<Record<PoseType, z.ZodType<Stamped<WorldPose>>>> = {
  Odometry: z
    .object({ header, pose: z.object({ pose }) })
    .transform((message) => ({ stamp: message.header, value: message.pose.pose })),
  PoseStamped: z.object({ header, pose }).transform((message) => ({ stamp: message.header, value: message.pose })),
  TransformStamped: z
    .object({ header, transform: z.object({ translation: vector, rotation }) })
    .transform(({ header: stamp, transform }) => ({
      stamp,
      value: { ...transform.translation, yaw: transform.rotation },
    })),
};

/** ROS 1 allows a slash before a frame's name. */
export const frameName = z.string().transform((name) => name.replace(/^\//, ""));
const framed = z.object({ header: z.object({ frame_id: frameName }) });

/** The frame that a message's header names. */
export function frameOf(message: unknown): string {
  return framed.safeParse(message).data?.header.frame_id ?? "";
}

const frameLink = z.object({
  header,
  child_frame_id: frameName,
  transform: z.object({ translation: vector.extend({ z: z.number() }), rotation: quaternion }),
});

/** One bad transform does not spoil the others. */
export const transformMessage: z.ZodType<FrameLink[]> = z
  .object({ transforms: z.array(z.unknown()) })
  .transform(({ transforms }) =>
    transforms.flatMap((each) => {
      const { data } = frameLink.safeParse(each);
      return data
        ? { parent: frameOf(each), child: data.child_frame_id, transform: data.transform, stamp: data.header }
        : [];
    }),
  );

/** By its definition `percentage` runs from 0 to 1, but some robots count to 100. It is null if not measured. */
export const batteryMessage: z.ZodType<number> = z
  .object({ percentage: z.number().min(0) })
  .transform(({ percentage }) => percentage);

/** Rays in the sensor's own frame. */
export interface Rays {
  readonly firstAngle: number;
  readonly step: number;
  readonly ranges: readonly (number | null)[];
  readonly minimum: number;
  readonly maximum: number;
  readonly spread?: number;
}

// rosbridge writes NaN and both infinities as null.
const range = z.number().nullable();

export const rayMessages: Readonly<Record<"LaserScan" | "Range", z.ZodType<Stamped<Rays>>>> = {
  LaserScan: z
    .object({
      header,
      angle_min: z.number(),
      angle_increment: z.number(),
      range_min: z.number(),
      range_max: z.number(),
      ranges: z.array(range).min(2),
    })
    .transform((scan) => ({
      stamp: scan.header,
      value: {
        firstAngle: scan.angle_min,
        step: scan.angle_increment,
        ranges: scan.ranges,
        minimum: scan.range_min,
        maximum: scan.range_max,
      },
    })),
  Range: z
    .object({ header, min_range: z.number(), max_range: z.number(), field_of_view: z.number().catch(0), range })
    .transform((beam) => ({
      stamp: beam.header,
      value: {
        firstAngle: 0,
        step: 0,
        ranges: [beam.range],
        minimum: beam.min_range,
        maximum: beam.max_range,
        spread: beam.field_of_view / 2,
      },
    })),
};
