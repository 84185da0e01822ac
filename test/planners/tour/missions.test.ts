import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { Verifier } from "../../../replay/verify.ts";
import {
  deployRobots,
  type GridMap,
  generateMap,
  type Planner,
  rolling,
  type Scenario,
  tour,
} from "../../../src/index.ts";
import { simulateRounds } from "../../../src/mission/simulate.ts";
import { seededRandom } from "../../../src/random.ts";
import { mapOf } from "../../harness/pictures.ts";
import { start } from "./scene.ts";

/** Runs a mission that must be complete and safe. The hash is of every plan. */
function run(scenario: Scenario) {
  const verifier = new Verifier({ map: scenario.map });
  const hash = createHash("sha256");
  const rounds = [...simulateRounds(scenario)];
  for (const { events } of rounds) {
    verifier.push(events);
    for (const event of events)
      if (event.type === "horizon-planned") hash.update(JSON.stringify([event.paths, event.memo]));
  }
  expect(verifier.finish()).toMatchObject({ complete: true, violations: [] });
  const { state, time } = rounds[rounds.length - 1];
  return { ...state, seconds: time.elapsedSeconds, pin: `${state.steps} ${hash.digest("hex").slice(0, 12)}` };
}

const map = generateMap({ kind: "rooms", width: 22, height: 18, seed: 3 });
const random = seededRandom(1);
const wrong: GridMap = { ...map, free: map.free.map((isFree) => (random.fraction() < 0.03 ? 1 - isFree : isFree)) };
const partial: GridMap = { ...map, unknown: [5, 6, 7, 8, 9, 10].map((y) => [12, y, 8]) };
const scattered = { map, starts: deployRobots(map, 5, 1), planner: tour };
const depot = { map, starts: deployRobots(map, 9, 1, "depot"), planner: tour, model: "turtlebot" } as const;
const continuous = { timing: "continuous", jitter: 0.3 } as const;

/** Stored logs depend on these. A rule that changes one needs a new revision. */
describe("revision 1 plans as it always has", () => {
  test.each<[string, Scenario, string]>([
    ["a true prior, and back to a depot", { ...depot, prior: map, returns: true }, "81 4ac18d5501ff"],
    ["a wrong prior and speeds", { ...scattered, prior: wrong, speeds: [1, 2] }, "109 bff327e6dda1"],
    ["a partial prior", { ...scattered, prior: partial }, "76 6cb71fc68b62"],
    [
      "a wrong prior and back, in continuous timing",
      { ...depot, ...continuous, prior: wrong, returns: true },
      "104 94144cb7a654",
    ],
  ])("with %s", (_, scenario, pin) => {
    expect(run(scenario).pin).toBe(pin);
  });
});

test("tours beat blind rolling, also on a wrong prior, and need few horizons on a true one", () => {
  const blind = run({ ...scattered, planner: rolling }).steps;
  const { steps, horizon } = run({ ...scattered, prior: map });
  expect(steps).toBeLessThan(0.87 * blind);
  expect(horizon).toBeLessThan(steps / 4);
  expect(run({ ...scattered, prior: wrong }).steps).toBeLessThan(blind);
});

test("closed tours of an open floor enter no cell twice", () => {
  const floor = mapOf("0......1 ........ ........ ........ ........ 2......3");
  expect(run({ map: floor, starts: floor.starts, planner: tour, prior: floor, returns: true }).steps).toBe(12);
});

test("a slow robot that nobody named is relieved of its work", () => {
  const unaware: Planner = {
    ...tour,
    plan: (request) =>
      tour.plan({ ...request, robots: request.robots.map((robot) => ({ ...robot, speed: undefined })) }),
  };
  const { seconds } = run({ ...scattered, ...continuous, planner: unaware, prior: map, speeds: [0.25, 1, 1, 1, 1] });
  const cells = map.free.filter(Boolean).length;
  // With its fifth of the cells, it would take 0.8 seconds for each cell of the map.
  expect(seconds).toBeLessThan(0.4 * cells);
});

test("a horizon planned again, out of order, gets the same plan and an explanation", () => {
  const record: [Parameters<Planner["plan"]>[0], unknown][] = [];
  const plan: Planner["plan"] = (request) => {
    const planned = tour.plan(request);
    record.push([request, planned]);
    return planned;
  };
  const small = generateMap({ kind: "maze", width: 11, height: 11, seed: 1 });
  const prior = { ...small, free: small.free.map((isFree, cell) => (cell % 17 === 0 ? 1 - isFree : isFree)) };
  for (const timing of ["lockstep", "continuous"] as const)
    run({
      map: small,
      starts: deployRobots(small, 4, 1, "depot"),
      planner: { ...tour, plan },
      prior,
      returns: true,
      timing,
    });
  expect(record.length).toBeGreaterThan(30);
  for (const [request, recorded] of record.reverse()) {
    if (request.horizon % 5 === 0) tour.plan(start("0.g"));
    expect(tour.plan(request)).toEqual(recorded);
    const explanation = tour.explain?.(request);
    expect(explanation?.robots).toHaveLength(4);
    expect(JSON.stringify(explanation)).not.toMatch(/undefined|NaN|Infinity/);
  }
});
