import { type Command, InvalidArgumentError, Option } from "commander";
import * as areas from "../../files/load-areas.ts";
import * as maps from "../../files/load-map.ts";
import * as priors from "../../files/load-prior.ts";
import * as starts from "../../files/load-starts.ts";
import type { MapOptions, PlacingOptions } from "../../files/map-options.ts";
import { numberOf } from "../../src/formats/numbers.ts";
import type { Cell, Pose } from "../../src/grid.ts";
import type { CellRun } from "../../src/log/events.ts";
import type { GridMap, PlacedGrid } from "../../src/maps/grid-map.ts";
import { note, warn } from "../terminal/print.ts";
import { geoOriginOption } from "./geo-origin.ts";
import { positiveNumber } from "./parsers.ts";

export type { MapOptions };

export function addMapOptions(command: Command): Command {
  const more = (file: string, files: string[] = []): string[] => [...files, file];
  return command
    .option("--cell <metres>", "the side of a cell; without it, a pixel of an image is a cell", positiveNumber)
    .option("--zone <file>", "areas that the mission stays inside", onlyZone)
    .option("--keep-out <file>", "areas, circles, lines or a Nav2 mask that no robot enters; may be repeated", more)
    .addOption(marginOption())
    .option("--transit <file>", "ground that robots may cross but need not cover; may be repeated", more)
    .addOption(geoOriginOption());
}

export function marginOption(): Option {
  return new Option("--margin <metres>", "how far robots stay from each keep-out").argParser((text) => {
    const metres = numberOf(text.trim());
    if (metres !== undefined && metres >= 0) return metres;
    throw new InvalidArgumentError("It must be a number of metres, 0 or more, such as 0.5.");
  });
}

function onlyZone(file: string, earlier: string | undefined): string {
  if (earlier === undefined) return file;
  throw new InvalidArgumentError("A mission has one zone; put all its polygons in one file.");
}

/** The area files that the options name, which no output may replace. */
export function mapInputs({ zone, keepOut = [], transit = [] }: MapOptions): string[] {
  return [zone ?? [], keepOut, transit].flat();
}

// The loaders of files/, with their warnings and notes printed.

const printing = { onWarning: warn, onNote: note };

export function loadMap(path: string, options: MapOptions = {}): Promise<maps.LoadedMap> {
  return maps.loadMap(path, { ...options, ...printing });
}

export function applyMapOptions(map: GridMap, name: string, options: MapOptions): Promise<maps.LoadedMap> {
  return maps.applyMapOptions(map, name, { ...options, ...printing });
}

export function loadPrior(path: string, grid: PlacedGrid, options: MapOptions): Promise<GridMap> {
  return priors.loadPrior(path, grid, { ...options, ...printing });
}

export async function loadGridAreas(grid: PlacedGrid, options: MapOptions): Promise<areas.Areas> {
  const { warnings: _printed, ...loaded } = await areas.loadAreas(grid, { ...options, ...printing });
  return loaded;
}

export function loadAreaCells(path: string, grid: PlacedGrid, options: PlacingOptions = {}): Promise<CellRun[]> {
  return areas.loadAreaCells(path, grid, { ...options, ...printing });
}

export function chooseStarts(map: GridMap, options: starts.StartOptions): Promise<Pose[]> {
  return starts.chooseStarts(map, { ...options, ...printing });
}

export function loadDocks(path: string, map: PlacedGrid & Partial<GridMap>): Promise<Cell[]> {
  return starts.loadDocks(path, map, printing);
}
