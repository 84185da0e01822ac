import type { Cell, GridSize } from "./grid.ts";

/** Degrees on WGS 84. */
export interface GeoPoint {
  readonly latitude: number;
  readonly longitude: number;
}

/** Where the grid lies in the world: its lower-left corner in metres, and its rotation counter-clockwise in radians. */
export interface Frame {
  readonly cellMetres: number;
  readonly originX: number;
  readonly originY: number;
  readonly yaw: number;
  /** The place on Earth of the world's (0, 0), whose x then points east and y north. */
  readonly geoOrigin?: GeoPoint;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** The centre of a cell in metres. */
export function toMetres(frame: Frame, size: GridSize, cell: Cell): Point {
  const right = (cell[0] + 0.5) * frame.cellMetres;
  const up = (size.height - cell[1] - 0.5) * frame.cellMetres;
  const [cosine, sine] = [Math.cos(frame.yaw), Math.sin(frame.yaw)];
  return { x: frame.originX + right * cosine - up * sine, y: frame.originY + right * sine + up * cosine };
}

/** A position in cells, unrounded: whole numbers are cell centres. */
export function toCells(frame: Frame, size: GridSize, point: Point): Point {
  const [east, north] = [point.x - frame.originX, point.y - frame.originY];
  const [cosine, sine] = [Math.cos(frame.yaw), Math.sin(frame.yaw)];
  return {
    x: (east * cosine + north * sine) / frame.cellMetres - 0.5,
    y: size.height - 0.5 - (north * cosine - east * sine) / frame.cellMetres,
  };
}

/** To a millimetre, and to about a decimetre on Earth. A frame that names no place there fits any. */
export function sameFrame(first: Frame, second: Frame): boolean {
  const keys = ["cellMetres", "originX", "originY", "yaw"] as const;
  const [here, there] = [first.geoOrigin, second.geoOrigin];
  const degreesApart =
    here && there ? Math.hypot(here.latitude - there.latitude, (here.longitude - there.longitude) % 360) : 0;
  return degreesApart < 1e-6 && keys.every((key) => Math.abs(first[key] - second[key]) < 1e-3);
}
