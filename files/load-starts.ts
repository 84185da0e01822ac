import { note } from "../cli/terminal/print.ts";
import { InputError, inputErrorAt } from "../src/errors.ts";
import { orThrow } from "../src/formats/parsing.ts";
import { parseStarts } from "../src/formats/starts.ts";
import type { Pose } from "../src/grid.ts";
import { limits } from "../src/limits.ts";
import { checkStarts } from "../src/maps/check-starts.ts";
import { type Deployment, deployRobots } from "../src/maps/deploy.ts";
import { allowedCells, type GridMap } from "../src/maps/grid-map.ts";
import { countFree } from "../src/maps/survey.ts";
import { plural } from "../src/plural.ts";
import { readInputText } from "./read-input.ts";

export interface StartOptions {
  /** The path of a CSV or `.scen` file. */
  readonly starts?: string;
  readonly robots?: number;
  readonly seed: number;
  /** Only if the user asked for one: it overrides the starts that a map has of its own. */
  readonly deploy?: Deployment;
}

const defaultRobots = 8;

/** The starts in the file; else where the map puts robots; else seeded cells of the largest component. */
export async function chooseStarts(map: GridMap, { starts, robots, seed, deploy }: StartOptions): Promise<Pose[]> {
  if (robots !== undefined && robots > limits.robots) {
    throw new InputError(`${robots} robots are past the limit of ${limits.robots}`);
  }
  if (starts !== undefined) {
    const listed = orThrow(parseStarts(await readInputText(starts), starts, map, robots));
    if (robots !== undefined && robots > listed.length) {
      throw inputErrorAt(
        starts,
        undefined,
        `this file lists ${plural(listed.length, "start")}, too few for ${robots} robots`,
      );
    }
    return orThrow(checkStarts(map, listed, starts));
  }
  if (map.starts && deploy === undefined) {
    if (robots !== undefined && robots > map.starts.length) {
      const remedy = "give --deploy scattered for seeded starts, or --starts FILE";
      throw new InputError(
        `the map has ${plural(map.starts.length, "start")}, too few for ${robots} robots; ${remedy}`,
      );
    }
    return orThrow(checkStarts(map, map.starts.slice(0, robots), "the map's own starts"));
  }
  return deployRobots(map, robots ?? map.starts?.length ?? defaultFleet(map), seed, deploy);
}

function defaultFleet(map: GridMap): number {
  const cells = countFree(allowedCells(map));
  const robots = Math.max(1, Math.min(defaultRobots, Math.floor(cells / 16)));
  note(`Deploying ${plural(robots, "robot")}; --robots N or --starts FILE chooses another fleet.`);
  return robots;
}
