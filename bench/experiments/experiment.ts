import { packageVersion } from "../../files/package-version.ts";
import { InputError } from "../../src/errors.ts";
import type { Deployment } from "../../src/maps/deploy.ts";
import { allowedCells } from "../../src/maps/grid-map.ts";
import { countFree } from "../../src/maps/survey.ts";
import type { Scenario } from "../../src/mission/scenario.ts";
import type { Model } from "../../src/motion.ts";
import type { Timing } from "../../src/planners/planner.ts";
import type { BenchMap } from "./find-maps.ts";
import { hashOf } from "./hash.ts";
import { type Published, publishedFor } from "./paper.ts";
import type { BenchPlanner } from "./result.ts";

/** How long the simulated robots take for their moves. */
export type MoveTimes = Pick<Scenario, "moveSeconds" | "jitter" | "speeds">;

/** What the planners are compared on: a row of the printed tables. */
export interface Setting {
  readonly map: BenchMap;
  readonly model: Model;
  readonly deploy: Deployment;
  readonly robots: number;
  readonly timing: Timing;
  readonly moveTimes: MoveTimes;
  /** Whether the map is its own prior. */
  readonly known: boolean;
  /** Only where the setting is the paper's own. */
  readonly published?: Published;
}

/** A planner in a setting, which is run once for each seed. */
export interface Trial {
  readonly setting: Setting;
  readonly planner: BenchPlanner;
  readonly runs: readonly { readonly seed: number; readonly key: string }[];
}

export interface SettingChoices extends MoveTimes {
  readonly timing: readonly Timing[];
  readonly known?: boolean;
  readonly robots: readonly number[];
  readonly deploy: readonly Deployment[];
  /** By default each map has the paper's model, or else the quadcopter. */
  readonly model?: readonly Model[];
}

/** Every combination of the choices, less the fleets that do not fit on their map. */
export function listSettings(
  maps: readonly BenchMap[],
  choices: SettingChoices,
  onWarning: (text: string) => void,
): Setting[] {
  const misfits: string[] = [];
  const fitted = maps.map((map) => {
    const free = countFree(allowedCells(map.grid));
    const tooMany = choices.robots.filter((robots) => robots > free);
    if (tooMany.length > 0)
      misfits.push(`${map.path}: ${tooMany.join(", ")} robots do not fit on its ${free} free cells`);
    return { map, fleets: choices.robots.filter((robots) => robots <= free) };
  });
  if (fitted.every(({ fleets }) => fleets.length === 0)) {
    throw new InputError(`${misfits[0]}; choose a smaller fleet with --robots`);
  }
  for (const misfit of misfits) onWarning(`${misfit}; left out`);
  const { moveSeconds, jitter, speeds } = choices;
  const moveTimes = { moveSeconds, jitter, speeds };
  const kinds = choices.timing.flatMap((timing) => choices.deploy.map((deploy) => ({ timing, deploy })));
  return kinds.flatMap(({ timing, deploy }) =>
    fitted.flatMap(({ map, fleets }) =>
      (choices.model ?? [map.paper?.model ?? "quadcopter"]).flatMap((model) =>
        fleets.map((robots) => {
          const known = Boolean(choices.known || map.grid.isField);
          const isPapers = map.paper?.model === model && deploy === "scattered" && timing === "lockstep" && !known;
          const published = isPapers && map.paper ? publishedFor(map.paper, robots) : undefined;
          return { map, model, deploy, robots, timing, moveTimes, known, published };
        }),
      ),
    ),
  );
}

/** Whether seconds say more about a setting than steps do. */
export function isTimed({ timing, moveTimes }: Setting): boolean {
  return timing === "continuous" || Object.values(moveTimes).some((value) => value !== undefined);
}

/** A run's key covers all that its result depends on, so a stale result is never found. */
export function trialOf(setting: Setting, planner: BenchPlanner, seeds: readonly number[]): Trial {
  const { map, model, deploy, robots, timing, moveTimes, known } = setting;
  const facts = [
    packageVersion(),
    map.hash,
    model,
    deploy,
    robots,
    timing,
    moveTimes,
    known,
    planner.name,
    planner.revision,
    planner.module?.hash,
  ];
  const runs = seeds.map((seed) => ({ seed, key: hashOf(JSON.stringify([...facts, seed])) }));
  return { setting, planner, runs };
}
