// The paper's 24 rows, with this checkout and a built earlier release taking turns in one process.
// The table is printed again after each seed, so a run that is cut short still gives one.
import { join } from "node:path";
import { parseArgs } from "node:util";
import { loadMap } from "../../files/load-map.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { paperFleets, paperMaps, publishedFor } from "../experiments/paper.ts";
import { geometricMeanOf, meanOf, spreadOf } from "../experiments/statistics.ts";
import { type Measurement, meterOf, thisCheckout } from "./support/builds.ts";

const usage = `usage: npx tsx bench/benchmarks/paper-table.ts MAPS RELEASE
  [--planner ondemand] [--runs 10] [--release-runs RUNS] [--row PART_OF_A_NAME]`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    planner: { type: "string", default: "ondemand" },
    runs: { type: "string", default: "10" },
    "release-runs": { type: "string" },
    row: { type: "string", default: "" },
  },
});
const [runs, releaseRuns] = [values.runs, values["release-runs"] ?? values.runs].map(Number);
const rows = paperMaps
  .flatMap((paper) => paperFleets.map((robots) => ({ name: `${paper.name} ${robots}`, paper, robots })))
  .filter(({ name }) => name.includes(values.row))
  .map((row) => ({ ...row, now: [] as Measurement[], before: [] as Measurement[] }));
if (positionals.length !== 2 || !(runs >= 1 && releaseRuns >= 1) || rows.length === 0) {
  console.error(usage);
  process.exit(2);
}
const [maps, release] = positionals;
const [measureNow, measureBefore] = [
  await meterOf(thisCheckout, values.planner),
  await meterOf(release, values.planner),
];

function mean(missions: readonly Measurement[], figure: keyof Measurement): number {
  return meanOf(missions.map((mission) => mission[figure]));
}

function stepsOf(missions: readonly Measurement[]): string {
  const { mean, deviation } = spreadOf(missions.map(({ steps }) => steps));
  return mean.toFixed(0) + (deviation === null ? "" : ` ± ${deviation.toFixed(0)}`);
}

function printTable(): void {
  const ratios: Record<string, number[]> = {};
  const lines = rows.map(({ name, paper, robots, now, before }) => {
    const published = publishedFor(paper, robots);
    const paperSteps = published?.onDemand.steps.mean ?? Number.NaN;
    const paired = now.slice(0, before.length);
    const [seconds, secondsBefore] = [mean(paired, "planningSeconds"), mean(before, "planningSeconds")];
    for (const [label, ratio] of Object.entries({
      "steps ÷ the paper's on-demand": mean(now, "steps") / paperSteps,
      "the release's steps ÷ the paper's on-demand": mean(before, "steps") / paperSteps,
      "participants ÷ the paper's": mean(now, "participants") / (published?.participants.mean ?? Number.NaN),
      "planning speed-up over the release": secondsBefore / seconds,
    })) {
      ratios[label] = [...(ratios[label] ?? []), ratio];
    }
    const slowest = [paired, before].map((missions) =>
      Math.max(...missions.map((run) => run.slowestHorizonMs)).toFixed(0),
    );
    const times = [seconds, secondsBefore, secondsBefore / seconds].map((value) => value.toFixed(1));
    return `| ${[name, stepsOf(now), stepsOf(before), paperSteps.toFixed(0), ...times, ...slowest].join(" | ")} |`;
  });
  console.log(`\nSeeds: ${rows[0].now.length} for steps; ${rows[0].before.length} for times and for the release`);
  console.log("| Row | Steps | Release | Paper | Planning, s | Release | Speed-up | Slowest horizon, ms | Release |");
  console.log(`|---|${"--:|".repeat(8)}\n${lines.join("\n")}`);
  for (const [label, all] of Object.entries(ratios)) {
    const range = `${Math.min(...all).toFixed(2)} to ${Math.max(...all).toFixed(2)}`;
    console.log(`${label}: ${geometricMeanOf(all).toFixed(2)} as a geometric mean, rows from ${range}`);
  }
}

for (let seed = 0; seed < runs; seed++) {
  for (const { paper, robots, now, before } of rows) {
    const map = await loadMap(join(maps, `${paper.name}.map`));
    const mission = { map, starts: deployRobots(map, robots, seed), model: paper.model, seed };
    now.push(measureNow(mission));
    if (seed < releaseRuns) before.push(measureBefore(mission));
  }
  printTable();
}
