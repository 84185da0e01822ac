import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { listSettings } from "../../bench/experiments/experiment.ts";
import { findMaps } from "../../bench/experiments/find-maps.ts";
import { paperFleets } from "../../bench/experiments/paper.ts";
import { projectRoot } from "../harness/cli.ts";

const shared = join(projectRoot, "../shared");

test.skipIf(!existsSync(shared))("the default experiment is the paper's table, figure for figure", async () => {
  const maps = await findMaps(join(shared, "maps/movingai"), undefined, {});
  const settings = listSettings(
    maps,
    { robots: paperFleets, deploy: ["scattered"], timing: ["lockstep"] },
    expect.unreachable,
  );
  const ours = settings.map(({ map, model, robots, published }) => [
    ...[map.name, model, robots, published?.participants.mean, published?.participants.deviation],
    ...[published?.onDemand, published?.baseline].flatMap((planner) => [
      planner?.steps.mean,
      planner?.steps.deviation,
      planner?.planningSeconds,
      planner?.missionSeconds,
    ]),
  ]);
  const lines = readFileSync(join(shared, "paper/results.csv"), "utf8").trim().split(/\r?\n/).slice(1);
  expect(ours).toEqual(lines.map((line) => line.split(",").map((field, at) => (at < 2 ? field : Number(field)))));
});
