import fc from "fast-check";
import { expect, test } from "vitest";
import { findComponents } from "../../src/maps/components.ts";
import { builtInPlanners } from "../../src/planners/built-in.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { maps, missionFeatures, missions } from "../../src/testing/index.ts";
import { findFailure } from "./properties.ts";

test.each(builtInPlanners)(
  "logs of $name verify, replay, fold from snapshots and ignore the unsensed",
  async (planner) => {
    expect(await findFailure({ planners: [planner], count: 80, seed: 0, side: 5 })).toBeUndefined();
  },
);

test("the generated missions include the hard kinds", () => {
  const scenarios = fc.sample(missions(), { numRuns: 120, seed: 0 });
  const freeCells = ({ map }) => map.free.filter(Boolean).length;
  expect(new Set(scenarios.map(({ model, planner }) => model + planner.name)).size).toBe(2 * builtInPlanners.length);
  expect(scenarios.some(({ map }) => findComponents(map).sizes.length > 1)).toBe(true);
  expect(scenarios.some(({ map }) => map.keepOut)).toBe(true);
  expect(
    scenarios.some((scenario) => freeCells(scenario) > 8 && scenario.starts.length > 0.7 * freeCells(scenario)),
  ).toBe(true);
});

test("every two features meet in some mission, and priors are right, wrong and partial", () => {
  const planners = builtInPlanners.filter(({ timings }) => timings?.includes("continuous"));
  const scenarios = fc.sample(missions({ planners, features: missionFeatures }), { numRuns: 120, seed: 0 });
  const keys = [
    "timing",
    "prior",
    "returns",
    "recheck",
    "speeds",
    "jitter",
    "people",
    "doors",
    "transit",
    "keepOut",
    "battery",
  ];
  const used = scenarios.map((scenario) => keys.filter((key) => key in scenario || key in scenario.map));
  const pairs = new Set(used.flatMap((names) => names.flatMap((first) => names.map((second) => first + second))));
  expect(pairs.size).toBe(keys.length ** 2);
  const kinds = scenarios.flatMap(({ map, prior }) => {
    if (!prior) return [];
    return prior.unknown ? "partial" : prior.free.join() === map.free.join() ? "right" : "wrong";
  });
  expect(new Set(kinds)).toEqual(new Set(["right", "wrong", "partial"]));
});

test("a counterexample keeps only the features that it needs, and prints them", () => {
  const property = fc.property(missions({ features: missionFeatures }), ({ prior, returns }) => !(prior && returns));
  const { counterexample } = fc.check(property, { seed: 0 });
  expect(fc.stringify(counterexample?.[0])).toMatch(
    /^\n[\w-]+, quadcopter, seed 0, returns true\n {2}0 {3}prior \.\n$/,
  );
});

test("a planner's fault shrinks to a small picture", async () => {
  const neverWest: Planner = {
    ...onDemand,
    plan(request) {
      const plan = onDemand.plan(request);
      return plan.paths.some(({ moves }) => moves.includes("W")) ? { length: 0, paths: [] } : plan;
    },
  };
  const failure = await findFailure({ planners: [neverWest], count: 100, seed: 0, side: 6, features: [] });
  expect(failure).toMatch(/^Mission \d+ of seed 0 fails: the mission ended as partial/);
  // No smaller picture needs a move west: one robot at the end of a row of two, or in a square of four.
  expect(failure?.split("\n").slice(2, -1).join("").replace(/ /g, "")).toMatch(/^(\.0|(?=.{4}$)\.*0\.*)$/);
});

test("a planner that remembers earlier requests fails to replay", async () => {
  let calls = 0;
  const moody: Planner = { ...onDemand, plan: (request) => ({ ...onDemand.plan(request), memo: calls++ }) };
  expect(await findFailure({ planners: [moody], count: 100, seed: 0, side: 4 })).toMatch(
    /replay differs at horizon 1, memo/,
  );
});

test("maps shrink too", () => {
  const hasOneObstacleAtMost = fc.property(maps(), ({ free }) => free.filter((isFree) => !isFree).length < 2);
  const { counterexample } = fc.check(hasOneObstacleAtMost, { seed: 0 });
  expect(fc.stringify(counterexample?.[0]).match(/#/g)).toHaveLength(2);
  expect(counterexample?.[0].free.length).toBeLessThanOrEqual(4);
});

test("missions keep to their options, also while they shrink", () => {
  const seen = new Set<string>();
  const failing = fc.property(missions({ models: ["turtlebot"], robots: 2, side: 3 }), ({ model, starts, map }) => {
    seen.add(`${model} ${starts.length} ${map.width <= 6}`);
    return starts.length < 2 || map.width < 3;
  });
  expect(fc.check(failing, { seed: 0 }).failed).toBe(true);
  expect(seen).toEqual(new Set(["turtlebot 1 true", "turtlebot 2 true"]));
  expect(() => missions({ features: ["rain" as never] })).toThrow('there is no feature "rain"; use continuous, ');
  expect(() => missions({ side: 0 })).toThrow("side is 0, but must be a whole number from 1 to 64");
});
