import { describe, expect, test } from "vitest";
import { defaultTiming } from "../../machines/coordinator-context.ts";
import { dispatch } from "../../machines/dispatch.ts";
import { callRoll } from "../../machines/roll-call.ts";
import { editRoster, emptyRoster } from "../../machines/roster.ts";
import { trajectoryOf } from "../../replay/export/trajectory.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { generateMap } from "../../src/maps/generate.ts";
import { foldEvents } from "../../src/mission/fold.ts";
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

function start() {
  return new Scene(hall, { planner: rolling, choices: { timing: "continuous" } });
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
  const scene = start();
  await scene.until(() => scene.state.horizon === 1);
  for (const id of [1, 2, 3]) scene.body(id).moveMs = 300;
  scene.kill(scene.robot(0));
  await scene.until(() => scene.log.events("robot-lost").length > 0);
  await scene.wait(1000);
  expect(scene.messages.filter(({ type }) => type === "stop")).toEqual([]);
  scene.startRobot(0);
  expect(await scene.ending()).toEqual(complete);
});

test("a robot that is lost and back before anyone has moved on stays in the trajectory", async () => {
  const scene = new Scene("0....#1#2..", { planner: rolling, choices: { timing: "continuous" } });
  scene.body(0).moveMs = 8000;
  await scene.until(() => scene.state.horizon === 1);
  scene.kill(scene.robot(1));
  await scene.until(() => scene.log.events("robot-lost").length > 0);
  scene.startRobot(1);
  expect(await scene.ending()).toEqual(complete);
  const columns = [];
  for await (const { poses } of trajectoryOf(scene.log.batches)) columns.push(poses[1]?.x);
  expect(columns).toEqual([6, 6, 6, 6, 6, 6]);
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

test.each([
  [4, 30_000, 10],
  [512, 30_000, 4],
  [512, 2000, 10],
])(
  "a robot in a fleet of %i with a timeout of %i ms hears its order %i times in five seconds",
  (robots, robotTimeoutMs, count) => {
    const map = generateMap({ kind: "open", width: 40, height: 40, seed: 0 });
    const [opening, first] = simulateLog({
      map,
      starts: deployRobots(map, robots, 0),
      planner: rolling,
      timing: "continuous",
    });
    const mission = foldEvents(undefined, [...opening.events, ...first.events]);
    const { id } = mission.robots.find(({ following }) => following) ?? { id: -1 };
    const { orders } = editRoster(emptyRoster, mission, mission, (editor) => {
      editor.enrol();
      dispatch(editor, [id], false);
      for (let tick = 1; tick < 20; tick++) {
        callRoll(editor, { ...defaultTiming, robotTimeoutMs });
        editor.hear(id);
      }
    });
    expect(orders.filter(({ robot }) => robot === id)).toHaveLength(count);
  },
);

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
