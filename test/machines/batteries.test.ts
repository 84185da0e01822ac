import { describe, expect, test } from "vitest";
import { liveStatusOf } from "../../actors/mission-status.ts";
import { verifyLog } from "../../replay/verify.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import { timings } from "../../src/planners/planner.ts";
import { rolling } from "../../src/planners/rolling/planner.ts";
import { Scene } from "./scene.ts";

const battery = { capacity: 6, recharge: 30, stepSeconds: 0.1 };
const corridor = (options = {}) => new Scene("...0...", { planner: rolling, choices: { battery, ...options } });
const statusOf = (scene: Scene) => liveStatusOf(scene.coordinator.actor.getSnapshot());

test("a live coordinator lets the time of a charge pass, and tells the robot that it charges", async () => {
  const scene = corridor();
  await scene.until(() => statusOf(scene).waitingFor === "robots to charge");
  const [sinceMs, moves] = [scene.clock.nowMs, scene.moves.length];
  await scene.until(() => scene.moves.length > moves);
  expect(scene.clock.nowMs - sinceMs).toBeGreaterThanOrEqual(2750);
  expect(scene.messages).toContainEqual(expect.objectContaining({ type: "ping", charging: true }));
  expect(await scene.ending()).toMatchObject({ status: "complete" });
});

test("a copter pays for hovering through a pause", async () => {
  const scene = corridor({ battery: { ...battery, capacity: 60 } });
  await scene.until(() => scene.moves.length > 1);
  void scene.coordinator.command("pause");
  await scene.wait(2000);
  const moves = scene.moves.length;
  void scene.coordinator.command("resume");
  await scene.until(() => scene.moves.length > moves);
  const [{ charge }] = statusOf(scene).batteries;
  expect(60 * charge).toBeLessThan(60 - 2 - 15);
  expect(60 * charge).toBeGreaterThan(60 - 3 - 25);
  expect(await scene.ending()).toMatchObject({ status: "complete" });
});

test("a robot that leaves while it charges is waited for past every timeout", async () => {
  const scene = corridor();
  await scene.until(() => statusOf(scene).waitingFor === "robots to charge");
  scene.kill(scene.robot(0));
  await scene.wait(30_000);
  expect(statusOf(scene)).toMatchObject({ status: "running", waitingFor: "robot 0 to come back" });
  scene.startRobot(0);
  expect(await scene.ending()).toMatchObject({ status: "complete" });
});

describe.each(timings)("in %s timing", (timing) => {
  const field = (options = {}, robotTimeoutMs = 2000) =>
    new Scene("0....... ........ .......1", {
      planner: rolling,
      choices: { timing, battery: { capacity: 60, recharge: 30, stepSeconds: 0.2, ...options } },
      timing: { robotTimeoutMs },
    });
  const activities = (scene: Scene) => statusOf(scene).batteries.map(({ activity }) => activity);
  const pause = async (scene: Scene) => {
    await scene.until(() => scene.moves.length > 5);
    void scene.coordinator.command("pause");
    await scene.wait(1000);
  };

  test("paused copters hover while they can, and then go to their docks", async () => {
    const scene = field();
    await pause(scene);
    const moves = scene.moves.length;
    expect(statusOf(scene).waitingFor).toMatch(/the copters fly to their docks in 0 to 10 s/);
    await scene.wait(7000);
    expect(scene.moves.length).toBe(moves);
    await scene.wait(60_000);
    expect(statusOf(scene)).toMatchObject({ status: "paused", waitingFor: '"covey resume"' });
    expect(activities(scene)).toEqual(["docked", "docked"]);
    void scene.coordinator.command("resume");
    expect(await scene.ending()).toMatchObject({ status: "complete" });
  });

  test("paused copters that have no dock for each land before they are flat", async () => {
    const scene = field({ docks: [[0, 0]], recharge: 2 });
    await scene.until(() => scene.moves.length > 14);
    await pause(scene);
    expect(await scene.ending()).toMatchObject({ status: "partial", reason: expect.stringContaining("must land") });
  });

  test("a paused copter leaves a new keep-out for its dock", async () => {
    const scene = field();
    await pause(scene);
    const { x, y } = scene.state.robots[0].pose;
    void scene.coordinator.operate({ type: "keep-out", cells: [[x, y, 1]] });
    await scene.wait(60_000);
    expect(scene.state.ending).toBeUndefined();
    expect(activities(scene)).toEqual(["docked", "docked"]);
    void scene.coordinator.command("resume");
    expect(await scene.ending()).toMatchObject({ status: "complete" });
  });

  test("a copter does not run flat behind a robot that is silent for less than its timeout", async () => {
    const scene = field({}, 60_000);
    await scene.until(() => scene.moves.length > 5);
    scene.kill(scene.robot(1));
    await scene.until(() => scene.state.robots[1].loss);
    expect(scene.state.robots[1].loss.reason).toBe("it held up copters that could hover no longer");
    expect(scene.log.events("clock-advanced")[0].idleSteps).toBeGreaterThan(15);
    await scene.ending();
  });
});

