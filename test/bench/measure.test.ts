import { expect, test } from "vitest";
import { measureMission } from "../../bench/experiments/measure.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { mapOf } from "../harness/pictures.ts";

/** Robot 0 makes one of `moves` in each horizon, and the clock runs only while it is planned. */
function measure(picture: string, moves: string[]) {
  let nowMs = 0;
  const planner: Planner = {
    name: "scripted",
    revision: 1,
    keepsPaths: false,
    reachesGoals: false,
    plan({ horizon }) {
      nowMs += 100 * horizon;
      const move = moves[horizon - 1] ?? "";
      if (move === "!") throw new Error("out of ideas");
      return { length: move.length, paths: [{ robot: 0, moves: move, goal: null }] };
    },
  };
  const map = mapOf(picture);
  return measureMission({ map, starts: map.starts, planner }, () => nowMs);
}

test("a mission's figures are those of its rounds", () => {
  expect(measure("10..#.", ["HE", "H", "E"])).toEqual({
    status: "complete",
    activeRobots: [1, 0, 1],
    figures: {
      ...{ reachable: 4, covered: 4, horizons: 3, steps: 4, moves: 1, halts: 3, participants: 2 },
      ...{ planningSeconds: 0.6, missionSeconds: 4.6, longestHorizonMs: 300, wallSeconds: 0.6 },
    },
  });
});

test("a mission that covers everything fails if two robots collide on the way", () => {
  expect(measure("10.", ["W", "E", "E"])).toMatchObject({ status: "violation", figures: { covered: 3, reachable: 3 } });
});

test("a mission that stops early is incomplete", () => {
  const problem = expect.stringContaining("covered 2 of 3 reachable cells");
  expect(measure("0..", ["E"])).toMatchObject({ status: "incomplete", problem });
});

test("a planner that throws fails its mission", () => {
  expect(measure("0..", ["E", "!"])).toMatchObject({ status: "error", problem: "out of ideas" });
});
