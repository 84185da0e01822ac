import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Verifier } from "../../../replay/verify.ts";
import { countReachable } from "../../../src/maps/components.ts";
import { deployRobots } from "../../../src/maps/deploy.ts";
import { generateMap } from "../../../src/maps/generate.ts";
import type { GridMap } from "../../../src/maps/grid-map.ts";
import { type Scenario, simulateRounds } from "../../../src/mission/simulate.ts";
import { models } from "../../../src/motion.ts";
import { onDemand, replanAll } from "../../../src/planners/on-demand/planners.ts";
import type { Plan, Planner, PlanRequest } from "../../../src/planners/planner.ts";
import { rolling } from "../../../src/planners/rolling/planner.ts";
import { seededRandom } from "../../../src/random.ts";
import { scene } from "./scene.ts";

function expectCovered(scenario: Scenario) {
  const verifier = new Verifier({ map: scenario.map });
  for (const { events } of simulateRounds(scenario)) verifier.push(events);
  const { violations, status, covered } = verifier.finish();
  expect({ violations, status, covered }).toEqual({
    violations: [],
    status: "complete",
    covered: countReachable(scenario.map, scenario.starts).reachable,
  });
}

function mapWhere(width: number, height: number, isFree: (x: number, y: number) => boolean): GridMap {
  const free = Uint8Array.from({ length: width * height }, (_, at) =>
    Number(at === 0 || isFree(at % width, Math.floor(at / width))),
  );
  return { width, height, free };
}

function scatteredObstacles(seed: number, share: number) {
  const random = seededRandom(seed);
  return mapWhere(3 + random.below(16), 2 + random.below(14), () => random.fraction() >= share);
}

const maps = {
  open: (seed: number) => scatteredObstacles(seed, 0.1),
  disconnected: (seed: number) => scatteredObstacles(seed, 0.42),
  corridor: (seed: number) => mapWhere(9 + (seed % 30), 5, (x, y) => y === 0 || x % (2 + (seed % 5)) === 0),
};

const missionsOn = (mapOf: (seed: number) => GridMap) =>
  fc
    .record({
      seed: fc.nat(100_000),
      model: fc.constantFrom(...models),
      crowding: fc.constantFrom(0.02, 0.1, 0.4, 0.8),
      deployment: fc.constantFrom("scattered" as const, "depot" as const),
    })
    .map(({ seed, model, crowding, deployment }) => {
      const map = mapOf(seed);
      const robots = Math.ceil(crowding * map.free.reduce((sum, free) => sum + free, 0));
      return { map, starts: deployRobots(map, robots, seed, deployment), model, planner: rolling };
    });

test.each(Object.entries(maps))("missions on %s maps are safe and complete", { timeout: 120_000 }, (_, mapOf) => {
  fc.assert(fc.property(missionsOn(mapOf), expectCovered), { seed: 5, numRuns: 80 });
});

test("missions are safe and complete whatever routes the memo holds", { timeout: 120_000 }, () => {
  const misled: Planner = {
    ...rolling,
    plan(request) {
      const random = seededRandom(request.horizon);
      const note = () => Array.from({ length: random.below(6) }, () => "ENWS"[random.below(4)]).join("");
      const memo = request.memo && { ...(request.memo as object), notes: request.robots.map(note).join(",") };
      return rolling.plan({ ...request, memo });
    },
  };
  const holds = (scenario: Scenario) => expectCovered({ ...scenario, planner: misled });
  fc.assert(fc.property(missionsOn(maps.open), holds), { seed: 6, numRuns: 40 });
});

describe.each(models)("with %ss", (model) => {
  const map = generateMap({ kind: "rooms", width: 40, height: 40, seed: 1 });

  test("a horizon planned again, out of order, gets the same plan and an explanation", { timeout: 120_000 }, () => {
    const record: [PlanRequest, Plan][] = [];
    const plan = (request: PlanRequest) => {
      record.push([request, rolling.plan(request)]);
      return record[record.length - 1][1];
    };
    expectCovered({ map, starts: deployRobots(map, 12, 1), model, planner: { ...rolling, plan } });
    expect(record.length).toBeGreaterThan(50);
    for (const [request, recorded] of record.reverse()) {
      if (request.horizon % 5 === 0) rolling.plan(scene("0.g"));
      expect(rolling.plan(request)).toEqual(recorded);
      const explanation = rolling.explain?.(request);
      expect(explanation?.robots).toHaveLength(12);
      expect(JSON.stringify(explanation)).not.toMatch(/undefined|NaN|Infinity/);
    }
  });

  test.each(["scattered", "depot"] as const)(
    "a %s fleet beats the paper's planners over three deployments",
    { timeout: 120_000 },
    (deployment) => {
      const town = mapWhere(48, 48, (x, y) => x % 16 < 10 || y % 16 < 10);
      const stepsWith = (planner: Planner) => {
        let steps = 0;
        for (const seed of [1, 2, 3]) {
          const starts = deployRobots(town, 16, seed, deployment);
          steps += [...simulateRounds({ map: town, starts, model, planner })].at(-1)?.state.steps ?? Number.NaN;
        }
        return steps;
      };
      expect(stepsWith(rolling)).toBeLessThan(Math.min(stepsWith(onDemand), stepsWith(replanAll)));
    },
  );
});
