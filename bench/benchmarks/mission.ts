// Usage: npx tsx bench/benchmarks/mission.ts MAP [ROBOTS] [PLANNER...]
// Run `npm run build` first: each figure is that of a whole process of the built command line, start-up included.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const main = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const [map, robots = "512", ...planners] = process.argv.slice(2);
if (!map || !existsSync(main)) {
  console.error("usage: npm run build && npx tsx bench/benchmarks/mission.ts MAP [ROBOTS] [PLANNER...]");
  process.exit(2);
}

const reportUsage = `data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`;

function measure(label: string, args: string[]): Record<string, number> {
  const startedMs = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", reportUsage, main, ...args, "--json"], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - startedMs) / 1000;
  if (status !== 0) throw new Error(`covey ${args.join(" ")} failed:\n${stdout.slice(0, 500)}${stderr}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split("\n").at(-1) as string);
  const cpuSeconds = (userCPUTime + systemCPUTime) / 1e6;
  const figures = `${seconds.toFixed(2).padStart(6)} s  ${cpuSeconds.toFixed(2).padStart(6)} s of CPU`;
  console.log(`  ${label.padEnd(24)}${figures}  ${(maxRSS / 1024).toFixed(0).padStart(4)} MB`);
  return JSON.parse(stdout);
}

const folder = mkdtempSync(join(tmpdir(), "covey-benchmark-"));
try {
  for (const planner of planners.length > 0 ? planners : ["ondemand"]) {
    console.log(`${map}, ${robots} robots, ${planner}`);
    const log = join(folder, `${planner}.jsonl.gz`);
    const mission = ["--robots", robots, "--planner", planner, "--out", log];
    const { horizons, planningSeconds, wallSeconds } = measure("run, over NATS", ["run", map, ...mission]);
    const overheadMs = (1000 * (wallSeconds - planningSeconds)) / horizons;
    console.log(
      `    ${horizons} horizons, ${planningSeconds.toFixed(2)} s of planning, ${overheadMs.toFixed(1)} ms more a horizon`,
    );
    for (const horizon of [1, Math.ceil(horizons / 2), horizons]) {
      measure(`replay --horizon ${horizon}`, ["replay", log, "--horizon", String(horizon)]);
    }
    measure(`explain --horizon ${horizons}`, ["explain", log, "--horizon", String(horizons)]);
    measure("verify --map", ["verify", log, "--map", map]);
    measure("replay", ["replay", log]);
    console.log(`  ${"gzipped log".padEnd(24)}${(statSync(log).size / 1e6).toFixed(2).padStart(6)} MB`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
