// Each figure is that of a whole process of the built command line, start-up included. With --release, a built checkout
// of Covey 0.1.0 runs the same mission after each run, so that both meet the machine at much the same speed.
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { readLogFile } from "../../files/log-reader.ts";
import { isBuilt, measureCommand, measureReading, printLine, printUsage } from "./support/built-command.ts";

const usage = `usage: npm run build && npx tsx bench/benchmarks/mission.ts MAP [ROBOTS] [PLANNER...]
  [--release RELEASE] [--runs 1]`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { release: { type: "string" }, runs: { type: "string", default: "1" } },
});
const [map, robots = "512", ...planners] = positionals;
const { release } = values;
const runs = Number(values.runs);
if (!map || !isBuilt() || !isBuilt(release) || !(runs >= 1)) {
  console.error(usage);
  process.exit(2);
}

/** Runs the mission over NATS, and resolves with the number of its horizons. */
async function measureRun(label: string, planner: string, log: string, checkout?: string): Promise<number> {
  const mission = ["--robots", robots, "--planner", planner, "--out", log, "--force"];
  const run = await measureCommand(["run", map, ...mission], { checkout });
  printUsage(label, run);
  const { horizons, planningSeconds, wallSeconds } = run.result;
  const overheadMs = (1000 * (wallSeconds - planningSeconds)) / horizons;
  const planning = `${planningSeconds.toFixed(2)} s of planning`;
  console.log(`    ${horizons} horizons, ${planning}, ${overheadMs.toFixed(1)} ms a horizon beyond planning`);
  return horizons;
}

/** The moves that were planned for each robot, and where it got to. */
async function trajectoriesIn(log: string): Promise<string> {
  const facts: unknown[] = [];
  for await (const batch of readLogFile(log)) {
    for (const event of batch) {
      if (event.type === "view-reported") facts.push([event.horizon, event.robot, event.done, event.pose]);
      if (event.type === "horizon-planned")
        facts.push([event.length, event.paths.map(({ robot, moves }) => [robot, moves])]);
    }
  }
  return JSON.stringify(facts);
}

const folder = mkdtempSync(join(tmpdir(), "covey-benchmark-"));
const [log, releaseLog] = ["today", "release"].map((name) => join(folder, `${name}.jsonl.gz`));
try {
  for (const planner of planners.length > 0 ? planners : ["ondemand"]) {
    console.log(`${map}, ${robots} robots, ${planner}`);
    let horizons = 0;
    for (let run = 0; run < runs; run++) {
      horizons = await measureRun("run, over NATS", planner, log);
      // Covey 0.1.0 has one revision of each planner, and no way to name it.
      if (release) await measureRun("the same with the release", planner.replace(/@\d+$/, ""), releaseLog, release);
    }
    if (release) {
      const areSame = (await trajectoriesIn(log)) === (await trajectoriesIn(releaseLog));
      printLine("trajectories", areSame ? "the same as the release's" : "differ from the release's");
    }
    await measureReading(log, map, horizons);
    printLine("gzipped log", `${(statSync(log).size / 1e6).toFixed(2).padStart(6)} MB`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
