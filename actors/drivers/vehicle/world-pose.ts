import { type Frame, type Point, toMetres } from "../../../src/frame.ts";
import { type GridSize, headings, type Pose } from "../../../src/grid.ts";

/** A pose in metres and radians, counter-clockwise from the x axis. A `Pose` is its counterpart in cells. */
export interface WorldPose extends Point {
  readonly yaw: number;
  readonly z?: number;
}

export const quarterTurn = Math.PI / 2;

/** The same direction, from -π to π. */
export function wrapAngle(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}

export function clamp(value: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, value));
}

export function distanceBetween(first: Point, second: Point): number {
  return Math.hypot(first.x - second.x, first.y - second.y);
}

/** Where `local`, given as seen from `base`, is in the frame that `base` is given in. */
export function compose(base: WorldPose, local: WorldPose): WorldPose {
  const [cosine, sine] = [Math.cos(base.yaw), Math.sin(base.yaw)];
  return {
    x: base.x + local.x * cosine - local.y * sine,
    y: base.y + local.x * sine + local.y * cosine,
    yaw: wrapAngle(base.yaw + local.yaw),
  };
}

/** `other` as seen from `base`: x ahead and y to the left. */
export function seenFrom(base: WorldPose, other: WorldPose): WorldPose {
  const offset = { x: other.x - base.x, y: other.y - base.y, yaw: other.yaw };
  return compose({ x: 0, y: 0, yaw: -base.yaw }, offset);
}

export function distanceToSegment(point: Point, start: Point, end: Point): number {
  const yaw = Math.atan2(end.y - start.y, end.x - start.x);
  const { x, y } = seenFrom({ ...start, yaw }, { ...point, yaw });
  return Math.hypot(Math.max(0, -x, x - distanceBetween(start, end)), y);
}

/** The centre of a pose's cell, facing its heading. */
export function worldPoseOf(frame: Frame, size: GridSize, pose: Pose): WorldPose {
  const yaw = wrapAngle(frame.yaw + headings.indexOf(pose.heading) * quarterTurn);
  return { ...toMetres(frame, size, [pose.x, pose.y]), yaw };
}

/** The index in `headings` of the grid direction nearest to `yaw`. */
export function nearestSide(frame: Frame, yaw: number): number {
  return (Math.round(wrapAngle(yaw - frame.yaw) / quarterTurn) + 4) % 4;
}

export function formatMetres(metres: number): string {
  return `${metres.toFixed(2)} m`;
}

export function formatDegrees(radians: number): string {
  return `${Math.abs((radians * 180) / Math.PI).toFixed(1)}°`;
}

export function toThousandths(value: number): number {
  return Math.round(value * 1000) / 1000 + 0;
}

/** As it goes into the log. */
export function roundedPose({ x, y, z, yaw }: WorldPose): WorldPose {
  const height = z === undefined ? {} : { z: toThousandths(z) };
  return { x: toThousandths(x), y: toThousandths(y), ...height, yaw: toThousandths(yaw) };
}
