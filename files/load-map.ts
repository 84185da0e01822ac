import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { refuse } from "../src/formats/parsing.ts";
import { cellsToCover, type GridMap } from "../src/maps/grid-map.ts";
import { type CellFit, reportCellFit } from "./cell-fit.ts";
import { readAreas } from "./load-areas.ts";
import { type Loading, settleWithWarnings, type Warned } from "./loading.ts";
import type { MapOptions } from "./map-options.ts";
import { type FieldFit, readField } from "./read-field.ts";
import { readMap } from "./read-map.ts";

export interface LoadedMap extends GridMap, Warned {
  /** The image that a ROS map names. */
  readonly imagePath?: string;
  /** What the cell size costs, if cells were laid over an image. */
  readonly fit?: CellFit;
  /** What the cells cover, if they were laid over a field. */
  readonly fieldFit?: FieldFit;
}

/** Reads a map of any format, with its zone, keep-out and transit areas. Rejects with an `InputError`. */
export function loadMap(path: string, options: MapOptions = {}): Promise<LoadedMap> {
  return settleWithWarnings(options, (reporting) =>
    pipe(
      readMap(path, reporting),
      TE.flatMap((file): Loading<Omit<LoadedMap, "warnings">> => {
        if ("field" in file) return readField(file.field, reporting);
        const { map, imagePath, floor } = file;
        return pipe(
          withAreas(map, path, reporting),
          TE.map((placed) => ({
            ...placed,
            ...(imagePath && { imagePath }),
            ...(floor && { fit: reportCellFit(floor, placed, reporting) }),
          })),
        );
      }),
    ),
  );
}

/** Gives a map from elsewhere, such as a generated one, its cell size and its areas. `name` names it in errors. */
export function applyMapOptions(map: GridMap, name: string, options: MapOptions): Promise<LoadedMap> {
  return settleWithWarnings(options, (reporting) => withAreas(map, name, reporting));
}

function withAreas(map: GridMap, name: string, options: MapOptions): Loading<GridMap> {
  if (!map.free.includes(1)) return TE.fromEither(refuse(name, undefined, "this map has no free cell"));
  return pipe(
    readAreas(map, options),
    TE.map((areas) => ({ ...map, ...areas })),
    TE.flatMapEither((placed) =>
      cellsToCover(placed).includes(1)
        ? E.right(placed)
        : refuse(name, undefined, "the zone and keep-out areas leave no free cell of this map"),
    ),
  );
}
