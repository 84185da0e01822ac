// Each case is a quadcopter mission in lockstep, with this checkout and then with a built earlier release. Each has a
// process of its own, so that its peak memory is its own.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { loadMap } from "../../files/load-map.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { generateMap } from "../../src/maps/generate.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import { meterOf, thisCheckout } from "./support/builds.ts";

interface Case {
  readonly robots: number;
  readonly map: () => GridMap | Promise<GridMap>;
  /** Unknown obstacles around the map make the grid this wide and high. */
  readonly gridSide?: number;
}

const usage = "usage: npx tsx bench/benchmarks/scale.ts MAPS [RELEASE] [--planner ondemand] [--case PART_OF_A_NAME]";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    planner: { type: "string", default: "ondemand" },
    case: { type: "string", default: "" },
    // Given only to the processes that this one starts.
    measure: { type: "string" },
  },
});
const [folder, ...releases] = positionals;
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

async function measure(checkout: string, { robots, map: load, gridSide }: Case): Promise<void> {
  const map = await load();
  const mission = { map: gridSide ? inCornerOf(gridSide, map) : map, starts: deployRobots(map, robots, 0), seed: 0 };
  const { horizons, steps, planningSeconds, slowestHorizonMs } = (await meterOf(checkout, values.planner))(mission);
  const figures = [
    `${horizons} horizons, ${steps} steps`,
    `planning ${planningSeconds.toFixed(1)} s, slowest horizon ${slowestHorizonMs.toFixed(0)} ms`,
    `peak ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB`,
  ];
  console.log(`  ${checkout === thisCheckout ? "this checkout" : checkout}: ${figures.join(", ")}`);
}

const names = Object.keys(cases).filter((name) => name.includes(values.case));
if (!folder || names.length === 0) {
  console.error(usage);
  process.exit(2);
}
if (values.measure) await measure(values.measure, cases[values.case]);
else {
  for (const name of names) {
    console.log(name);
    for (const checkout of [thisCheckout, ...releases]) {
      const flags = ["--planner", values.planner, "--case", name, "--measure", checkout];
      const script = [...process.execArgv, fileURLToPath(import.meta.url), folder, ...flags];
      if (spawnSync(process.execPath, script, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
    }
  }
}
