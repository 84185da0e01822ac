import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { deployRobots, generateMap } from "../../../src/index.ts";
import { limits } from "../../../src/limits.ts";
import { models } from "../../../src/motion.ts";
import { homing } from "../../../src/planners/homing/planner.ts";
import { timings } from "../../../src/planners/planner.ts";
import { missions } from "../../../src/testing/index.ts";
import { mapOf } from "../../harness/pictures.ts";
import { coveredView, drive, scramble } from "./drive.ts";

function between(from: string, to: string, options?: Parameters<typeof drive>[3]) {
  return drive(mapOf(from), mapOf(from).starts, mapOf(to).starts, options);
}

test("robots that are in nobody's way go straight home, in one horizon", () => {
  expect(between("0.... ....1", "...0. ..1..")).toEqual({ steps: 3, horizons: 1, away: [] });
  expect(between("..0", "0..", { model: "turtlebot" })).toEqual({ steps: 4, horizons: 1, away: [] });
});

test("a trip longer than a horizon goes on in the next", () => {
  const lane = ".".repeat(limits.stepsPerHorizon - 1);
  const { steps, horizons, away } = between(`${lane}0`, `0${lane}`, { model: "turtlebot" });
  expect({ steps, horizons, away }).toEqual({ steps: limits.stepsPerHorizon + 1, horizons: 2, away: [] });
});

describe.each(timings)("in %s timing", (timing) => {
  test.each([
    ["two robots pass each other by a siding", "0...1 ##.##", "1...0 ##.##"],
    ["a robot that is at home makes way, and comes back", "0.1.. #.###", "..1.0 #.###"],
    ["a dead end is filled in the opposite order", "012.. ###..", "210.. ###.."],
    ["a robot follows one that has a head start and no trip yet", "20#3 14.. .##. ....", "2.#. .0.4 .##3 ...1"],
  ])("%s", (_, one, other) => {
    for (const model of models) {
      expect(between(one, other, { timing, model }).away).toEqual([]);
      expect(between(other, one, { timing, model }).away).toEqual([]);
    }
  });

  test("robots that cannot pass each other, or are walled off, keep no other from its home", () => {
    expect(between("01.#2.#3#.", "10.#.2#.#3", { timing }).away).toEqual([1, 3]);
  });

  test("a scattered fleet packs itself into its depot", () => {
    const map = generateMap({ kind: "rooms", width: 30, height: 30, seed: 2 });
    expect(drive(map, deployRobots(map, 40, 1), deployRobots(map, 40, 1, "depot"), { timing }).away).toEqual([]);
  });

  test("small fleets undo any shuffle", () => {
    const undoes = fc.property(missions({ robots: 4 }), ({ map, starts, model, seed = 0 }) => {
      expect(drive(map, scramble(map, starts, 300, seed), starts, { timing, model }).away).toEqual([]);
    });
    fc.assert(undoes, { seed: 1, numRuns: 100 });
  });
});

test.each([
  ["EE", "", "collision"],
  ["EE", "W", "ring"],
  ["W", "", "hits a wall"],
])("the driver of these tests refuses the moves %s and %s", (first, second, fault) => {
  const paths = [first, second].map((moves, robot) => ({ robot, moves, goal: null }));
  const planner = { ...homing, plan: () => ({ length: 2, paths }) };
  expect(() => between("01.", "01.", { planner })).toThrow(fault);
});

test("an explanation says who makes way, and who has no way home", () => {
  const map = mapOf("0.1..#2 #.#####");
  const homes = [4, 2, 0];
  const robots = map.starts.map((pose, id) => ({ id, pose, remaining: "", goal: null, home: [homes[id], 0] as const }));
  const explanation = homing.explain?.({ horizon: 1, seed: 0, model: "quadcopter", view: coveredView(map), robots });
  expect(explanation?.summary).toEqual(["The fleet returns to its starts, with 2 robots still away."]);
  expect(explanation?.robots.map(({ reasons }) => reasons[0])).toEqual([
    expect.stringMatching(/^It is 4 cells from its start at \(4, 0\)/),
    "It is at its start at (2, 0). It makes way for others, and comes back.",
    "No free way leads to its start at (0, 0). It stays where it is.",
  ]);
});
