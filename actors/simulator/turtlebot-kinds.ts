import type { Preset } from "../drivers/rosbridge/presets.ts";
import type { WorldPose } from "../drivers/vehicle/world-pose.ts";

export interface Scanner {
  readonly mount: WorldPose;
  readonly rays: number;
  readonly firstAngle: number;
  /** What it can measure, and what its messages say of that. */
  readonly limits: readonly [minimum: number, maximum: number];
  readonly claimedLimits?: readonly [minimum: number, maximum: number];
  readonly noEcho: number;
}

export interface TurtlebotKind {
  readonly radiusMetres: number;
  readonly metresPerSecond: number;
  readonly scanner: Scanner;
  /** Whether its base stops without orders on ROS 2. On ROS 1 they all do. */
  readonly timesOut: boolean;
  /** It reverses only over so much of the ground that it has just crossed. */
  readonly reverseMetres?: number;
  /** What its `percentage` reads when it is full. */
  readonly fullBattery: number;
}

const burger = { radiusMetres: 0.105, metresPerSecond: 0.22, timesOut: false, fullBattery: 100 };
const burgerMount = { x: -0.032, y: 0, yaw: 0 };

export type TurtlebotName = Preset | "turtlebot2";

/** The robots as they are sold. The TurtleBot 2, which the paper used, is given a plain scanner at its centre. */
export const turtlebotKinds: Readonly<Record<TurtlebotName, TurtlebotKind>> = {
  "turtlebot3-lds01": {
    ...burger,
    scanner: { mount: burgerMount, rays: 360, firstAngle: 0, limits: [0.12, 3.5], noEcho: 0 },
  },
  "turtlebot3-lds02": {
    ...burger,
    scanner: {
      mount: burgerMount,
      rays: 230,
      firstAngle: 0,
      limits: [0.16, 8],
      claimedLimits: [0, 100],
      noEcho: Number.NaN,
    },
  },
  turtlebot4: {
    ...{ radiusMetres: 0.171, metresPerSecond: 0.306, timesOut: true, reverseMetres: 0.15, fullBattery: 1 },
    scanner: {
      mount: { x: -0.04, y: 0, yaw: Math.PI / 2 },
      rays: 720,
      firstAngle: -Math.PI,
      limits: [0.15, 12],
      noEcho: Number.POSITIVE_INFINITY,
    },
  },
  turtlebot2: {
    ...{ radiusMetres: 0.177, metresPerSecond: 0.5, timesOut: false, fullBattery: 1 },
    scanner: {
      mount: { x: 0, y: 0, yaw: 0 },
      rays: 360,
      firstAngle: -Math.PI,
      limits: [0.12, 3.5],
      noEcho: Number.POSITIVE_INFINITY,
    },
  },
};
