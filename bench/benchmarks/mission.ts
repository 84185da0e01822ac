// Usage: npx tsx bench/benchmarks/mission.ts MAP [ROBOTS] [PLANNER...]
// Run `npm run build` first: each figure is that of a whole process of the built command line, start-up included.
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isBuilt, measureCommand, measureReading, printLine, printUsage } from "./support/built-command.ts";

const [map, robots = "512", ...planners] = process.argv.slice(2);
if (!map || !isBuilt) {
  console.error("usage: npm run build && npx tsx bench/benchmarks/mission.ts MAP [ROBOTS] [PLANNER...]");
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), "covey-benchmark-"));
try {
  for (const planner of planners.length > 0 ? planners : ["ondemand"]) {
    console.log(`${map}, ${robots} robots, ${planner}`);
    const log = join(folder, `${planner}.jsonl.gz`);
    const mission = ["--robots", robots, "--planner", planner, "--out", log];
    const run = await measureCommand(["run", map, ...mission]);
    printUsage("run, over NATS", run);
    const { horizons, planningSeconds, wallSeconds } = run.result;
    const overheadMs = (1000 * (wallSeconds - planningSeconds)) / horizons;
    console.log(
      `    ${horizons} horizons, ${planningSeconds.toFixed(2)} s of planning, ${overheadMs.toFixed(1)} ms more a horizon`,
    );
    await measureReading(log, map, horizons);
    printLine("gzipped log", `${(statSync(log).size / 1e6).toFixed(2).padStart(6)} MB`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
