import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Verifier } from "../../../replay/verify.ts";
import { deployRobots } from "../../../src/maps/deploy.ts";
import { generateMap } from "../../../src/maps/generate.ts";
import { type Scenario, simulateRounds } from "../../../src/mission/simulate.ts";
import { models } from "../../../src/motion.ts";
import { planHorizon } from "../../../src/planners/on-demand/plan-horizon.ts";
import { onDemand, replanAll } from "../../../src/planners/on-demand/planners.ts";
import { poseProblem } from "../../../src/planners/on-demand/problem.ts";
import { onDemandRules } from "../../../src/planners/on-demand/rules.ts";
import type { Plan, PlanRequest } from "../../../src/planners/planner.ts";
import { mapOf } from "../../harness/pictures.ts";

function verifiedCoverage(scenario: Scenario) {
  const verifier = new Verifier({ map: scenario.map });
  const rounds = [...simulateRounds(scenario)];
  for (const { events } of rounds) verifier.push(events);
  expect(verifier.finish().violations).toEqual([]);
  const { status, view } = rounds[rounds.length - 1].state;
  expect(status).toBe("complete");
  return view.counts.covered;
}

/** Small maps have few paths long enough to be closed. */
const closingAll = {
  ...onDemand,
  name: "closing-all",
  plan: (request: PlanRequest) => planHorizon(poseProblem(request, { ...onDemandRules, longestSharedPath: 1 })),
};

describe.each([onDemand, closingAll, replanAll].flatMap((planner) => models.map((model) => ({ planner, model }))))(
  "$planner.name, $model",
  ({ planner, model }) => {
    test.each([
      ["one cell", "0", 1],
      ["a robot on every cell", "012 345", 6],
      ["two robots in a corridor", "01.......", 9],
      ["two robots in a column", ". . . 0 1 . . . .", 9],
      ["a crossing", "##0## ##.## 1...2 ##.## ##3##", 9],
      ["a fleet in a corner", "012... 345... 678... ...... ......", 30],
      ["rooms with and without a robot", "0.#..#. ..#1.#.", 8],
    ])("covers %s", (_, picture, cells) => {
      const map = mapOf(picture);
      expect(verifiedCoverage({ map, starts: map.starts, planner, model })).toBe(cells);
    });

    test("covers crowded maps without a collision", { timeout: 120_000 }, () => {
      const kinds = fc.constantFrom("rooms", "maze", "open");
      const deployments = fc.constantFrom("scattered", "depot");
      const property = fc.property(
        kinds,
        deployments,
        fc.nat(),
        fc.integer({ min: 2, max: 90 }),
        (kind, deployment, seed, robots) => {
          const map = generateMap({ kind, width: 19, height: 17, seed });
          verifiedCoverage({ map, starts: deployRobots(map, robots, seed, deployment), planner, model, seed });
        },
      );
      fc.assert(property, { seed: 1, numRuns: 15 });
    });

    test("a plan depends on its request alone, and can be explained", { timeout: 120_000 }, () => {
      const record: [PlanRequest, Plan][] = [];
      const plan = (request: PlanRequest) => record[record.push([request, planner.plan(request)]) - 1][1];
      const map = generateMap({ kind: "rooms", width: 32, height: 24, seed: 3 });
      verifiedCoverage({ map, starts: deployRobots(map, 30, 3, "depot"), planner: { ...planner, plan }, model });
      for (const [request, planned] of record.reverse()) {
        expect(planner.explain?.(request).robots.filter(({ reasons }) => reasons.length >= 2)).toHaveLength(30);
        expect(planner.plan(request)).toEqual(planned);
      }
    });
  },
);
