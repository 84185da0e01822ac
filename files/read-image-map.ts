import { existsSync } from "node:fs";
import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { formatNumber } from "../src/formats/numbers.ts";
import { type Parsed, type Reporting, refuse } from "../src/formats/parsing.ts";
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
import { gridOfImage, resampledSize } from "../src/maps/resample.ts";
import { plural } from "../src/plural.ts";
import type { Floor } from "./cell-fit.ts";
import type { Loading } from "./loading.ts";
import { decodeImage, imageSize, maximumImageBytes, readRosImage } from "./read-image.ts";

export interface ImageMap {
  readonly map: GridMap;
  /** The image that a ROS map names. */
  readonly imagePath?: string;
  /** If cells of a given size were laid over an image. */
  readonly floor?: Floor;
}

type Options = Reporting & { readonly cell?: number };

/** The map of a ROS map's YAML text. Without `cell`, a pixel is a cell. */
export function readRosMap(text: string, path: string, options: Options): Loading<ImageMap> {
  const { cell } = options;
  return pipe(
    readRosImage(text, path, options, (pixels, { cellMetres }) =>
      checkCellCount(pixels, cell ?? cellMetres, cellMetres, path),
    ),
    TE.tapEither(({ occupancy, rules }) => checkFloor(occupancy, rules, path, options)),
    TE.flatMapEither(({ occupancy, frame, imagePath }): Parsed<ImageMap> => {
      const [pixelMetres, cellMetres] = [frame.cellMetres, cell ?? frame.cellMetres];
      const map = { ...gridOfImage(occupancy, cellMetres / pixelMetres), frame: { ...frame, cellMetres } };
      if (cell === undefined) return E.right({ map, imagePath });
      if (!map.free.includes(1))
        return refuse(path, undefined, `no cell of ${cell} m is free all over; give a smaller --cell`);
      const { pixels, freePixels } = occupancy;
      return E.right({ map, imagePath, floor: { pixels, freePixels, pixelMetres, cellMetres } });
    }),
  );
}

/** The most bytes of an image with no YAML file, unless it has too many pixels to take each as a cell. */
export function bareImageLimit(head: Uint8Array, path: string): Parsed<number> {
  return E.flatMap(imageSize(head, path), ({ width, height }) => {
    if (Math.max(width, height) <= limits.cellsPerSide) return E.right(maximumImageBytes);
    const cause = `its ${width}×${height} pixels are past the limit of ${limits.cellsPerSide} cells a side`;
    return refuse(
      path,
      undefined,
      `${cause}; name it in a ROS map YAML file with its resolution, and give --cell METRES`,
    );
  });
}

/** An image with no YAML file: a pixel is a cell, and the thresholds are the map saver's. */
export function bareImageMap(bytes: Uint8Array, path: string, options: Options): Parsed<GridMap> {
  const { cell, onWarning } = options;
  if (cell !== undefined) {
    const remedy = "to merge pixels, use a ROS map YAML file";
    onWarning?.(`${path}: a bare image has no resolution, so each pixel is a cell of ${cell} m; ${remedy}`);
  }
  const sibling = path.replace(/\.\w+$/, ".yaml");
  if (sibling !== path && existsSync(sibling)) {
    onWarning?.(`${path} is read without ${sibling}; give that file for its scale and origin`);
  }
  return pipe(
    decodeImage(bytes, path),
    E.flatMap((image) => checkFloor(occupancyOf(image, defaultOccupancy), defaultOccupancy, path, options)),
    E.map((occupancy) => gridOfImage(occupancy, 1)),
  );
}

function checkCellCount(pixels: GridSize, cellMetres: number, pixelMetres: number, path: string): Parsed<GridSize> {
  const { width, height } = resampledSize(pixels, cellMetres / pixelMetres);
  if (Math.min(width, height) < 1) {
    const extent = [pixels.width, pixels.height].map((side) => formatNumber(side * pixelMetres, 2)).join(" × ");
    return refuse(path, undefined, `not one cell fits on this map of ${extent} m; give a smaller --cell, in metres`);
  }
  if (Math.max(width, height) <= limits.cellsPerSide) return E.right({ width, height });
  const least = Math.ceil((1000 * Math.max(pixels.width, pixels.height) * pixelMetres) / limits.cellsPerSide) / 1000;
  const cause = `this gives ${width}×${height} cells, past the limit of ${limits.cellsPerSide} a side`;
  return refuse(path, undefined, `${cause}; give --cell ${least} or more`);
}

function checkFloor(
  occupancy: Occupancy,
  rules: OccupancyRules,
  path: string,
  { onWarning }: Reporting,
): Parsed<Occupancy> {
  if (occupancy.freePixels === 0) {
    const rule = `a pixel is free if it is opaque and its occupancy is below free_thresh ${rules.freeBelow}`;
    const guess =
      rules.mode === "trinary" ? "it is not a floor plan" : "it looks like a speed or keep-out mask, not a floor plan";
    return refuse(path, undefined, `this map has no free pixel, so ${guess} (${rule})`);
  }
  if (occupancy.greyFreePixels > 0) {
    const grey = `${plural(occupancy.greyFreePixels, "pixel")} of grey ${unknownGrey}, which map savers write for unknown space`;
    onWarning?.(
      `${path}: free_thresh ${rules.freeBelow} makes free floor of ${grey}; ${defaultOccupancy.freeBelow} would block them`,
    );
  }
  return E.right(occupancy);
}
