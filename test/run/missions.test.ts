import { describe, expect, test } from "vitest";
import { type RunOptions, runMission } from "../../actors/run-mission.ts";
import { verifyLog } from "../../replay/verify.ts";
import type { Batch } from "../../src/log/events.ts";
import { countReachable } from "../../src/maps/components.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { generateMap } from "../../src/maps/generate.ts";
import { type Scenario, simulateLog } from "../../src/mission/simulate.ts";
import { models } from "../../src/motion.ts";
import { builtInPlanners } from "../../src/planners/built-in.ts";
import { testServer } from "../harness/nats.ts";
import { mapOf } from "../harness/pictures.ts";

async function logOf(scenario: Scenario, options: RunOptions = {}) {
  const batches: Batch[] = [];
  const state = await runMission(scenario, { ...options, onBatch: ({ events }) => batches.push(events) });
  return { batches, state };
}

function plansOf(batches: Batch[]) {
  return batches.flat().filter(({ type }) => type === "horizon-planned");
}

const pictures = {
  "one cell and one robot": "0",
  "a robot on every cell": "012 345",
  "two robots in a corridor": "01.......",
  "a plus-shaped crossing": "##0## ##.## 1...2 ##.## ##3##",
  "a fleet packed in one corner": "012... 345... 678.#. ......",
  "two components with robots, and one without": "0.#.1#. ..#..#.",
};

describe.each(builtInPlanners.flatMap((planner) => models.map((model) => ({ planner, model }))))(
  "$planner.name, $model",
  ({ planner, model }) => {
    test.each(Object.entries(pictures))("covers %s", async (_, picture) => {
      const map = mapOf(picture);
      const { batches, state } = await logOf({ map, starts: map.starts, planner, model });
      expect(state.status).toBe("complete");
      expect(state.view.counts.covered).toBe(countReachable(map, map.starts).reachable);
      expect((await verifyLog(batches, { map })).violations).toEqual([]);
    });

    test("plans the same over NATS, in memory, with messages in disorder, and in lockstep", async () => {
      const map = generateMap({ kind: "rooms", width: 20, height: 14, seed: 3 });
      const scenario = { map, starts: deployRobots(map, 12, 5, "depot"), planner, model, seed: 5 };
      const lockstep = plansOf([...simulateLog(scenario)].map(({ events }) => events));
      expect(lockstep.length).toBeGreaterThan(5);
      for (const options of [{ nats: await testServer() }, {}, { disorderSeed: 9 }]) {
        expect(plansOf((await logOf(scenario, options)).batches)).toEqual(lockstep);
      }
    });
  },
);
