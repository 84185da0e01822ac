import { describe, expect, test } from "vitest";
import { checkView } from "../../machines/view-check.ts";
import type { LocalView } from "../../src/log/events.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import { checkPlan } from "../../src/mission/plan-check.ts";
import { requestOf } from "../../src/mission/request.ts";
import { settingsOf } from "../../src/mission/simulate.ts";
import { initialState } from "../../src/mission/state.ts";
import { clearanceOf, trafficOf as lanesOf } from "../../src/mission/traffic.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { View } from "../../src/view.ts";
import { mapOf, rowsOf } from "../harness/pictures.ts";

function trafficOf(picture: string, ...paths: string[]) {
  const map = mapOf(picture);
  const empty = initialState(settingsOf({ map, starts: map.starts, planner: onDemand }));
  const view = View.fromRows(rowsOf(picture.replace(/\d/g, ".")));
  const robots = empty.robots.map((robot, id) => ({ ...robot, presence: "present" as const, pose: map.starts[id] }));
  const state = { ...empty, view, robots };
  const length = Math.max(...paths.map((moves) => moves.length));
  const plan = {
    type: "horizon-planned",
    horizon: 1,
    length,
    paths: paths.map((moves, robot) => ({ robot, moves, goal: null })),
  };
  checkPlan(state, requestOf(state), plan);
  return lanesOf(foldEvents(state, [plan]));
}

describe("traffic", () => {
  test("clears a follower cell by cell", () => {
    const [follower, leader] = trafficOf("01..", "EE", "EE");
    expect([follower.watched, leader.watched, clearanceOf(leader, () => 0)]).toEqual([false, true, 2]);
    expect([0, 1, 2].map((done) => clearanceOf(follower, () => done))).toEqual([0, 1, 2]);
  });

  test("holds a robot at a crossing until the one before has left it, not just entered it", () => {
    const [, second] = trafficOf("#1# 0.. #.#", "EE", "HHSS");
    expect([1, 2].map((done) => clearanceOf(second, () => done))).toEqual([2, 4]);
  });

  test.each([
    ["a meeting", "0.1", ["E", "W"], "meets robot 0 in (1, 0)"],
    ["a robot that stands in the way", "01", ["E"], "meets robot 1"],
    ["a robot whose path has ended", "0..1", ["E", "WW"], "in step 2 of the plan, robot 1 meets robot 0"],
    ["a swap", "01", ["E", "W"], "swaps or circles"],
    ["a ring", "01 32", ["E", "S", "W", "N"], "swaps or circles"],
    ["an obstacle", "0#", ["E"], "not known to be free"],
    ["an unexplored cell", "0?", ["E"], "not known to be free"],
    ["a keep-out cell", "0x", ["E"], "not known to be free"],
    ["the edge", ".0 ..", ["E"], "enters (2, 0)"],
    ["the other model's move", "0.", ["F"], 'illegal move "F"'],
  ])("refuses %s", (_, picture, paths, cause) => {
    expect(() => trafficOf(picture, ...paths)).toThrow(cause);
  });
});

describe("checkView", () => {
  const pose = { x: 1, y: 0, heading: "E" } as const;
  const sound: LocalView = { pose, covered: [[1, 0]], free: [[0, 0]], obstacles: [[2, 0]] };
  const check = (change: object) => checkView({ width: 5, height: 1 }, { ...sound, ...change }, [pose], [pose]);

  test("passes a sound view", () => expect(check({})).toBeUndefined());

  test.each([
    ["(5, 0) is outside the grid", { pose: { ...pose, x: 5 } }],
    ["(1, 1) is outside the grid", { free: [[1, 1]] }],
    ["(1, 0) was visited, but is not listed as covered", { covered: [] }],
    ["(0, 0) is listed as covered, but was not visited", { covered: [...sound.covered, [0, 0]] }],
    ["(2, 0) is beside a covered cell, but not listed", { obstacles: [] }],
    ["(4, 0) is listed, but is not beside a covered cell", { free: [...sound.free, [4, 0]] }],
  ])("refuses a view in which %s", (detail, change) => {
    expect(check(change)?.detail).toBe(detail);
  });
});
