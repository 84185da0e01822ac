import { describe, expect, test } from "vitest";
import { simulateLog } from "../../src/mission/simulate.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { rolling } from "../../src/planners/rolling/planner.ts";
import { mapOf } from "../harness/pictures.ts";
import { complete, Scene } from "../machines/scene.ts";

const hall = `
  0..........1
  ............
  ............
  ............
  2..........3`;

function start(timing = {}) {
  return new Scene(hall, { planner: rolling, choices: { timing: "continuous" }, timing });
}

test("a frozen robot holds up nobody, and its work goes to the others", async () => {
  const scene = start();
  await scene.until(() => scene.state.horizon === 1);
  scene.body(0).moveMs = 30_000;
  await scene.wait(10_000);
  expect(scene.movesOf(0).length).toBeLessThanOrEqual(2);
  // All but the cells that it holds.
  expect(scene.state.view.counts.covered).toBeGreaterThanOrEqual(60 - scene.state.robots[0].following.length);
  scene.body(0).moveMs = 100;
  expect(await scene.ending()).toEqual(complete);
});

test("a lost robot stops no other, and its cells are covered once it is back", async () => {
  const scene = start({ robotTimeoutMs: 600 });
  await scene.until(() => scene.state.horizon === 1);
  scene.kill(scene.robot(0));
  await scene.until(() => scene.log.events("robot-lost").length > 0);
  await scene.wait(2000);
  expect(scene.messages.filter(({ type }) => type === "stop")).toEqual([]);
  scene.startRobot(0);
  expect(await scene.ending()).toEqual(complete);
});

test("reports that come during a write are planned together, and no path is sent before it is stored", async () => {
  const scene = start();
  await scene.until(() => scene.state.horizon === 3);
  scene.log.downUntilMs = scene.clock.nowMs + 1500;
  await scene.wait(1400);
  const stored = scene.log.batches.length;
  await scene.until(() => scene.log.batches.length >= stored + 2);
  const views = scene.log.batches
    .slice(stored)
    .map(({ events }) => events.filter(({ type }) => type === "view-reported"));
  expect(views.flat()).toHaveLength(4);
  expect(await scene.ending()).toEqual(complete);
});

test("a new coordinator takes up robots that are underway in different horizons", async () => {
  const scene = start();
  await scene.until(() => new Set(scene.state.robots.map(({ order }) => order?.horizon)).size > 2);
  scene.kill(scene.coordinator);
  await scene.wait(1000);
  scene.startCoordinator();
  expect(await scene.ending()).toEqual(complete);
  expect(scene.log.events("robot-lost")).toEqual([]);
});

describe("a plan is refused", () => {
  const map = mapOf("0.1 ...");
  const endingOf = (...horizons: Record<number, string>[]) => {
    const plan: Planner["plan"] = ({ horizon }) => {
      const paths = Object.entries(horizons[horizon - 1] ?? {}).map(([id, moves]) => ({
        robot: Number(id),
        moves,
        goal: null,
      }));
      return { length: Math.max(0, ...paths.map(({ moves }) => moves.length)), paths };
    };
    const planner = { ...rolling, name: "mine", plan };
    const log = [...simulateLog({ map, starts: map.starts, planner, timing: "continuous", speeds: [1, 0.1] })];
    return log.at(-1)?.events.at(-2);
  };

  test.each<[string, Record<number, string>[]]>([
    ["robot 1 enters (1, 0), which robot 0 holds", [{ 0: "E", 1: "W" }]],
    ["robot 0 enters (2, 0), which robot 1 holds", [{ 0: "EE", 1: "S" }]],
    ["robot 0 enters (1, 0), which robot 1 holds", [{ 0: "S", 1: "W" }, { 0: "NE" }]],
    ["robot 1 gets moves while it is underway", [{ 0: "S", 1: "W" }, { 1: "S" }]],
    ["robot 0 gets a halt", [{ 0: "HE" }]],
  ])("if %s", (reason, horizons) => {
    expect(endingOf(...horizons)).toMatchObject({ status: "aborted", reason: expect.stringContaining(reason) });
  });

  test("but not for a path that comes back on itself, or enters a cell that was given back", () => {
    expect(endingOf({ 0: "EWEW" }, { 1: "W" })).toMatchObject({ status: "partial" });
  });
});
