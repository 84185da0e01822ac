import type { Arbitrary } from "fast-check";
import { InputError } from "../errors.ts";
import { headings, type Pose } from "../grid.ts";
import type { GridMap } from "../maps/grid-map.ts";
import type { Scenario } from "../mission/simulate.ts";
import { type Model, models } from "../motion.ts";
import { builtInPlanners } from "../planners/built-in.ts";
import type { Planner } from "../planners/planner.ts";
import type { Random } from "../random.ts";
import { type MissionFeature, missionFeatures, pick, withFeatures } from "./features.ts";
import { paintMap } from "./painters.ts";
import { ShrinkingArbitrary } from "./shrinking-arbitrary.ts";
import { simplerMaps, simplerMissions } from "./simplify.ts";
import { describeSketch, mapOf, pictureOf, type Rows, type Sketch, scenarioOf } from "./sketch.ts";

export interface MapOptions {
  /** The longest side of most maps; 6 unless given. One map in sixteen may be twice as wide and high. */
  readonly side?: number;
}

export interface MissionOptions extends MapOptions {
  /** The built-in ones unless given. */
  readonly planners?: readonly Planner[];
  /** Both unless given. */
  readonly models?: readonly Model[];
  /** The most robots in a mission, from 1 to 36, which is the default. Most fleets have up to five. */
  readonly robots?: number;
  /** Each mission gets some of these; none unless given. `missionFeatures` has them all. */
  readonly features?: readonly MissionFeature[];
}

/** Open fields, mazes, one-cell corridors, rooms, and disconnected and fenced maps. They shrink by rows and cells. */
export function maps({ side = 6 }: MapOptions = {}): Arbitrary<GridMap> {
  checkRange("side", side, 64);
  return new ShrinkingArbitrary<Rows, GridMap>({
    draw: (random) => paintMap(random, side),
    simplerThan: simplerMaps,
    build: mapOf,
    describe: pictureOf,
  });
}

/** Scenarios on such maps, with fleets from one robot to one on every cell. A counterexample prints as a picture. */
export function missions(options: MissionOptions = {}): Arbitrary<Scenario> {
  const { side = 6, robots = 36, planners = builtInPlanners, models: allowed = models, features = [] } = options;
  checkRange("side", side, 64);
  checkRange("robots", robots, 36);
  if (planners.length === 0 || allowed.length === 0) throw new InputError("missions need a planner and a model");
  const unknown = features.find((feature) => !missionFeatures.includes(feature));
  if (unknown) throw new InputError(`there is no feature "${unknown}"; use ${missionFeatures.join(", ")}`);
  const draw = (random: Random): Sketch => {
    const map = paintMap(random, side);
    const [model, planner] = [pick(random, allowed), pick(random, planners)];
    const plain = { map, starts: drawStarts(random, map, robots), model, planner, seed: random.below(1000) };
    return withFeatures(plain, features, random);
  };
  return new ShrinkingArbitrary<Sketch, Scenario>({
    draw,
    simplerThan: (sketch) => simplerMissions(sketch, allowed.includes("quadcopter")),
    build: scenarioOf,
    describe: describeSketch,
  });
}

function drawStarts(random: Random, map: Rows, most: number): Pose[] {
  const free = map.flatMap((row, y) => [...row.matchAll(/\./g)].map(({ index: x }) => ({ x, y })));
  const isCrowded = random.below(4) === 0;
  const robots = Math.min(most, free.length, 1 + random.below(isCrowded ? free.length : 5));
  // A packed fleet takes the first free cells, as if from a depot in the corner.
  const isPacked = random.below(3) === 0;
  return Array.from({ length: robots }, (_, id) => ({
    ...free.splice(random.below(isPacked ? robots - id : free.length), 1)[0],
    heading: pick(random, headings),
  }));
}

function checkRange(name: string, value: number, most: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  throw new InputError(`${name} is ${value}, but must be a whole number from 1 to ${most}`);
}
