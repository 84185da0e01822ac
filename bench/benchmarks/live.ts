// Usage: npx tsx bench/benchmarks/live.ts MAP [ROBOTS [PLANNER [RECHECK]]]
// Run `npm run build` first. A server that syncs every write, `covey coordinator` and the fleet are three processes,
// and each robot has its own connection. The mission runs in lockstep with moves that take no time, which leaves the
// cost of a horizon, and then, if the planner can, in continuous timing with moves of one second.
// Rechecks are off unless asked for, since their waits would count as the cost of a horizon.
import { mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { loadavg } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { startServer } from "../../actors/nats/server.ts";
import { readMissionLog } from "../../actors/nats/stream-reader.ts";
import { loadMap } from "../../files/load-map.ts";
import { LogFileWriter } from "../../files/log-writer.ts";
import { resolvePlanner } from "../../files/planners/load-planner.ts";
import type { Committed } from "../../src/log/events.ts";
import type { Timing } from "../../src/planners/planner.ts";
import { isBuilt, measureCommand, measureReading, printLine, printUsage } from "./support/built-command.ts";
import { type FleetTimes, runTimedFleet } from "./support/timed-fleet.ts";

const [mapPath, robots = "512", planner = "rolling", recheck = "none"] = process.argv.slice(2);
if (!mapPath || !isBuilt()) {
  console.error("usage: npm run build && npx tsx bench/benchmarks/live.ts MAP [ROBOTS [PLANNER [RECHECK]]]");
  process.exit(2);
}
const map = await loadMap(mapPath);
const { timings = ["lockstep"] } = await resolvePlanner(planner);
// Not the system's temporary folder, which may be memory, where a sync costs nothing.
const cache = fileURLToPath(new URL("../../.cache", import.meta.url));
mkdirSync(cache, { recursive: true });
const folder = mkdtempSync(join(cache, "live-"));
const server = await startServer({ store: join(folder, "store"), onNotice: console.error });
const stopping = new AbortController();

/** Writes the log as `covey run --out` would, and returns the commits of its plans. */
async function saveLog(mission: string, path: string): Promise<Committed[]> {
  const file = new LogFileWriter(path);
  const commits: Committed[] = [];
  for await (const events of readMissionLog({ url: server.url }, mission)) {
    file.write(events);
    if (events.some((event) => event.type === "robot-lost" || "fault" in event))
      throw new Error(`${mission} had faults`);
    if (events.some(({ type }) => type === "horizon-planned")) commits.push(events.at(-1) as Committed);
  }
  file.close();
  return commits;
}

function describeSpread(timesMs: readonly number[]): string {
  const sorted = timesMs.toSorted((first, second) => first - second);
  const [median, high, higher] = [0.5, 0.9, 0.99].map((share) => sorted[Math.floor(share * sorted.length)].toFixed(1));
  return `median ${median} ms, 90th percentile ${high} ms, 99th ${higher} ms`;
}

/** From the commit of each plan to that of the next, but for the planning: store, send, report, gather. */
function printHorizonCost(commits: readonly Committed[]): void {
  const costsMs = commits
    .slice(1)
    .map(({ at = 0, planningMs = 0 }, before) => at - (commits[before].at ?? 0) - planningMs);
  const meanMs = costsMs.reduce((sum, cost) => sum + cost, 0) / costsMs.length;
  printLine("a horizon, beyond planning", `mean ${meanMs.toFixed(1)} ms, ${describeSpread(costsMs)}`);
}

function printFleetTimes({ latenciesMs, nineTenths }: FleetTimes, result: Record<string, number>): void {
  const moving = (seconds: number, share: number): string =>
    `${seconds.toFixed(0)} s, moving for ${(100 * share).toFixed(1)}% of it`;
  printLine("from report to next order", describeSpread(latenciesMs));
  printLine("nine tenths covered", moving(nineTenths.seconds, nineTenths.movingShare));
  printLine("all covered", moving(result.elapsedSeconds, result.movingShare));
}

/** Returns the size of the gzipped log. */
async function measure(timing: Timing, lockstepBytes: number | undefined): Promise<number> {
  const { url } = server;
  const settings = [
    "--size",
    `${map.width}x${map.height}`,
    "--robots",
    robots,
    "--planner",
    planner,
    "--recheck",
    recheck,
  ];
  const [coordinator, fleet] = await Promise.all([
    measureCommand(["coordinator", "--nats", url, "--mission", timing, "--timing", timing, ...settings], {
      signal: stopping.signal,
    }),
    runTimedFleet({ url, mission: timing, map, robots: Number(robots), moveMs: timing === "lockstep" ? 0 : 1000 }),
  ]);
  const { horizons, planningSeconds } = coordinator.result;
  console.log(`${mapPath}, ${robots} robots, ${planner}, ${timing}; load average ${loadavg()[0].toFixed(1)}`);
  printLine("planning", `${planningSeconds.toFixed(2)} s for ${horizons} horizons`);
  const log = join(folder, `${timing}.jsonl.gz`);
  const commits = await saveLog(timing, log);
  if (timing === "lockstep") printHorizonCost(commits);
  else printFleetTimes(fleet, coordinator.result);
  const { size } = statSync(log);
  const ratio = lockstepBytes ? `, ${(size / lockstepBytes).toFixed(2)} times lockstep's` : "";
  printLine("gzipped log", `${(size / 1e6).toFixed(2)} MB${ratio}`);
  printUsage("coordinator", coordinator);
  await measureReading(log, mapPath, horizons);
  return size;
}

try {
  let bytes: number | undefined;
  for (const timing of timings) bytes = await measure(timing, bytes);
} catch (error) {
  console.error(error);
  process.exitCode = 1;
}
stopping.abort();
await server.stop();
rmSync(folder, { recursive: true, force: true });
// After a failure, robots would go on waiting for their coordinator.
process.exit();
