// Usage: npx tsx bench/benchmarks/scale.ts MAPS_FOLDER [PLANNER [PART_OF_A_CASE_NAME]]
// Each case is a quadcopter mission in lockstep, in a process of its own so that its peak memory is its own.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadMap } from "../../files/load-map.ts";
import { resolvePlanner } from "../../files/planners/load-planner.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { generateMap } from "../../src/maps/generate.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import { metricsOf } from "../../src/mission/metrics.ts";
import { simulateRounds } from "../../src/mission/simulate.ts";

interface Case {
  readonly robots: number;
  readonly map: () => GridMap | Promise<GridMap>;
  /** Unknown obstacles around the map make the grid this wide and high. */
  readonly gridSide?: number;
}

const [folder, plannerName = "ondemand", wanted = ""] = process.argv.slice(2);
const rooms = (side: number) => (): GridMap => generateMap({ kind: "rooms", width: side, height: side, seed: 0 });
const cases: Record<string, Case> = {
  "base: 162x162, 128 robots": { robots: 128, map: rooms(162) },
  "10 x cells: 512x512, 128 robots": { robots: 128, map: rooms(512) },
  "10 x robots: 162x162, 1280 robots": { robots: 1280, map: rooms(162) },
  "base in a 4096x4096 grid": { robots: 128, map: rooms(162), gridSide: 4096 },
  "orz900d, 2048 robots": { robots: 2048, map: () => loadMap(join(folder, "orz900d.map")) },
  "rooms 1024x1024, 4096 robots": { robots: 4096, map: rooms(1024) },
};

function inCornerOf(side: number, map: GridMap): GridMap {
  const free = new Uint8Array(side * side);
  for (let y = 0; y < map.height; y++) free.set(map.free.subarray(y * map.width, (y + 1) * map.width), y * side);
  return { width: side, height: side, free };
}

async function measure(name: string, { robots, map: load, gridSide }: Case): Promise<void> {
  const map = await load();
  const scenario = {
    map: gridSide ? inCornerOf(gridSide, map) : map,
    starts: deployRobots(map, robots, 0),
    planner: await resolvePlanner(plannerName),
  };
  let [totalMs, slowestMs] = [0, 0];
  for (const { state, planningMs } of simulateRounds(scenario, () => performance.now())) {
    totalMs += planningMs;
    slowestMs = Math.max(slowestMs, planningMs);
    if (state.status === "running") continue;
    const { status, covered, horizons, steps } = metricsOf(state);
    const { maxRSS, userCPUTime } = process.resourceUsage();
    console.log(`${name}\n  ${status}: ${covered} cells, ${horizons} horizons, ${steps} steps`);
    console.log(`  planning ${(totalMs / 1000).toFixed(1)} s, slowest horizon ${slowestMs.toFixed(0)} ms`);
    console.log(`  process ${(userCPUTime / 1e6).toFixed(1)} s of CPU, peak ${(maxRSS / 1024).toFixed(0)} MB`);
  }
}

if (!folder) {
  console.error("usage: npx tsx bench/benchmarks/scale.ts MAPS_FOLDER [PLANNER [PART_OF_A_CASE_NAME]]");
  process.exit(2);
}
if (wanted in cases) await measure(wanted, cases[wanted]);
else {
  for (const name of Object.keys(cases).filter((key) => key.includes(wanted))) {
    const script = [...process.execArgv, fileURLToPath(import.meta.url), folder, plannerName, name];
    if (spawnSync(process.execPath, script, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
  }
}
