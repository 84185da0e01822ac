import * as TE from "fp-ts/lib/TaskEither.js";
import type { InputError } from "../src/errors.ts";
import { inputErrorAt } from "../src/errors.ts";
import { orThrow } from "../src/formats/parsing.ts";
import { type PolygonFile, parsePolygons } from "../src/formats/polygons.ts";
import { type Frame, type Point, toCells } from "../src/frame.ts";
import type { GridSize } from "../src/grid.ts";
import type { CellRun } from "../src/log/events.ts";
import { fromDegrees, type GeoPoint } from "../src/maps/geodesy.ts";
import type { GridMap, PlacedGrid } from "../src/maps/grid-map.ts";
import { cellsLeaving, cellsTouching, type Rings, runsOf } from "../src/maps/off-limits.ts";
import { frameAtOrigin } from "../src/maps/plain-frame.ts";
import { type Loading, settleWithWarnings, type Warned } from "./loading.ts";
import type { MapOptions, PlacingOptions } from "./map-options.ts";
import { readInputText } from "./read-input.ts";

export type Areas = Pick<GridMap, "frame" | "keepOut" | "transit" | "zoneLeftOutSquareMetres">;

export function loadAreas(grid: PlacedGrid, options: MapOptions): Promise<Areas & Warned> {
  return settleWithWarnings(options, (reporting) => readAreas(grid, reporting));
}

export async function loadAreaCells(path: string, grid: PlacedGrid, options: PlacingOptions = {}): Promise<CellRun[]> {
  return (await offLimitRuns(grid, grid.frame, { geoOrigin: grid.frame?.geoOrigin, ...options, keepOut: path })) ?? [];
}

export function readAreas(grid: PlacedGrid, options: MapOptions): Loading<Areas> {
  const { cell, geoOrigin } = options;
  const local = grid.frame ?? (cell === undefined ? undefined : frameAtOrigin(cell));
  const frame = local && { ...(geoOrigin && { geoOrigin }), ...local };
  return TE.tryCatch(
    async () => {
      const keepOut = await offLimitRuns(grid, frame, options);
      return { ...(frame && { frame }), ...(keepOut && { keepOut }) };
    },
    (error) => error as InputError,
  );
}

/** The cells that the zone and keep-out files put off limits, or `undefined` if there are none. */
async function offLimitRuns(
  size: GridSize,
  frame: Frame | undefined,
  options: MapOptions,
): Promise<CellRun[] | undefined> {
  const { zone, keepOut = [], geoOrigin } = options;
  const files = [...(zone === undefined ? [] : [zone]), ...[keepOut].flat()];
  if (files.length === 0) return undefined;
  const offLimits = new Uint8Array(size.width * size.height);
  for (const [at, file] of files.entries()) {
    const contents = orThrow(parsePolygons(await readInputText(file), file));
    const { units, place } = placementOf(contents, file, size, frame, geoOrigin, options.onNote);
    const polygons = contents.polygons.map(({ rings }) => rings.map((ring) => ring.map(place)));
    const isZone = zone !== undefined && at === 0;
    const cells = isZone ? cellsLeaving(size, polygons) : cellsTouching(size, polygons);
    if (!cells.includes(isZone ? 0 : 1)) {
      const cause = isZone ? "no whole cell of the map lies in this zone" : "no polygon here lies on the map";
      throw inputErrorAt(file, undefined, `${cause}; its corners were read in ${units}`);
    }
    contents.polygons.forEach(({ label }, index) => {
      if (missesGrid(size, polygons[index])) options.onWarning?.(`${file}: ${label} lies outside the map`);
    });
    for (let index = 0; index < cells.length; index++) offLimits[index] |= cells[index];
    if (!offLimits.includes(0)) throw inputErrorAt(file, undefined, "this leaves no cell that a robot may enter");
  }
  const runs = [...runsOf(size, offLimits, 1)];
  return runs.length > 0 ? runs : undefined;
}

interface Placement {
  readonly units: string;
  /** From the file's coordinates to cells, measured from the grid's top-left corner. */
  readonly place: (corner: Point) => Point;
}

function placementOf(
  contents: PolygonFile,
  file: string,
  size: GridSize,
  frame?: Frame,
  geoOrigin?: GeoPoint,
  onNote?: (note: string) => void,
): Placement {
  const inDegrees = contents.units === "geojson" && geoOrigin !== undefined;
  if (contents.units === "geojson" && !inDegrees && looksLikeDegrees(contents)) {
    throw inputErrorAt(
      file,
      undefined,
      "these corners look like longitudes and latitudes; place the map with --geo-origin LAT,LON",
    );
  }
  if (!frame && (inDegrees || contents.units === "metres")) {
    const cause = `these corners are in ${inDegrees ? "degrees" : "metres"}, but the grid has no scale; give --cell METRES`;
    throw inputErrorAt(file, undefined, cause);
  }
  if (!frame || contents.units === "cells") {
    if (contents.units !== "cells") onNote?.(`${file}: the grid has no scale, so the corners are read in cells`);
    return { units: "cells", place: (corner) => corner };
  }
  const place = (corner: Point): Point => {
    const metres = inDegrees ? fromDegrees(geoOrigin, { longitude: corner.x, latitude: corner.y }) : corner;
    const { x, y } = toCells(frame, size, metres);
    return { x: x + 0.5, y: y + 0.5 };
  };
  return { units: inDegrees ? "degrees, longitude first" : "metres", place };
}

/** A site spans a small part of a degree, and nobody outlines so small a part of a metre. */
function looksLikeDegrees({ polygons }: PolygonFile): boolean {
  return polygons.every(({ rings: [outline] }) =>
    outline.every(
      ({ x, y }) => Math.abs(x) <= 180 && Math.abs(y) <= 90 && Math.hypot(x - outline[0].x, y - outline[0].y) < 0.05,
    ),
  );
}

function missesGrid({ width, height }: GridSize, [outline]: Rings): boolean {
  const beyond = [
    ({ x }: Point) => x <= 0,
    ({ y }: Point) => y <= 0,
    ({ x }: Point) => x >= width,
    ({ y }: Point) => y >= height,
  ];
  return beyond.some((isBeyond) => outline.every(isBeyond));
}
