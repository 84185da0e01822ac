import { expect, test } from "vitest";
import { beatsUntilOrphaned } from "../../machines/robot.ts";
import { heartbeatMs } from "../faults/site.ts";
import { complete, convoy, Scene, scripted } from "./scene.ts";

test("a robot enters a cell only after the one before it has reported leaving", async () => {
  const scene = convoy();
  scene.drops = ({ robot, type }) => robot === 1 && (type === "progress" || type === "view");
  await scene.wait(1500);
  expect([scene.movesOf(0), scene.movesOf(1)]).toEqual(["", "EEE"]);
  scene.drops = () => false;
  expect(await scene.ending()).toEqual(complete);
});

test("a robot whose moves outlast the timeout makes its follower wait, and is not lost", async () => {
  const scene = convoy();
  await scene.until(() => scene.state.horizon === 1);
  scene.body(1).moveMs = 6000;
  await scene.wait(2900);
  expect([scene.movesOf(0), scene.movesOf(1)]).toEqual(["", "E"]);
  expect(await scene.ending()).toEqual(complete);
  expect(scene.log.events("robot-lost")).toEqual([]);
});

test("a robot that loses the coordinator holds at a cell, and goes on when there is one again", async () => {
  const scene = new Scene("0.. #1#", { planner: scripted({ 0: "EW".repeat(40) }) });
  await scene.until(() => scene.moves.length === 1);
  scene.kill(scene.coordinator);
  await scene.wait((beatsUntilOrphaned + 1) * heartbeatMs);
  const held = scene.movesOf(0);
  await scene.wait(30_000);
  expect(scene.movesOf(0)).toBe(held);
  expect(held.length).toBeLessThan(40);
  expect(scene.body(0).target).toBeUndefined();
  scene.startCoordinator();
  expect(await scene.ending()).toEqual(complete);
  expect(scene.movesOf(0).slice(0, 80)).toBe("EW".repeat(40));
});

test("no path is sent before the log has it, and a silent log loses no robot", async () => {
  const scene = new Scene("0..1");
  await scene.until(() => scene.coordinator?.actor.getSnapshot().context.pending?.mission.horizon === 1);
  scene.log.downUntilMs = 20_000;
  await scene.wait(19_000);
  expect(scene.messages.filter(({ type }) => type === "follow")).toEqual([]);
  expect(await scene.ending()).toEqual(complete);
  expect(scene.log.events("robot-lost")).toEqual([]);
});

test.each(["stored", "not stored"] as const)("a coordinator that dies with its write %s is continued", async (fate) => {
  const scene = new Scene("0....");
  await scene.until(() => scene.state.horizon === 2);
  scene.log.killsNextWriter = fate;
  await scene.wait(1000);
  expect([scene.state.horizon, scene.movesOf(0)]).toEqual([fate === "stored" ? 3 : 2, "EE"]);
  scene.startCoordinator();
  expect(await scene.ending()).toEqual(complete);
  expect(scene.movesOf(0)).toBe("EEEE");
});

test("a frozen coordinator that wakes after a takeover is fenced off", async () => {
  const scene = new Scene("0...........");
  await scene.until(() => scene.moves.length === 2);
  const [frozen] = scene.coordinators;
  frozen.host.freeze(600);
  scene.startCoordinator();
  expect(await scene.ending()).toEqual(complete);
  expect((await frozen.finished).fenced).toBe(true);
  expect(scene.movesOf(0)).toBe("E".repeat(11));
});
