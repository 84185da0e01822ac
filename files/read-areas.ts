import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { type AreaFormat, areaFormatOf, unreadFormatOf } from "../src/formats/areas/area-format.ts";
import { areasOfTable } from "../src/formats/areas/area-table.ts";
import { checkShapes } from "../src/formats/areas/check-shapes.ts";
import type { AreaFile } from "../src/formats/areas/shape.ts";
import { areasOfWkt } from "../src/formats/areas/wkt-file.ts";
import { imageKindOf } from "../src/formats/image.ts";
import { type Parsed, type Reporting, refuse } from "../src/formats/parsing.ts";
import type { MaskFile } from "../src/maps/areas/layers.ts";
import { plural } from "../src/plural.ts";
import type { Loading } from "./loading.ts";
import { isRosYaml, readRosImage } from "./read-image.ts";
import { headOf, readBytes, textOf } from "./read-input.ts";

/** Far more than the corners that a file may have, but exports carry much else. */
const maximumAreaBytes = 32 * 1024 * 1024;

/** Reads the shapes of a zone, a field or transit ground. */
export function readShapes(path: string, reporting: Reporting): Loading<AreaFile> {
  return TE.flatMapEither(readKeepOuts(path, reporting), (source) =>
    "shapes" in source ? E.right(source) : refuse(path, undefined, "a Nav2 mask can only be given as --keep-out"),
  );
}

/** Reads shapes in any format, or a Nav2 mask. */
export function readKeepOuts(path: string, reporting: Reporting): Loading<AreaFile | MaskFile> {
  const limitFor = (head: Uint8Array): Parsed<number> =>
    imageKindOf(head)
      ? refuse(path, undefined, "this is an image; if it is a Nav2 mask, give its YAML file, which places it")
      : E.as(checkFormatIsRead(head, path), maximumAreaBytes);
  return TE.flatMap(readBytes(path, limitFor), (bytes): Loading<AreaFile | MaskFile> => {
    if (isArchive(bytes)) return shapesOfArchive(bytes, path, reporting);
    return TE.flatMap(TE.fromEither(textOf(bytes, path)), (text): Loading<AreaFile | MaskFile> => {
      const format = areaFormatOf(headOf(text), path);
      if (!format && isRosYaml(text, path)) return readMask(text, path, reporting);
      return shapesOfText(text, format ?? "table", path, reporting);
    });
  });
}

/** Refuses by name a format of areas that Covey knows but does not read. */
export function checkFormatIsRead(head: Uint8Array, path: string): Parsed<void> {
  const text = E.getOrElse(() => Buffer.from(head).toString("latin1"))(textOf(head, path));
  const cause = isArchive(head) ? undefined : unreadFormatOf(text, path);
  return cause ? refuse(path, undefined, cause) : E.right(undefined);
}

export function isArchive([first, second, third]: Uint8Array): boolean {
  return first === 0x50 && second === 0x4b && third <= 5;
}

export function shapesOfArchive(bytes: Uint8Array, path: string, reporting: Reporting): Loading<AreaFile> {
  return pipe(
    TE.fromTask(() => import("../src/formats/areas/kmz.ts")),
    TE.flatMapEither(({ unpackKmz }) => unpackKmz(bytes, path, maximumAreaBytes)),
    TE.flatMap((documents) => shapesOfKml(documents, path, reporting)),
  );
}

export function shapesOfText(text: string, format: AreaFormat, path: string, reporting: Reporting): Loading<AreaFile> {
  if (format === "kml") return shapesOfKml(new Map([[path, text]]), path, reporting);
  const parsed =
    format === "json"
      ? TE.flatMapEither(
          TE.fromTask(() => import("../src/formats/areas/json.ts")),
          ({ areasOfJson }) => areasOfJson(text, path, reporting),
        )
      : TE.fromEither(format === "wkt" ? areasOfWkt(text, path) : areasOfTable(text, path, reporting));
  return TE.flatMapEither(parsed, checkShapes);
}

function shapesOfKml(documents: ReadonlyMap<string, string>, path: string, reporting: Reporting): Loading<AreaFile> {
  return pipe(
    TE.fromTask(() => import("../src/formats/areas/kml.ts")),
    TE.flatMapEither(({ areasOfKml }) => areasOfKml(documents, path, reporting)),
    TE.flatMapEither(checkShapes),
  );
}

function readMask(text: string, file: string, reporting: Reporting): Loading<MaskFile> {
  return TE.flatMapEither(readRosImage(text, file, reporting), ({ frame, rules, occupancy }) => {
    const { pixels, occupied, freePixels } = occupancy;
    const occupiedPixels = occupied.reduce((sum, isOccupied) => sum + isOccupied, 0);
    const rule = `only those with an occupancy above occupied_thresh ${rules.occupiedAbove} are kept out`;
    if (occupiedPixels === 0) return refuse(file, undefined, `this mask has no occupied pixel; ${rule}`);
    const between = occupied.length - occupiedPixels - freePixels;
    if (between > 0)
      reporting.onWarning?.(`${file}: this mask has ${plural(between, "pixel")} neither free nor occupied; ${rule}`);
    return E.right({ file, frame, width: pixels.width, height: pixels.height, cells: occupied });
  });
}
