import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { InputError } from "../src/errors.ts";
import { type Parsed, type Reporting, refuse } from "../src/formats/parsing.ts";
import { parseStarts } from "../src/formats/starts.ts";
import { type Cell, cellOf, type Pose } from "../src/grid.ts";
import { limits } from "../src/limits.ts";
import { checkStarts } from "../src/maps/check-starts.ts";
import { type Deployment, deployRobots } from "../src/maps/deploy.ts";
import { cellsToCover, type GridMap, type PlacedGrid } from "../src/maps/grid-map.ts";
import { countFree } from "../src/maps/survey.ts";
import { plural } from "../src/plural.ts";
import { type Loading, settle } from "./loading.ts";
import { readText } from "./read-input.ts";

export interface StartOptions extends Reporting {
  /** The path of a CSV or `.scen` file. */
  readonly starts?: string;
  readonly robots?: number;
  readonly seed?: number;
  /** Only if the user asked for one: it overrides the starts that a map has of its own. */
  readonly deploy?: Deployment;
}

/** A map, or a grid whose obstacles are not known. */
type Ground = PlacedGrid & Partial<GridMap>;

/** The starts in a CSV or `.scen` file, or the first `robots` of them, checked against the map. */
export function loadStarts(
  path: string,
  map: Ground,
  options: Reporting & { readonly robots?: number } = {},
): Promise<Pose[]> {
  return settle(TE.flatMap(TE.fromEither(checkFleet(options.robots)), () => readPoses(path, map, options, "start")));
}

/** The cells in a file that is written like a file of starts. */
export function loadDocks(path: string, map: Ground, { onWarning, onNote }: Reporting = {}): Promise<Cell[]> {
  return settle(
    pipe(
      readPoses(path, map, { onWarning, onNote }, "dock"),
      TE.map((poses) => poses.map(cellOf)),
    ),
  );
}

/** The starts in the file; else where the map puts robots; else seeded cells of the largest component. */
export async function chooseStarts(map: GridMap, options: StartOptions = {}): Promise<Pose[]> {
  const { starts, robots, seed = 0, deploy } = options;
  if (starts !== undefined) return loadStarts(starts, map, options);
  const chosen = E.flatMap(checkFleet(robots), () =>
    map.starts && deploy === undefined
      ? ownStarts(map, map.starts, robots)
      : E.right(deployRobots(map, robots ?? map.starts?.length ?? defaultFleet(map, options), seed, deploy)),
  );
  return settle(TE.fromEither(chosen));
}

function readPoses(path: string, ground: Ground, options: StartOptions, noun: "start" | "dock"): Loading<Pose[]> {
  const map = { ...ground, free: ground.free ?? new Uint8Array(ground.width * ground.height).fill(1) };
  const { robots = 0 } = options;
  return pipe(
    readText(path),
    TE.flatMapEither((text) => parseStarts(text, path, map, options)),
    TE.flatMapEither((listed) =>
      robots > listed.length
        ? refuse(path, undefined, `this file lists ${plural(listed.length, noun)}, too few for ${robots} robots`)
        : checkStarts(map, listed, path, noun),
    ),
  );
}

function checkFleet(robots = 1): Parsed<number> {
  if (robots > limits.robots) return E.left(new InputError(`${robots} robots are past the limit of ${limits.robots}`));
  if (Number.isInteger(robots) && robots >= 1) return E.right(robots);
  return E.left(new InputError(`robots must be a whole number from 1, not ${robots}`));
}

function ownStarts(map: GridMap, starts: readonly Pose[], robots = starts.length): Parsed<Pose[]> {
  if (robots <= starts.length) return checkStarts(map, starts.slice(0, robots), "the map's own starts");
  const remedy = "give --deploy scattered for seeded starts, or --starts FILE";
  return E.left(
    new InputError(`the map has ${plural(starts.length, "start")}, too few for ${robots} robots; ${remedy}`),
  );
}

function defaultFleet(map: GridMap, { onNote }: Reporting): number {
  const robots = Math.max(1, Math.min(8, Math.floor(countFree(cellsToCover(map)) / 16)));
  onNote?.(`Deploying ${plural(robots, "robot")}; --robots N or --starts FILE chooses another fleet.`);
  return robots;
}
