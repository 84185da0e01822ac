import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import type { AreaFile } from "../src/formats/areas/shape.ts";
import { type Parsed, refuse } from "../src/formats/parsing.ts";
import type { Frame } from "../src/frame.ts";
import { combineAreas } from "../src/maps/areas/combine.ts";
import { maskOf } from "../src/maps/cell-runs.ts";
import { fromDegrees } from "../src/maps/geodesy.ts";
import type { GridMap, PlacedGrid } from "../src/maps/grid-map.ts";
import { siteOf } from "./load-areas.ts";
import { settleWithWarnings, type Warned } from "./loading.ts";
import type { MapOptions } from "./map-options.ts";
import { readMap } from "./read-map.ts";

/**
 * Reads the map that a user has of a mission's `grid`, in any map format. What the file leaves open is in `unknown`.
 * Rejects with an `InputError` if it has another size or lies elsewhere.
 */
export function loadPrior(path: string, grid: PlacedGrid, options: MapOptions = {}): Promise<GridMap & Warned> {
  const cell = grid.frame?.cellMetres ?? options.cell;
  return settleWithWarnings({ ...options, cell }, (reporting) =>
    pipe(
      readMap(path, reporting),
      TE.flatMapEither((file) =>
        "field" in file ? priorOfField(file.field, grid, reporting) : fitted(file.map, grid, path),
      ),
    ),
  );
}

/** An outline has no cells of its own. It says that those in it are free, and nothing of the others. */
function priorOfField(field: AreaFile, grid: PlacedGrid, options: MapOptions): Parsed<GridMap> {
  return pipe(
    E.bindTo("site")(siteOf(grid, options)),
    E.bind("areas", ({ site }) => combineAreas({ field, keepOuts: [], transits: [] }, site, { ...options, margin: 0 })),
    E.map(({ site, areas: { keepOut: unknown } }) => ({
      width: site.width,
      height: site.height,
      frame: site.frame,
      free: maskOf(site, unknown).map((isUnknown) => 1 - isUnknown),
      unknown,
    })),
  );
}

function fitted({ width, height, free, unknown, frame }: GridMap, grid: PlacedGrid, path: string): Parsed<GridMap> {
  if (width !== grid.width || height !== grid.height) {
    const scale = frame ? ` of ${frame.cellMetres} m` : "";
    const cause = `this prior has ${width}×${height} cells${scale}, but the mission's grid has ${grid.width}×${grid.height}`;
    return refuse(path, undefined, `${cause}; a prior must have the grid's size`);
  }
  const difference = frame && grid.frame && differenceOf(frame, grid.frame);
  if (difference) return refuse(path, undefined, `this prior has another frame than the mission: ${difference}`);
  const placed = grid.frame ?? frame;
  return E.right({ width, height, free, ...(unknown && { unknown }), ...(placed && { frame: placed }) });
}

/** Map files round their numbers, so a hundredth of a cell and a tenth of a milliradian are no difference. */
function differenceOf(prior: Frame, mission: Frame): string | undefined {
  const slackMetres = mission.cellMetres / 100;
  if (Math.hypot(prior.originX - mission.originX, prior.originY - mission.originY) > slackMetres) {
    return `its origin is (${prior.originX}, ${prior.originY}) m, not (${mission.originX}, ${mission.originY}) m`;
  }
  if (Math.abs(2 * Math.sin((prior.yaw - mission.yaw) / 2)) > 1e-4)
    return `its yaw is ${prior.yaw}, not ${mission.yaw}`;
  if (!prior.geoOrigin || !mission.geoOrigin) return undefined;
  const { x, y } = fromDegrees(mission.geoOrigin, prior.geoOrigin);
  if (Math.hypot(x, y) <= slackMetres) return undefined;
  const [own, other] = [prior.geoOrigin, mission.geoOrigin].map(
    ({ latitude, longitude }) => `${latitude},${longitude}`,
  );
  return `its latitude and longitude are ${own}, not ${other}`;
}
