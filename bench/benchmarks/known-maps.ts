// Usage: npx tsx bench/benchmarks/known-maps.ts DATA_FOLDER public|paper|others|wrong|start [PART_OF_A_ROW_NAME [RUNS]]
// The tour planner with a prior, in lockstep. docs/tour.md has the results.
// DATA_FOLDER/maps/movingai/ has the Moving AI maps. DATA_FOLDER/known-maps/ has NAME.map and its starts in NAME.csv for
// each instance, and results.csv with the columns `instance` and `best_closed_steps`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { loadMap, loadStarts } from "../../files/index.ts";
import { Verifier } from "../../replay/verify.ts";
import { type Deployment, deployments, deployRobots } from "../../src/maps/deploy.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import { type Scenario, simulateRounds } from "../../src/mission/simulate.ts";
import { type Model, models } from "../../src/motion.ts";
import { rolling } from "../../src/planners/rolling/planner.ts";
import { tour } from "../../src/planners/tour/planner.ts";
import { seededRandom } from "../../src/random.ts";
import { paperFleets, paperMaps } from "../experiments/paper.ts";
import { geometricMeanOf, meanOf } from "../experiments/statistics.ts";

interface Row {
  readonly map: string;
  readonly robots: number;
  readonly model: Model;
  readonly deployment: Deployment;
}

const [folder, part, wanted = "", runs = "1"] = process.argv.slice(2);
const loadMovingAi = (name: string): Promise<GridMap> => loadMap(join(folder, "maps", "movingai", `${name}.map`));

const paperRows: Row[] = paperMaps.flatMap(({ name, model }) =>
  paperFleets.map((robots): Row => ({ map: name, robots, model, deployment: "scattered" })),
);

/** Each map meets both deployments with a small fleet and a large one, and the models take turns. */
const otherRows: Row[] = Object.entries({
  "empty-32-32": [4, 16],
  "random-32-32-10": [6, 24],
  "maze-32-32-2": [4, 12],
  "room-64-64-8": [12, 48],
  den312d: [8, 32],
}).flatMap(([map, fleets]) =>
  fleets.flatMap((robots, size) =>
    deployments.map((deployment, way): Row => ({ map, robots, model: models[(size + way) % 2], deployment })),
  ),
);

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Throws unless the mission is complete and passes `verify` against the true map. */
function measure(scenario: Scenario): { steps: number; planningSeconds: number } {
  const verifier = new Verifier({ map: scenario.map });
  let [steps, planningMs] = [0, 0];
  for (const round of simulateRounds(scenario, cpuMs)) {
    verifier.push(round.events);
    steps = round.state.steps;
    planningMs += round.planningMs;
  }
  const { complete, status, violations } = verifier.finish();
  if (!complete) throw new Error(violations[0]?.message ?? `the mission ended as ${status}`);
  return { steps, planningSeconds: planningMs / 1000 };
}

function report(name: string, steps: number, reference: number, planningSeconds: number): number {
  const figures = [steps.toFixed(0), reference.toFixed(0), (steps / reference).toFixed(3), planningSeconds.toFixed(1)];
  console.log(`| ${name} | ${figures.join(" | ")} |`);
  return steps / reference;
}

function summarise(ratios: readonly number[]): void {
  const [mean, worst] = [geometricMeanOf(ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(3));
  console.log(`${ratios.length} rows: geometric mean ${mean}, worst ${worst}`);
}

async function againstPublicTours(): Promise<void> {
  const table = readFileSync(join(folder, "known-maps", "results.csv"));
  const results = parse<Record<string, string>>(table, { columns: true });
  console.log("| Instance | Steps | Best public | Ratio | Planning, s of CPU |");
  const ratios: number[] = [];
  for (const { instance, best_closed_steps: best } of results.filter((row) => row.instance.includes(wanted))) {
    const map = await loadMap(join(folder, "known-maps", `${instance}.map`));
    const starts = await loadStarts(join(folder, "known-maps", `${instance}.csv`), map);
    const { steps, planningSeconds } = measure({ map, starts, planner: tour, prior: map, returns: true });
    ratios.push(report(instance, steps, Number(best), planningSeconds));
  }
  summarise(ratios);
}

/** Each cell of the prior is the opposite of the truth with the chance `wrongShare`. */
async function againstBlindRolling(rows: readonly Row[], wrongShare = 0): Promise<void> {
  console.log("| Row | Steps | Blind rolling | Ratio | Planning, s of CPU |");
  const ratios: number[] = [];
  for (const { map: mapName, robots, model, deployment } of rows) {
    const name = `${mapName}, ${robots} ${model}s, ${deployment}`;
    if (!name.includes(wanted)) continue;
    const map = await loadMovingAi(mapName);
    const trials = Array.from({ length: Number(runs) }, (_, seed) => {
      const random = seededRandom(seed);
      const prior = { ...map, free: map.free.map((isFree) => (random.fraction() < wrongShare ? 1 - isFree : isFree)) };
      const mission = { map, starts: deployRobots(map, robots, seed, deployment), model, seed };
      return {
        ...measure({ ...mission, planner: tour, prior }),
        blind: measure({ ...mission, planner: rolling }).steps,
      };
    });
    const mean = (key: keyof (typeof trials)[number]): number => meanOf(trials.map((trial) => trial[key]));
    ratios.push(report(name, mean("steps"), mean("blind"), mean("planningSeconds")));
  }
  summarise(ratios);
}

/** The figures are the whole process's, with its start and the reading of the map. */
async function startOnParis(): Promise<void> {
  const map = await loadMovingAi("Paris_1_256");
  for (const { state } of simulateRounds({ map, starts: deployRobots(map, 512, 0), planner: tour, prior: map })) {
    if (state.horizon !== 1 && state.status === "running") continue;
    const event = state.status === "running" ? "first move" : `${state.status} in ${state.steps} steps`;
    const peakMegabytes = (process.resourceUsage().maxRSS / 1024).toFixed(0);
    console.log(`Paris_1_256, 512 robots: ${event} after ${(cpuMs() / 1000).toFixed(1)} s of CPU, ${peakMegabytes} MB`);
  }
}

const parts: Record<string, () => Promise<void>> = {
  public: againstPublicTours,
  paper: () => againstBlindRolling(paperRows),
  others: () => againstBlindRolling(otherRows),
  wrong: () => againstBlindRolling([...otherRows, ...paperRows.filter(({ robots }) => robots === 256)], 0.03),
  start: startOnParis,
};
if (!Object.hasOwn(parts, part) || !(Number(runs) >= 1)) {
  const names = Object.keys(parts).join("|");
  console.error(`usage: npx tsx bench/benchmarks/known-maps.ts DATA_FOLDER ${names} [PART_OF_A_ROW_NAME [RUNS]]`);
  process.exit(2);
}
await parts[part]();
