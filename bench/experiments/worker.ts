import { parentPort } from "node:worker_threads";
import { resolvePlanner } from "../../files/planners/load-planner.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { measureMission } from "./measure.ts";
import type { Job } from "./mission-worker.ts";

parentPort?.on("message", async ({ map, model, deploy, robots, timing, moveTimes, known, seed, planner }: Job) => {
  const starts = deployRobots(map, robots, seed, deploy);
  const prior = known ? map : undefined;
  const scenario = { map, starts, model, timing, ...moveTimes, prior, seed, planner: await resolvePlanner(planner) };
  parentPort?.postMessage(measureMission(scenario, () => performance.now()));
});
