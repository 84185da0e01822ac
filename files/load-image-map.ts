import { existsSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { formatNumber, warn } from "../cli/terminal/print.ts";
import { InputError, inputErrorAt } from "../src/errors.ts";
import { type Image, imageKindOf } from "../src/formats/image.ts";
import { orThrow } from "../src/formats/parsing.ts";
import { parsePgm, parsePgmSize } from "../src/formats/pgm.ts";
import type { GridSize } from "../src/grid.ts";
import { limits } from "../src/limits.ts";
import type { GridMap } from "../src/maps/grid-map.ts";
import {
  defaultOccupancy,
  type Occupancy,
  type OccupancyRules,
  occupancyOf,
  unknownGrey,
} from "../src/maps/occupancy.ts";
import { resample, resampledSize } from "../src/maps/resample.ts";
import { plural } from "../src/plural.ts";
import type { Floor } from "./cell-fit.ts";
import { readInputBytes } from "./read-input.ts";
import { pngSize, readPng } from "./read-png.ts";

/** Room for the largest image at three bytes a pixel, or as ASCII grey. */
export const maximumImageBytes = 512 * 1024 * 1024;

export interface MapFile {
  readonly map: GridMap;
  /** The image that a ROS map names. */
  readonly imagePath?: string;
  /** If `--cell` was laid over an image. */
  readonly floor?: Floor;
}

/** Reads a ROS map's YAML text and the image that it names. Without `cellMetres`, a pixel is a cell. */
export async function loadRosMap(text: string, path: string, cellMetres?: number): Promise<MapFile> {
  const { parseRosMap } = await import("../src/formats/ros-map.ts");
  const { image, frame, rules, warnings } = orThrow(parseRosMap(text, path));
  for (const warning of warnings) warn(warning);
  const imagePath = findImage(image, path);
  const pixelMetres = frame.cellMetres;
  const pixelsPerCell = (cellMetres ?? pixelMetres) / pixelMetres;
  const bytes = await readInputBytes(imagePath, (head) => {
    checkCellCount(imageSize(head, imagePath), pixelsPerCell, pixelMetres, path);
    return maximumImageBytes;
  });
  const { pixels, freePixels } = floorOf(decodeImage(bytes, imagePath), rules, path);
  if (cellMetres === undefined) return { map: { ...pixels, frame }, imagePath };
  const map = { ...resample(pixels, pixelsPerCell), frame: { ...frame, cellMetres } };
  if (!map.free.includes(1)) {
    throw inputErrorAt(path, undefined, `no cell of ${cellMetres} m is free all over; give a smaller --cell`);
  }
  return { map, imagePath, floor: { pixels, freePixels, pixelMetres, cellMetres } };
}

/** Refuses, from its first bytes, an image that has too many pixels to take each as a cell. */
export function checkBareImage(head: Uint8Array, path: string): void {
  const { width, height } = imageSize(head, path);
  if (Math.max(width, height) <= limits.cellsPerSide) return;
  const remedy = "name it in a ROS map YAML file with its resolution, and give --cell METRES";
  throw inputErrorAt(
    path,
    undefined,
    `its ${width}×${height} pixels are past the limit of ${limits.cellsPerSide} cells a side; ${remedy}`,
  );
}

/** An image with no YAML file: a pixel is a cell, and the thresholds are the map saver's. */
export function bareImageMap(bytes: Uint8Array, path: string): GridMap {
  const sibling = path.replace(/\.\w+$/, ".yaml");
  if (sibling !== path && existsSync(sibling))
    warn(`${path} is read without ${sibling}; give that file for its scale and origin`);
  return floorOf(decodeImage(bytes, path), defaultOccupancy, path).pixels;
}

function findImage(image: string, yamlPath: string): string {
  const named = isAbsolute(image) ? image : join(dirname(yamlPath), image);
  if (existsSync(named)) return named;
  // ROS 1 savers write the path as it was on the robot.
  const beside = join(dirname(yamlPath), basename(image.replaceAll("\\", "/")));
  if (!existsSync(beside)) throw inputErrorAt(yamlPath, undefined, `its image ${named} does not exist`);
  warn(`${yamlPath}: its image ${image} does not exist, so ${beside} is read`);
  return beside;
}

function imageSize(head: Uint8Array, path: string): GridSize {
  const kind = imageKindOf(head);
  if (kind === "PNG") return pngSize(head, path);
  if (kind === "PGM") return orThrow(parsePgmSize(head, path));
  throw inputErrorAt(
    path,
    undefined,
    kind ? `this is a ${kind} image; save it as PNG or PGM` : "this is not a PGM or PNG image",
  );
}

function decodeImage(bytes: Uint8Array, path: string): Image {
  return imageKindOf(bytes) === "PNG" ? readPng(bytes, path) : orThrow(parsePgm(bytes, path));
}

function checkCellCount(pixels: GridSize, pixelsPerCell: number, pixelMetres: number, path: string): void {
  const { width, height } = resampledSize(pixels, pixelsPerCell);
  if (Math.min(width, height) < 1) {
    const extent = [pixels.width, pixels.height].map((side) => formatNumber(side * pixelMetres, 2)).join(" × ");
    throw new InputError(`${path}: not one cell fits on this map of ${extent} m; give a smaller --cell, in metres`);
  }
  if (Math.max(width, height) > limits.cellsPerSide) {
    const least = Math.ceil((1000 * Math.max(pixels.width, pixels.height) * pixelMetres) / limits.cellsPerSide) / 1000;
    const cause = `this gives ${width}×${height} cells, past the limit of ${limits.cellsPerSide} a side; give --cell ${least} or more`;
    throw inputErrorAt(path, undefined, cause);
  }
}

function floorOf(image: Image, rules: OccupancyRules, path: string): Occupancy {
  const occupancy = occupancyOf(image, rules);
  if (occupancy.freePixels === 0) {
    const rule = `a pixel is free if it is opaque and its occupancy is below free_thresh ${rules.freeBelow}`;
    const guess =
      rules.mode === "trinary" ? "it is not a floor plan" : "it looks like a speed or keep-out mask, not a floor plan";
    throw inputErrorAt(path, undefined, `this map has no free pixel, so ${guess} (${rule})`);
  }
  if (occupancy.greyFreePixels > 0) {
    const grey = `${plural(occupancy.greyFreePixels, "pixel")} of grey ${unknownGrey}, which map savers write for unknown space`;
    warn(
      `${path}: free_thresh ${rules.freeBelow} makes free floor of ${grey}; ${defaultOccupancy.freeBelow} would block them`,
    );
  }
  return occupancy;
}
