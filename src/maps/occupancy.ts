import type { Image } from "../formats/image.ts";
import type { GridMap } from "./grid-map.ts";

export const occupancyModes = ["trinary", "scale", "raw"] as const;

/** How ROS turns brightness into occupancy. */
export interface OccupancyRules {
  readonly negate: boolean;
  readonly occupiedAbove: number;
  readonly freeBelow: number;
  readonly mode: (typeof occupancyModes)[number];
}

export const defaultOccupancy: OccupancyRules = {
  negate: false,
  occupiedAbove: 0.65,
  freeBelow: 0.196,
  mode: "trinary",
};

/** The grey in which map savers write what was never seen, out of 255. */
export const unknownGrey = 205;

export interface Occupancy {
  /** A cell for each pixel. Whatever is unknown, or not opaque, is blocked. */
  readonly pixels: GridMap;
  /** 1 for each pixel that is known to be blocked. */
  readonly occupied: Uint8Array;
  readonly freePixels: number;
  /** Pixels of `unknownGrey` that the rules call free. */
  readonly greyFreePixels: number;
}

const Shade = { unknown: 0, free: 1, occupied: 2 } as const;

export function occupancyOf(image: Image, rules: OccupancyRules): Occupancy {
  const { width, height, white } = image;
  const shadeByLevel = Uint8Array.from({ length: white + 1 }, (_, level) => classify(level / white, rules));
  const [free, occupied] = [new Uint8Array(width * height), new Uint8Array(width * height)];
  const greyLevel = (unknownGrey * white) / 255;
  let [freePixels, greyFreePixels] = [0, 0];
  for (let index = 0; index < free.length; index++) {
    const level = image.levelAt(index);
    const shade = level < 0 ? Shade.unknown : shadeByLevel[level];
    if (shade === Shade.occupied) occupied[index] = 1;
    if (shade !== Shade.free) continue;
    free[index] = 1;
    freePixels++;
    if (level === greyLevel) greyFreePixels++;
  }
  return { pixels: { width, height, free }, occupied, freePixels, greyFreePixels };
}

function classify(shade: number, { mode, negate, occupiedAbove, freeBelow }: OccupancyRules): number {
  // In raw mode a pixel's level is its occupancy in percent, and levels past 100 are unknown.
  const occupancy = mode === "raw" ? Math.round(shade * 255) / 100 : negate ? shade : 1 - shade;
  if (occupancy > 1) return Shade.unknown;
  // Masks in scale mode are often written with a threshold of 1, which black must still reach.
  if (occupancy > occupiedAbove || occupancy === 1) return Shade.occupied;
  return occupancy < freeBelow ? Shade.free : Shade.unknown;
}
