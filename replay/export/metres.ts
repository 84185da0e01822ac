import { InputError } from "../../src/errors.ts";
import { type Frame, type Point, toMetres } from "../../src/frame.ts";
import { cellOf, type GridSize, headings, type Pose } from "../../src/grid.ts";
import { frameAtOrigin } from "../../src/maps/plain-frame.ts";
import type { MissionState } from "../../src/mission/state.ts";

/** The log's own frame, or else one with cells of `cellMetres`. */
export function frameOf({ frame }: MissionState, cellMetres: number | undefined): Frame {
  if (frame && cellMetres !== undefined && cellMetres !== frame.cellMetres) {
    throw new InputError(`this log has cells of ${frame.cellMetres} m, not ${cellMetres} m; leave out --cell`);
  }
  if (frame) return frame;
  if (cellMetres === undefined) throw new InputError("this log has no cell size; give it with --cell METRES");
  return frameAtOrigin(cellMetres);
}

export interface WorldPose extends Point {
  /** Counter-clockwise from the world's x axis, above -π and up to π. */
  readonly yaw: number;
}

export function worldPoseOf(frame: Frame, size: GridSize, pose: Pose): WorldPose {
  const { x, y } = toMetres(frame, size, cellOf(pose));
  const yaw = frame.yaw + (headings.indexOf(pose.heading) * Math.PI) / 2;
  return { x: rounded(x, 6), y: rounded(y, 6), yaw: yaw - 2 * Math.PI * Math.ceil(yaw / (2 * Math.PI) - 0.5) };
}

/** Without the noise of binary fractions, and without -0. */
export function rounded(value: number, decimals: number): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals + 0;
}
