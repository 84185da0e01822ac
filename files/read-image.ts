import { existsSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { type Image, imageKindOf } from "../src/formats/image.ts";
import { type Parsed, type Reporting, refuse } from "../src/formats/parsing.ts";
import { parsePgm, parsePgmSize } from "../src/formats/pgm.ts";
import type { RosMap } from "../src/formats/ros-map.ts";
import type { Frame } from "../src/frame.ts";
import type { GridSize } from "../src/grid.ts";
import { type Occupancy, occupancyOf } from "../src/maps/occupancy.ts";
import type { Loading } from "./loading.ts";
import { headOf, readBytes } from "./read-input.ts";
import { pngSize, readPng } from "./read-png.ts";

/** Room for the largest image at three bytes a pixel, or as ASCII grey. */
export const maximumImageBytes = 512 * 1024 * 1024;

interface RosImage extends RosMap {
  readonly imagePath: string;
  readonly occupancy: Occupancy;
}

export function isRosYaml(text: string, path: string): boolean {
  return /\.ya?ml$/i.test(path) || /^[ \t]*image[ \t]*:/im.test(headOf(text));
}

/** Reads a ROS map's YAML text and the image that it names. `check` may refuse the image before it is decoded. */
export function readRosImage(
  text: string,
  path: string,
  reporting: Reporting,
  check: (pixels: GridSize, frame: Frame) => Parsed<unknown> = E.right,
): Loading<RosImage> {
  return pipe(
    TE.fromTask(() => import("../src/formats/ros-map.ts")),
    TE.flatMapEither(({ parseRosMap }) => parseRosMap(text, path, reporting)),
    TE.bind("imagePath", ({ image }) => TE.fromEither(findImage(image, path, reporting))),
    TE.bind("occupancy", ({ imagePath, frame, rules }) =>
      pipe(
        readBytes(imagePath, (head) =>
          pipe(
            imageSize(head, imagePath),
            E.flatMap((pixels) => check(pixels, frame)),
            E.as(maximumImageBytes),
          ),
        ),
        TE.flatMapEither((bytes) => decodeImage(bytes, imagePath)),
        TE.map((image) => occupancyOf(image, rules)),
      ),
    ),
  );
}

function findImage(image: string, yamlPath: string, { onWarning }: Reporting): Parsed<string> {
  const named = isAbsolute(image) ? image : join(dirname(yamlPath), image);
  if (existsSync(named)) return E.right(named);
  // ROS 1 savers write the path as it was on the robot.
  const beside = join(dirname(yamlPath), basename(image.replaceAll("\\", "/")));
  if (!existsSync(beside)) return refuse(yamlPath, undefined, `its image ${named} does not exist`);
  onWarning?.(`${yamlPath}: its image ${image} does not exist, so ${beside} is read`);
  return E.right(beside);
}

export function imageSize(head: Uint8Array, path: string): Parsed<GridSize> {
  const kind = imageKindOf(head);
  if (kind === "PNG") return pngSize(head, path);
  if (kind === "PGM") return parsePgmSize(head, path);
  return refuse(
    path,
    undefined,
    kind ? `this is a ${kind} image; save it as PNG or PGM` : "this is not a PGM or PNG image",
  );
}

export function decodeImage(bytes: Uint8Array, path: string): Parsed<Image> {
  return imageKindOf(bytes) === "PNG" ? readPng(bytes, path) : parsePgm(bytes, path);
}
