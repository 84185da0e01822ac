import { z } from "zod";

const turtlebot3 = { radiusMetres: 0.105, usualScanMount: { x: -0.032, y: 0, yaw: 0 } };

/** What is known of a robot as it is sold. Keys in the file win over these. */
const presets = {
  // Its 0.0 stands for "too near" and "too far" alike.
  "turtlebot3-lds01": { ...turtlebot3, zeroIsClear: true, nullIsClear: true, minimumRangeMetres: 0.12 },
  // Its messages give limits that the scanner does not have.
  "turtlebot3-lds02": { ...turtlebot3, nullIsClear: true, minimumRangeMetres: 0.16, maximumRangeMetres: 8 },
  turtlebot4: {
    radiusMetres: 0.171,
    usualScanMount: { x: -0.04, y: 0, yaw: Math.PI / 2 },
    nullIsClear: true,
    minimumRangeMetres: 0.15,
  },
};

export type Preset = keyof typeof presets;
export const presetNames = Object.keys(presets) as Preset[];

/** The command type is that of a TurtleBot. */
const distributions = {
  noetic: { ros: 1, commandType: "Twist" },
  humble: { ros: 2, commandType: "Twist" },
  jazzy: { ros: 2, commandType: "TwistStamped" },
} as const;

export const distributionNames = Object.keys(distributions) as (keyof typeof distributions)[];

const choices = z.looseObject({
  preset: z.enum(presetNames).optional().catch(undefined),
  ros: z.unknown().optional(),
});

/** Lays a vehicle's keys over those of its preset and its ROS distribution. */
export function withPreset(keys: unknown): unknown {
  const { data } = choices.safeParse(keys);
  if (!data) return keys;
  const name = distributionNames.find((each) => each === String(data.ros).toLowerCase());
  const distribution = name && distributions[name];
  const given = { ...(keys as object), ...(distribution && { ros: distribution.ros }) };
  if (!data.preset) return given;
  const isLocalised = !("start" in data || "poseTopic" in data || "poseIsWorld" in data);
  return {
    ...presets[data.preset],
    ...(isLocalised && { poseType: "TF" }),
    commandType: distribution?.commandType,
    ...given,
  };
}
