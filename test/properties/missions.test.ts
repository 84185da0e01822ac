import fc from "fast-check";
import { expect, test } from "vitest";
import { findComponents } from "../../src/maps/components.ts";
import { builtInPlanners } from "../../src/planners/built-in.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { Missions, scenarioOf } from "./missions.ts";
import { findFailure } from "./properties.ts";

test.each(builtInPlanners)(
  "logs of $name verify, replay, fold from snapshots and ignore the unsensed",
  async (planner) => {
    expect(await findFailure({ planners: [planner], count: 120, seed: 0, side: 6 })).toBeUndefined();
  },
);

test("the generated missions include the hard kinds", () => {
  const missions = fc.sample(new Missions(builtInPlanners, 6), { numRuns: 120, seed: 0 });
  const scenarios = missions.map(scenarioOf);
  const freeCells = ({ map }) => map.free.filter(Boolean).length;
  expect(new Set(missions.map(({ model, planner }) => model + planner.name)).size).toBe(6);
  expect(scenarios.some(({ map }) => findComponents(map).sizes.length > 1)).toBe(true);
  expect(scenarios.some(({ map }) => map.keepOut)).toBe(true);
  expect(
    scenarios.some((scenario) => freeCells(scenario) > 8 && scenario.starts.length > 0.7 * freeCells(scenario)),
  ).toBe(true);
});

test("a planner's fault shrinks to a small picture", async () => {
  const neverWest: Planner = {
    ...onDemand,
    plan(request) {
      const plan = onDemand.plan(request);
      return plan.paths.some(({ moves }) => moves.includes("W")) ? { length: 0, paths: [] } : plan;
    },
  };
  const failure = await findFailure({ planners: [neverWest], count: 100, seed: 0, side: 6 });
  expect(failure).toMatch(/^Mission \d+ of seed 0 fails: the mission ended as partial/);
  expect(failure?.split("\n").slice(2)).toEqual(["  .0"]);
});

test("a planner that remembers earlier requests fails to replay", async () => {
  let calls = 0;
  const moody: Planner = { ...onDemand, plan: (request) => ({ ...onDemand.plan(request), memo: calls++ }) };
  expect(await findFailure({ planners: [moody], count: 100, seed: 0, side: 4 })).toMatch(
    /replay differs at horizon 1, memo/,
  );
});
