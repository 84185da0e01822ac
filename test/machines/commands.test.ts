import { expect, test } from "vitest";
import { complete, convoy, Scene } from "./scene.ts";

test("a mission paused halfway stays still, also through a restart, and resumes halfway", async () => {
  const scene = new Scene("0......");
  await scene.until(() => scene.moves.length === 3);
  void scene.coordinator?.command("pause");
  await scene.wait(5000);
  scene.kill(scene.coordinator);
  scene.startCoordinator();
  await scene.wait(5000);
  expect([scene.state.status, scene.movesOf(0), scene.state.view.rows()]).toEqual(["paused", "EEE", ["....g??"]]);
  void scene.coordinator?.command("resume");
  expect(await scene.ending()).toEqual(complete);
  expect(scene.movesOf(0)).toBe("EEEEEE");
});

test("a pause stops the robots at their next cell while the log is out of reach", async () => {
  const scene = convoy();
  await scene.until(() => scene.moves.length === 1);
  scene.log.downUntilMs = 10_000;
  void scene.coordinator?.command("pause");
  await scene.wait(5000);
  expect([scene.movesOf(0), scene.movesOf(1)]).toEqual(["", "E"]);
});

test.each(["pause", "abort"] as const)("a plan that is being stored when %s comes is never sent", async (command) => {
  const scene = convoy();
  const pending = () => scene.coordinator?.actor.getSnapshot().context.pending;
  await scene.until(() => pending()?.mission.horizon === 1);
  void scene.coordinator?.command(command);
  await scene.until(() => scene.state.horizon === 1);
  // The command's own write is slow, while the log answers probes.
  scene.log.writeMs = 3000;
  await scene.wait(5000);
  expect(scene.moves).toEqual([]);
});

test("a coordinator that takes over a paused mission sends no path", async () => {
  const scene = convoy();
  scene.drops = ({ type }) => type === "follow" || type === "stop";
  await scene.until(() => scene.state.horizon === 1);
  void scene.coordinator?.command("pause");
  await scene.until(() => scene.state.status === "paused");
  scene.kill(scene.coordinator);
  scene.drops = () => false;
  scene.log.writeMs = 3000;
  scene.startCoordinator();
  await scene.wait(10_000);
  expect(scene.moves).toEqual([]);
});

test("a pause and a resume do not start a mission whose fleet is not there yet", async () => {
  const scene = new Scene("0...1", { late: [1] });
  await scene.wait(1000);
  void scene.coordinator?.command("pause");
  await scene.wait(1000);
  void scene.coordinator?.command("resume");
  await scene.wait(5000);
  expect(scene.moves).toEqual([]);
  scene.startRobot(1);
  expect(await scene.ending()).toEqual(complete);
});

test("a mission stopped with one cell left is not complete, and its robots are told", async () => {
  const scene = new Scene("0..");
  await scene.until(() => scene.state.horizon === 2);
  void scene.coordinator?.command("abort");
  expect(await scene.ending()).toEqual({ status: "aborted", reason: "aborted by the operator", left: [[2, 0]] });
  await scene.wait(1000);
  expect(await scene.robots[0].finished).toEqual({ status: "aborted" });
});
