import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { InputError } from "../src/errors.ts";
import type { Parsed } from "../src/formats/parsing.ts";
import { sameFrame } from "../src/frame.ts";
import type { CellRun } from "../src/log/events.ts";
import { type AreaCells, type AreaFiles, combineAreas, placingOf } from "../src/maps/areas/combine.ts";
import { keepOutLayer } from "../src/maps/areas/layers.ts";
import type { Site } from "../src/maps/areas/place.ts";
import { runsOf } from "../src/maps/cell-runs.ts";
import type { GridMap, PlacedGrid } from "../src/maps/grid-map.ts";
import { frameAtOrigin } from "../src/maps/plain-frame.ts";
import { type Loading, settle, settleWithWarnings, type Warned } from "./loading.ts";
import { checkOptions, type MapOptions, type PlacingOptions } from "./map-options.ts";
import { readKeepOuts, readShapes } from "./read-areas.ts";

export type Areas = AreaCells & Pick<GridMap, "frame">;

/** Puts the zone, keep-out and transit files on a grid whose obstacles are not known. Rejects with an `InputError`. */
export function loadAreas(grid: PlacedGrid, options: MapOptions): Promise<Areas & Warned> {
  return settleWithWarnings(options, (reporting) => readAreas(grid, reporting));
}

/** The cells that a keep-out file would put off limits, even if that is all of them. */
export function loadAreaCells(path: string, grid: PlacedGrid, options: PlacingOptions = {}): Promise<CellRun[]> {
  return settle(
    pipe(
      TE.bindTo("site")(TE.fromEither(siteOf(grid, options))),
      TE.bind("placing", ({ site }) => TE.fromEither(placingOf(site, options))),
      TE.bind("source", () => readKeepOuts(path, options)),
      TE.flatMapEither(({ source, site, placing }) => keepOutLayer(source, site, placing)),
      TE.map(({ shut }) => [...runsOf(grid, shut, 1)]),
    ),
  );
}

export function readAreas(grid: PlacedGrid, options: MapOptions): Loading<Areas> {
  return pipe(
    TE.bindTo("site")(TE.fromEither(siteOf(grid, options))),
    TE.bind("files", () => readAreaFiles(options)),
    TE.bind("cells", ({ files, site }) => TE.fromEither(combineAreas(files, site, options))),
    TE.map(({ site: { frame }, cells }) => ({ ...(frame && { frame }), ...cells })),
  );
}

export function readAreaFiles(options: MapOptions): Loading<AreaFiles> {
  const { zone, keepOut = [], transit = [] } = options;
  return pipe(
    TE.bindTo("zone")(zone === undefined ? TE.right(undefined) : readShapes(zone, options)),
    TE.bind("keepOuts", () => TE.traverseSeqArray((path: string) => readKeepOuts(path, options))([keepOut].flat())),
    TE.bind("transits", () => TE.traverseSeqArray((path: string) => readShapes(path, options))([transit].flat())),
  );
}

/** The grid, with the scale and the place on Earth that the options give it. */
export function siteOf({ width, height, frame }: PlacedGrid, options: PlacingOptions): Parsed<Site> {
  const { cell, geoOrigin } = options;
  return E.flatMap(checkOptions(options), () => {
    const local = frame ?? (cell === undefined ? undefined : frameAtOrigin(cell));
    if (!local) return E.right({ width, height, ...(geoOrigin && { lacksScale: true }) });
    if (!geoOrigin) return E.right({ width, height, frame: local });
    if (sameFrame(local, { ...local, geoOrigin })) return E.right({ width, height, frame: { geoOrigin, ...local } });
    const own = `${local.geoOrigin?.latitude},${local.geoOrigin?.longitude}`;
    return E.left(new InputError(`this mission's origin is ${own}; leave --geo-origin out, or give that`));
  });
}
