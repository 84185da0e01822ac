import { readdirSync, statSync } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { fileFailure } from "../../files/file-errors.ts";
import { loadMap } from "../../files/load-map.ts";
import type { MapOptions } from "../../files/map-options.ts";
import { InputError } from "../../src/errors.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import { hashOf } from "./hash.ts";
import type { BenchListener } from "./listener.ts";
import { matchesPaper, type PaperMap, paperMapNamed, paperMaps } from "./paper.ts";

export interface BenchMap {
  /** Unique within a bench. */
  readonly name: string;
  readonly path: string;
  readonly grid: GridMap;
  /** Of the cells, so a file may be renamed or saved anew. */
  readonly hash: string;
  readonly paper?: PaperMap;
}

const mapExtensions = [".map", ".yaml", ".yml", ".txt", ".pgm", ".png"];

/** The named maps; or else the paper's maps in the folder; or else all the maps in it. */
export async function findMaps(
  folder: string | undefined,
  names: readonly string[] | undefined,
  options: MapOptions & BenchListener,
): Promise<BenchMap[]> {
  if (folder === undefined && !names) {
    throw new InputError("say which maps to run: a folder with --maps DIR, or files with --map FILE");
  }
  const listed = folder === undefined ? [] : withoutRosImages(listFolder(folder));
  const chosen = names ? names.map((name) => findNamed(name, folder, listed)) : chooseByDefault(listed, options);
  const paths = [...new Map(chosen.map((path) => [resolve(path), path])).values()];
  const maps: BenchMap[] = [];
  for (const path of paths) {
    try {
      const hasNamesake = paths.some((other) => other !== path && stemOf(other) === stemOf(path));
      maps.push(describe(hasNamesake ? path : stemOf(path), path, await loadMap(path, options), options));
    } catch (error) {
      // Only .map is sure to be meant as a map: a folder may hold notes and settings too.
      if (names || !(error instanceof InputError) || extname(path).toLowerCase() === ".map") throw error;
      options.onWarning?.(`${error.message}; left out`);
    }
  }
  if (maps.length === 0) throw new InputError(`${folder}: this folder holds no map (${mapExtensions.join(", ")})`);
  return maps;
}

function stemOf(path: string): string {
  return basename(path, extname(path));
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function listFolder(folder: string): string[] {
  if (isFile(folder)) return [folder];
  try {
    return readdirSync(folder)
      .filter((name) => !name.startsWith(".") && mapExtensions.includes(extname(name).toLowerCase()))
      .sort(new Intl.Collator("en", { numeric: true }).compare)
      .map((name) => join(folder, name))
      .filter(isFile);
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw new InputError(`${folder}: ${isMissing ? "there is no such folder" : fileFailure(error)}`);
  }
}

/** Beside YAML files, images are taken to be theirs and not maps in their own right. */
function withoutRosImages(paths: readonly string[]): readonly string[] {
  return paths.some((path) => /\.ya?ml$/i.test(path)) ? paths.filter((path) => !/\.(pgm|png)$/i.test(path)) : paths;
}

function chooseByDefault(listed: readonly string[], listener: BenchListener): readonly string[] {
  const pathOf = (paper: PaperMap): string | undefined =>
    listed.find((path) => basename(path).toLowerCase() === `${paper.name.toLowerCase()}.map`);
  const found = paperMaps.flatMap((paper) => pathOf(paper) ?? []);
  if (found.length === 0) return listed;
  const others = listed.length > found.length ? "; name any of the folder's other maps with --map" : "";
  listener.onNote?.(`Found ${found.length} of the paper's ${paperMaps.length} maps${others}`);
  return found;
}

function findNamed(name: string, folder: string | undefined, listed: readonly string[]): string {
  const labelsOf = (path: string): string[] => [basename(path), stemOf(path)];
  const path =
    listed.find((path) => labelsOf(path).includes(name)) ??
    [join(folder ?? ".", name), name].find(isFile) ??
    listed.find((path) => labelsOf(path).some((label) => label.toLowerCase() === name.toLowerCase()));
  if (path) return path;
  const choices = listed.length > 0 ? `; ${folder} holds ${listed.map(stemOf).join(", ")}` : "";
  throw new InputError(`${name}: there is no such map${choices}`);
}

function describe(name: string, path: string, grid: GridMap, listener: BenchListener): BenchMap {
  const hash = hashOf(JSON.stringify([grid.width, grid.height, grid.keepOut, grid.transit]), grid.free);
  const paper = paperMapNamed(stemOf(path));
  if (!paper || matchesPaper(grid, paper)) return { name, path, grid, hash, paper };
  listener.onWarning?.(
    `${path}: its cells are not those of the paper's ${paper.name}, so it is not compared with the paper`,
  );
  return { name, path, grid, hash };
}
