// What second looks cost in a world that stands still: npx tsx bench/benchmarks/rechecks.ts
import { loadMap } from "../../files/index.ts";
import { recheckModes } from "../../src/log/events.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { type Scenario, simulateRounds } from "../../src/mission/simulate.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { rolling } from "../../src/planners/rolling/planner.ts";

const seeds = [0, 1, 2];

function secondsOf(scenario: Scenario): number {
  let seconds = 0;
  for (const { atMs } of simulateRounds(scenario)) seconds = atMs / 1000;
  return seconds;
}

console.log("| Map | Planner | Seconds with `none` | `hidden` | `all` |\n|---|---|--:|--:|--:|");
for (const name of ["office", "warehouse"]) {
  const map = await loadMap(new URL(`../../maps/${name}.map`, import.meta.url).pathname);
  for (const kind of [
    { planner: onDemand },
    { planner: rolling },
    { planner: rolling, timing: "continuous" },
  ] as const) {
    const [none, ...others] = recheckModes.map((recheck) =>
      seeds.reduce(
        (sum, seed) => sum + secondsOf({ ...kind, map, starts: deployRobots(map, 12, seed), seed, recheck }),
        0,
      ),
    );
    const label = `\`${kind.planner.name}\`${"timing" in kind ? ", continuous" : ""}`;
    const costs = others.map((seconds) => `+${Math.round(100 * (seconds / none - 1))}%`);
    console.log(`| ${[name, label, Math.round(none / seeds.length), ...costs].join(" | ")} |`);
  }
}
