import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { InputError } from "../src/errors.ts";
import { areaFormatOf } from "../src/formats/areas/area-format.ts";
import type { AreaFile } from "../src/formats/areas/shape.ts";
import { imageKindOf } from "../src/formats/image.ts";
import { parseMovingAiMap } from "../src/formats/moving-ai.ts";
import { type Parsed, refuse } from "../src/formats/parsing.ts";
import { isLabel, rowsOf } from "../src/formats/tables/rows.ts";
import { parseWorkspace } from "../src/formats/workspace.ts";
import type { GridMap } from "../src/maps/grid-map.ts";
import type { Loading } from "./loading.ts";
import { checkOptions, type MapOptions } from "./map-options.ts";
import { checkFormatIsRead, isArchive, shapesOfArchive, shapesOfText } from "./read-areas.ts";
import { isRosYaml } from "./read-image.ts";
import { bareImageLimit, bareImageMap, type ImageMap, readRosMap } from "./read-image-map.ts";
import { headOf, maximumTextBytes, readBytes, textOf } from "./read-input.ts";

/** A grid, or the outline of a field, which has no cells yet. */
type MapFile = ImageMap | { readonly field: AreaFile };

/** A map as its file has it. The format goes by what the file holds, and by its name only where that says nothing. */
export function readMap(path: string, options: MapOptions): Loading<MapFile> {
  return pipe(
    TE.fromEither(checkOptions(options)),
    TE.flatMap(() =>
      readBytes(path, (head) =>
        imageKindOf(head) ? bareImageLimit(head, path) : E.as(checkFormatIsRead(head, path), maximumTextBytes),
      ),
    ),
    TE.flatMap((bytes): Loading<MapFile> => {
      if (imageKindOf(bytes)) return plain(bareImageMap(bytes, path, options));
      if (isArchive(bytes) && !/\.(xlsx|ods)$/i.test(path))
        return TE.bindTo("field")(shapesOfArchive(bytes, path, options));
      if (bytes.length > 0 && /\.(png|pgm)$/i.test(path))
        return plain(refuse(path, undefined, "this is not a PGM or PNG image"));
      return TE.flatMap(TE.fromEither(textOf(bytes, path)), (text) => readTextMap(text, path, options));
    }),
  );
}

function readTextMap(text: string, path: string, options: MapOptions): Loading<MapFile> {
  const refuseFile = (cause: string): Loading<MapFile> => plain(refuse(path, undefined, cause));
  const head = headOf(text);
  if (text.trim() === "") return refuseFile("this file is empty");
  if (/^[ \t]*(type\s+octile|map)[ \t]*$/im.test(head)) return plain(parseMovingAiMap(text, path));
  if (/^version\s+\d/i.test(head))
    return refuseFile("this is a scenario, not a map; give it as --starts, beside its map");
  if (head.includes('"mission-started"')) return refuseFile("this is a mission's log, not a map");
  if (isRosYaml(text, path)) return readRosMap(text, path, options);
  const format = areaFormatOf(head, path);
  if (format) return TE.bindTo("field")(shapesOfText(text, format, path, options));
  if (/^[ \t"]*-?\d/m.test(head))
    return plain(E.mapLeft(withFieldHint(head, path))(parseWorkspace(text, path, options)));
  if (/\.map$/i.test(path)) return plain(parseMovingAiMap(text, path));
  return refuseFile(
    "this is not a Moving AI map, a ROS map YAML file, a PGM or PNG image, an OnDemCPP workspace, or a field's outline",
  );
}

/** Bare corners read as a workspace two cells wide. */
function withFieldHint(head: string, path: string): (error: InputError) => InputError {
  return (error) => {
    const rows = E.sequenceArray([...rowsOf(head, path)]);
    const isNarrow =
      E.isRight(rows) && rows.right.every((row) => row.isComment || isLabel(row) || row.fields.length <= 3);
    const hint = 'if this is a field\'s outline, put the header "x,y" or "lat,lon" above its corners';
    return isNarrow ? new InputError(`${error.message}; ${hint}`) : error;
  };
}

function plain(parsed: Parsed<GridMap>): Loading<MapFile> {
  return TE.fromEither(E.bindTo("map")(parsed));
}