test("a copter that joins does not pay for the time that the others were held up", async () => {
  const choices = { battery: { capacity: 200, recharge: 30, stepSeconds: 0.1 } };
  const scene = new Scene("0....... .......1", {
    planner: rolling,
    choices,
    late: [1],
    timing: { joinTimeoutMs: 100 },
  });
  scene.body(0).moveMs = 8000;
  await scene.until(() => scene.moves.length > 0);
  scene.startRobot(1);
  await scene.until(() => scene.state.robots[1].presence === "present");
  const held = scene.log.events("clock-advanced").filter(({ idleSteps }) => idleSteps > 10);
  expect(held).toMatchObject([{ latecomers: [1] }]);
  const events = scene.log.batches.flatMap((batch) => batch.events);
  const [before, after] = [0, 1].map((more) => foldEvents(undefined, events.slice(0, events.indexOf(held[0]) + more)));
  const paid = before.robots.map(({ id, meter }) => meter.step - after.robots[id].meter.step);
  expect(paid).toEqual([held[0].idleSteps, 0]);

  const violationsWith = async (latecomers: number[]) => {
    const batches = scene.log.batches.map((batch) =>
      batch.events.map((event) => (event === held[0] ? { ...event, latecomers } : event)),
    );
    return (await verifyLog(batches)).violations.map(({ message }) => message);
  };
  expect(await violationsWith([1])).toEqual([]);
  expect(await violationsWith([0, 1])).toEqual(["robot 0 is let off the time of a hold-up, but has not just joined"]);
});

test("the time of a hold-up is counted once, also if inputs come in the middle of it", async () => {
  const choices = { timing: "continuous", battery: { capacity: 900, recharge: 30, stepSeconds: 0.1 } } as const;
  const scene = new Scene("0.#1", { planner: rolling, choices, late: [1], timing: { joinTimeoutMs: 100 } });
  scene.body(0).moveMs = 20_000;
  await scene.until(() => scene.moves.length > 0);
  const beganMs = scene.clock.nowMs;
  await scene.wait(5000);
  scene.startRobot(1);
  await scene.ending();
  const steps = scene.log.events("clock-advanced").map(({ idleSteps = 0 }) => idleSteps);
  expect(steps.filter(Boolean)).toHaveLength(2);
  expect(100 * steps.reduce((sum, count) => sum + count)).toBeLessThan(scene.clock.nowMs - beganMs + 250);
});

test("a loss during a long charge is logged at once, and the charge takes no less time for it", async () => {
  const choices = { model: "turtlebot", battery: { capacity: 10, recharge: 30, stepSeconds: 1 } } as const;
  const scene = new Scene("...0... ####### ...1...", { planner: rolling, choices });
  await scene.until(() => statusOf(scene).waitingFor === "robots to charge");
  const untilMs = scene.clock.nowMs + 1000 * scene.log.events("horizon-planned").at(-1).length;
  const moves = scene.moves.length;
  scene.kill(scene.robot(1));
  await scene.wait(3000);
  expect(statusOf(scene).lost).toHaveLength(1);
  await scene.until(() => scene.moves.length > moves);
  expect(scene.clock.nowMs).toBeGreaterThan(untilMs - 1000);
  scene.startRobot(1);
  await scene.ending();
});
