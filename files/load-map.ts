import { type Command, InvalidArgumentError } from "commander";
import { geoOriginOption } from "../cli/options/geo-origin.ts";
import { positiveNumber } from "../cli/options/parsers.ts";
import { warn } from "../cli/terminal/print.ts";
import { inputErrorAt } from "../src/errors.ts";
import { imageKindOf } from "../src/formats/image.ts";
import { parseMovingAiMap } from "../src/formats/moving-ai.ts";
import { orThrow } from "../src/formats/parsing.ts";
import { parseWorkspace } from "../src/formats/workspace.ts";
import { allowedCells, type GridMap } from "../src/maps/grid-map.ts";
import { frameAtOrigin } from "../src/maps/plain-frame.ts";
import { type CellFit, reportCellFit } from "./cell-fit.ts";
import { type AreaOptions, loadAreas } from "./load-areas.ts";
import { bareImageMap, checkBareImage, loadRosMap, type MapFile, maximumImageBytes } from "./load-image-map.ts";
import { maximumTextBytes, readInputBytes, textOf } from "./read-input.ts";

export { loadAreas };

export interface LoadedMap extends Omit<MapFile, "floor"> {
  /** If `--cell` was laid over an image. */
  readonly fit?: CellFit;
}

export interface MapOptions extends AreaOptions {
  /** In metres. */
  readonly cell?: number;
}

export function addMapOptions(command: Command): Command {
  return command
    .option("--cell <metres>", "the side of a cell; without it, a pixel of an image is a cell", positiveNumber)
    .option("--zone <file>", "polygons that the mission stays inside", onlyZone)
    .option(
      "--keep-out <file>",
      "polygons that no robot enters; may be repeated",
      (file: string, files: string[] = []) => [...files, file],
    )
    .addOption(geoOriginOption());
}

function onlyZone(file: string, earlier: string | undefined): string {
  if (earlier === undefined) return file;
  throw new InvalidArgumentError("A mission has one zone; put all its polygons in one file.");
}

/** Reads a map of any format, with its zone and keep-out areas. Prints its warnings, and throws `InputError`. */
export async function loadMap(path: string, options: MapOptions = {}): Promise<GridMap> {
  return (await loadMapInDetail(path, options)).map;
}

export async function loadMapInDetail(path: string, options: MapOptions): Promise<LoadedMap> {
  const { map: whole, imagePath, floor } = await readMap(path, options.cell);
  const map = await applyMapOptions(whole, path, options);
  return { map, imagePath, fit: floor && reportCellFit(floor, map) };
}

/** Gives a map its cell size, unless it has one, and its zone and keep-out areas. `name` names it in errors. */
export async function applyMapOptions(map: GridMap, name: string, options: MapOptions): Promise<GridMap> {
  if (!map.free.includes(1)) throw inputErrorAt(name, undefined, "this map has no free cell");
  const frame = map.frame ?? (options.cell === undefined ? undefined : frameAtOrigin(options.cell));
  const keepOut = await loadAreas(map, frame, options);
  const placed = { ...map, ...(frame && { frame }), ...(keepOut && { keepOut }) };
  if (allowedCells(placed).includes(1)) return placed;
  throw inputErrorAt(name, undefined, "the zone and keep-out areas leave no free cell of this map");
}

/** Goes by what the file holds, and by its name only where that says nothing. */
async function readMap(path: string, cellMetres: number | undefined): Promise<MapFile> {
  const bytes = await readInputBytes(path, (head) => {
    if (!imageKindOf(head)) return maximumTextBytes;
    checkBareImage(head, path);
    return maximumImageBytes;
  });
  const refuse = (cause: string): Error => inputErrorAt(path, undefined, cause);
  if (imageKindOf(bytes)) {
    if (cellMetres !== undefined) {
      warn(
        `${path}: a bare image has no resolution, so each pixel is a cell of ${cellMetres} m; to merge pixels, use a ROS map YAML file`,
      );
    }
    return { map: bareImageMap(bytes, path) };
  }
  if (bytes.length > 0 && /\.(png|pgm)$/i.test(path)) throw refuse("this is not a PGM or PNG image");
  const text = textOf(bytes, path);
  const head = text.slice(0, 64 * 1024);
  if (text.trim() === "") throw refuse("this file is empty");
  if (/^[ \t]*(type\s+octile|map)[ \t]*$/im.test(head)) return { map: orThrow(parseMovingAiMap(text, path)) };
  if (/^version\s+\d/i.test(head)) throw refuse("this is a scenario, not a map; give it as --starts, beside its map");
  if (head.includes('"mission-started"')) throw refuse("this is a mission's log, not a map");
  if (/\.ya?ml$/i.test(path) || /^[ \t]*image[ \t]*:/im.test(head)) return loadRosMap(text, path, cellMetres);
  if (/^[ \t"]*\d/m.test(head)) return { map: orThrow(parseWorkspace(text, path)) };
  if (/\.map$/i.test(path)) return { map: orThrow(parseMovingAiMap(text, path)) };
  throw refuse("this is not a Moving AI map, a ROS map YAML file, a PGM or PNG image, or an OnDemCPP workspace");
}
