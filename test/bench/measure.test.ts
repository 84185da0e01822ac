import { expect, test } from "vitest";
import { measureMission } from "../../bench/experiments/measure.ts";
import { coverageShares } from "../../bench/experiments/result.ts";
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
    coverage: {
      steps: coverageShares.map((share) => (share <= 0.5 ? 0 : share <= 0.75 ? 2 : 4)),
      seconds: coverageShares.map((share) => (share <= 0.5 ? 0 : share <= 0.75 ? 1 : 2)),
    },
    figures: {
      ...{ elapsedSeconds: 2, movingShare: 0.5 },
      ...{ reachable: 4, covered: 4, horizons: 3, steps: 4, moves: 1, halts: 3, participants: 2 },
      ...{ planningSeconds: 0.6, missionSeconds: 4.6, longestHorizonMs: 300, wallSeconds: 0.6 },
    },
  });
});

test.each([
  ["W", /robots? [01].*\(0, 0\)/],
  ["F", /in step 1 of the plan, robot 0 has the illegal move "F"/],
  ["N", /robot 0 enters \(1, -1\), which is not known to be free/],
])("the plan %s is refused, with its cause", (move, cause) => {
  expect(measure("10.", [move])).toMatchObject({ status: "violation", problem: expect.stringMatching(cause) });
});

test("a mission that stops early is incomplete", () => {
  const problem = expect.stringContaining("covered 2 of 3 reachable cells");
  expect(measure("0..", ["E"])).toMatchObject({ status: "incomplete", problem });
});

test("a planner that throws fails its mission", () => {
  const problem = 'the planner "scripted" failed: out of ideas';
  expect(measure("0..", ["E", "!"])).toMatchObject({ status: "error", problem });
});
