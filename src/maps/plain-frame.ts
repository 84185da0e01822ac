import type { Frame } from "../frame.ts";

/** The frame of a grid that has a cell size and no other place in the world. */
export function frameAtOrigin(cellMetres: number): Frame {
  return { cellMetres, originX: 0, originY: 0, yaw: 0 };
}
