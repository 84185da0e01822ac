// The steps that batteries cost: npx tsx bench/benchmarks/batteries.ts [SEEDS] [PLANNERS]
import { type Cell, cellAt } from "../../src/grid.ts";
import { findComponents } from "../../src/maps/components.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { generateMap } from "../../src/maps/generate.ts";
import { type GridMap, isFree } from "../../src/maps/grid-map.ts";
import { type Scenario, simulateRounds } from "../../src/mission/simulate.ts";
import { models } from "../../src/motion.ts";
import { builtInPlanners } from "../../src/planners/built-in.ts";
import { timings } from "../../src/planners/planner.ts";
import { seededRandom } from "../../src/random.ts";

const seeds = Number(process.argv[2] ?? 10);

/** Noise, smoothed by majority into caves, of which the largest is kept. */
function caves(seed: number): GridMap {
  const [width, height, random] = [48, 46, seededRandom(seed)];
  let map = {
    width,
    height,
    free: Uint8Array.from({ length: width * height }, () => Number(random.fraction() < 0.57)),
  };
  for (let pass = 0; pass < 3; pass++) {
    const before = map;
    const freeAround = ([x, y]: Cell): number =>
      [-1, 0, 1].flatMap((east) => [-1, 0, 1].filter((south) => isFree(before, x + east, y + south))).length;
    map = { width, height, free: before.free.map((_, cell) => Number(freeAround(cellAt(before, cell)) >= 5)) };
  }
  const { labels, sizes } = findComponents(map);
  const largest = sizes.indexOf(Math.max(...sizes));
  return { width, height, free: map.free.map((isOpen, cell) => Number(isOpen && labels[cell] === largest)) };
}

function rooms(seed: number): GridMap {
  return generateMap({ kind: "rooms", width: 42, height: 38, seed });
}

function stepsOf(scenario: Scenario): number {
  let ending = "";
  let steps = 0;
  for (const { state } of simulateRounds(scenario))
    [steps, ending] = [state.steps, state.ending?.reason ?? state.status];
  if (ending !== "complete") throw new Error(`seed ${scenario.seed} did not complete: ${ending}`);
  return steps;
}

console.log(
  "| Planner | Timing | Model | Cells | Steps without | Ratio, geometric mean | Highest |\n|---|---|---|--:|--:|--:|--:|",
);
const names = process.argv[3]?.split(",");
for (const planner of builtInPlanners.filter(
  ({ name, handlesBatteries }) => handlesBatteries && (names?.includes(name) ?? true),
)) {
  for (const timing of timings) {
    for (const model of models) {
      const runs = [caves, rooms].flatMap((draw) =>
        Array.from({ length: seeds }, (_, seed) => {
          const map = draw(seed);
          const starts = deployRobots(map, 3 + (seed % 2), seed, seed % 4 < 2 ? "scattered" : "depot");
          const plain = { map, starts, planner, model, timing, seed, prior: planner.name === "tour" ? map : undefined };
          const steps = stepsOf(plain);
          const ratio = stepsOf({ ...plain, returns: true, battery: { capacity: 240, recharge: 30 } }) / steps;
          return { cells: map.free.reduce((sum, isFree) => sum + isFree, 0), steps, ratio };
        }),
      );
      const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
      const ratios = runs.map(({ ratio }) => ratio);
      const figures = [
        mean(runs.map(({ cells }) => cells)).toFixed(0),
        mean(runs.map(({ steps }) => steps)).toFixed(0),
        Math.exp(mean(ratios.map(Math.log))).toFixed(2),
        Math.max(...ratios).toFixed(2),
      ];
      console.log(`| ${[planner.name, timing, model, ...figures].join(" | ")} |`);
    }
  }
}
