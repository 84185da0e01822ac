import { expect, test } from "vitest";
import { liveStatusOf } from "../../actors/mission-status.ts";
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
