// Usage: npx tsx bench/benchmarks/continuous.ts MAPS_FOLDER [RUNS [PLANNER [PART_OF_A_ROW_NAME]]]
// Continuous timing against lockstep on the paper's 24 rows, in simulated time. Every mission is verified.
import { join } from "node:path";
import { loadMap } from "../../files/load-map.ts";
import { resolvePlanner } from "../../files/planners/load-planner.ts";
import { Verifier } from "../../replay/verify.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { type Scenario, simulateRounds } from "../../src/mission/simulate.ts";
import type { MissionTime } from "../../src/mission/simulation/move-timer.ts";
import { paperFleets, paperMaps } from "../experiments/paper.ts";
import { geometricMeanOf, meanOf } from "../experiments/statistics.ts";

const [folder, runs = "1", plannerName = "rolling", wanted = ""] = process.argv.slice(2);
if (!folder) {
  console.error("usage: npx tsx bench/benchmarks/continuous.ts MAPS_FOLDER [RUNS [PLANNER [PART_OF_A_ROW_NAME]]]");
  process.exit(2);
}

const conditions: Record<string, (robots: number) => Partial<Scenario>> = {
  "±30% jitter": () => ({ jitter: 0.3 }),
  "and a slow robot": (robots) => ({
    jitter: 0.3,
    speeds: Array.from({ length: robots }, (_, robot) => (robot === 0 ? 1 / 3 : 1)),
  }),
};

function timeOf(scenario: Scenario): MissionTime {
  const verifier = new Verifier({ map: scenario.map });
  let time: MissionTime | undefined;
  for (const round of simulateRounds(scenario)) {
    verifier.push(round.events);
    time = round.time;
  }
  const { complete, status, violations } = verifier.finish();
  if (time && complete) return time;
  throw new Error(`${scenario.mapName}, seed ${scenario.seed}: ${violations[0]?.message ?? `it ended as ${status}`}`);
}

function meanTimeOf(scenarios: readonly Scenario[]): MissionTime {
  const times = scenarios.map(timeOf);
  const mean = (key: keyof MissionTime): number => meanOf(times.map((time) => time[key]));
  return { elapsedSeconds: mean("elapsedSeconds"), movingShare: mean("movingShare") };
}

function describe({ elapsedSeconds, movingShare }: MissionTime): string {
  return `${elapsedSeconds.toFixed(0)} s, ${(100 * movingShare).toFixed(0)}%`;
}

const planner = await resolvePlanner(plannerName);
const ratios = new Map(Object.keys(conditions).map((name): [string, number[]] => [name, []]));
console.log("Elapsed time, and the share of it for which robots move");
console.log(`| Row |${[...ratios.keys()].map((name) => ` ${name}: lockstep | continuous | ratio |`).join("")}`);
for (const { name: mapName, model } of paperMaps) {
  for (const robots of paperFleets.filter((fleet) => `${mapName} ${fleet}`.includes(wanted))) {
    const map = await loadMap(join(folder, `${mapName}.map`));
    const cells = Object.entries(conditions).map(([name, conditionFor]) => {
      const [lockstep, continuous] = (["lockstep", "continuous"] as const).map((timing) =>
        meanTimeOf(
          Array.from({ length: Number(runs) }, (_, seed) => {
            const starts = deployRobots(map, robots, seed);
            return { map, mapName, starts, planner, model, seed, timing, ...conditionFor(robots) };
          }),
        ),
      );
      const ratio = continuous.elapsedSeconds / lockstep.elapsedSeconds;
      ratios.get(name)?.push(ratio);
      return ` ${describe(lockstep)} | ${describe(continuous)} | ${ratio.toFixed(2)} |`;
    });
    console.log(`| ${mapName} ${robots} |${cells.join("")}`);
  }
}
for (const [name, rows] of ratios) {
  console.log(`${name}: geometric mean ${geometricMeanOf(rows).toFixed(2)}, worst row ${Math.max(...rows).toFixed(2)}`);
}
