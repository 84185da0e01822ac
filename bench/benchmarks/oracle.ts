// Usage: npx tsx bench/benchmarks/oracle.ts MAPS_FOLDER [ROBOTS]
// Times `ondemand` and the textbook assignment on the same requests, in CPU time, with one mission a paper map.
// The textbook would take hours, so it is sampled. Of `horizonsSampled` evenly spaced horizons, A* runs on random
// pairs for `sliceMs` each, and that time is scaled to all the pairs. The Hungarian method and the later stages are
// left out of the textbook's time but not of ours, so the ratio errs low.
import { join } from "node:path";
import { loadMap } from "../../files/load-map.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { simulateRounds } from "../../src/mission/simulate.ts";
import type { Model } from "../../src/motion.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import type { Plan, PlanRequest } from "../../src/planners/planner.ts";
import { seededRandom } from "../../src/random.ts";
import { costByAStar } from "../../test/oracle/a-star.ts";
import { sidesOf } from "../../test/oracle/textbook-assignment.ts";

const horizonsSampled = 40;
const sliceMs = 200;
const paperMaps: Record<Model, string[]> = {
  quadcopter: ["w_woundedcoast", "Paris_1_256", "Berlin_1_256", "Boston_0_256"],
  turtlebot: ["maze-128-128-2", "den520d", "warehouse-20-40-10-2-2", "brc202d"],
};

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function textbookMs(request: PlanRequest): number {
  const { starts, goals } = sidesOf(request);
  const pairs = starts.length * goals.length;
  const random = seededRandom(request.horizon);
  const startedMs = cpuMs();
  let searched = 0;
  for (; searched < pairs && cpuMs() - startedMs < sliceMs; searched++) {
    costByAStar(request.view, request.model, starts[random.below(starts.length)], goals[random.below(goals.length)]);
  }
  return searched === 0 ? 0 : ((cpuMs() - startedMs) * pairs) / searched;
}

async function ratioOn(folder: string, name: string, model: Model, robots: number): Promise<number> {
  const map = await loadMap(join(folder, `${name}.map`));
  const timed: { request: PlanRequest; ms: number }[] = [];
  const plan = (request: PlanRequest): Plan => {
    const startedMs = cpuMs();
    const planned = onDemand.plan(request);
    timed.push({ request, ms: cpuMs() - startedMs });
    return planned;
  };
  for (const _ of simulateRounds({ map, starts: deployRobots(map, robots, 0), planner: { ...onDemand, plan }, model }));
  const stride = Math.ceil(timed.length / horizonsSampled);
  const sample = timed.filter((_, index) => index % stride === stride >> 1);
  const ours = sample.reduce((sum, { ms }) => sum + ms, 0);
  const textbook = sample.reduce((sum, { request }) => sum + textbookMs(request), 0);
  const times = `ours ${ours.toFixed(0).padStart(5)} ms, textbook ${(textbook / 1000).toFixed(0).padStart(5)} s`;
  console.log(
    `${name.padEnd(24)}${sample.length} of ${timed.length} horizons: ${times}, ${(textbook / ours).toFixed(0)} times`,
  );
  return textbook / ours;
}

const [folder, robots = "128"] = process.argv.slice(2);
if (!folder) {
  console.error("usage: npx tsx bench/benchmarks/oracle.ts MAPS_FOLDER [ROBOTS]");
  process.exit(2);
}
const ratios: number[] = [];
for (const [model, names] of Object.entries(paperMaps)) {
  for (const name of names) ratios.push(await ratioOn(folder, name, model as Model, Number(robots)));
}
const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
console.log(`geometric mean with ${robots} robots: ${mean.toFixed(0)} times`);
