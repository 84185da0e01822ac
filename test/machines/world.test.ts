import { expect, test } from "vitest";
import { unseenCells } from "../faults/checks.ts";
import { mapOf } from "../harness/pictures.ts";
import { complete, convoy, Scene, scripted } from "./scene.ts";

function faultsOf(scene: Scene) {
  return scene.log.events("view-reported").flatMap(({ fault }) => (fault ? `${fault.kind} ${fault.cell ?? ""}` : []));
}

test("a cell thought free is blocked for good: it is planned around, tried again, and named as left", async () => {
  const scene = new Scene("0.. ...", { planner: scripted({ 0: "E" }) });
  await scene.until(() => scene.state.horizon === 1);
  scene.floor.occupy(1);
  expect(await scene.ending()).toEqual({ status: "partial", reason: "(1, 0) is blocked", left: [[1, 0]] });
  expect(scene.state.view.rows()).toEqual([".g.", "..."]);
  // At once, and 0.5, 1.5 and 3.5 seconds into the standstill, when the timeout is reached.
  expect(faultsOf(scene)).toEqual(Array(4).fill("blocked 1,0"));
});

test("a person who stands in the only corridor for twenty seconds is waited for", async () => {
  const scene = new Scene("0...", { timing: { retryBlockedMs: 2000, blockedTimeoutMs: 60_000 } });
  await scene.until(() => scene.state.horizon === 1);
  scene.floor.occupy(1, 20_000);
  expect(await scene.ending()).toEqual(complete);
  expect(scene.state.view.counts.covered).toBe(4);
});

test("an obstacle that was a passing person is covered once it is seen free", async () => {
  const scene = new Scene("0. ..");
  scene.floor.occupy(1);
  await scene.until(() => scene.state.horizon === 1);
  expect(scene.state.view.rows()).toEqual([".#", "g?"]);
  scene.floor.taken.clear();
  expect(await scene.ending()).toEqual(complete);
  expect(scene.state.view.rows()).toEqual(["..", ".."]);
});

test("a known limit: a person in a cell that is never sensed again passes for a wall", async () => {
  const scene = new Scene(".0.");
  scene.floor.occupy(0);
  await scene.until(() => scene.state.horizon === 1);
  scene.floor.taken.clear();
  expect(await scene.ending()).toEqual(complete);
  expect(unseenCells(scene)).toEqual([0]);
});

test("a robot that ends up off its path releases nobody, and is planned for from where it is", async () => {
  const scene = convoy();
  await scene.until(() => scene.state.horizon === 1);
  scene.body(1).mishap = "stray";
  await scene.until(() => scene.state.horizon === 2);
  expect([faultsOf(scene), scene.movesOf(0)]).toEqual([["off-path "], ""]);
  expect(scene.state.robots[1].pose).toEqual(scene.body(1).pose);
  expect(await scene.ending()).toEqual(complete);
});

test("a robot that strays onto a lost robot's path does not take that cell off the loss", async () => {
  const scene = new Scene("0.# #.1", { planner: scripted({ 0: "E", 1: "W" }) });
  scene.drops = ({ horizon }) => horizon > 0;
  await scene.until(() => scene.state.horizon === 1);
  // Robot 0 was cleared to enter (1, 0), and may still do so when robot 1 has left it.
  scene.floor.place(1, { x: 1, y: 0, heading: "E" }, 100);
  scene.floor.visited.add(1);
  const view = {
    pose: scene.body(1).pose,
    covered: [[1, 0]],
    free: [[1, 1]],
    obstacles: [
      [0, 0],
      [2, 0],
    ],
  };
  scene.report({ type: "view", robot: 1, session: "s1", horizon: 1, done: 1, ...view });
  scene.drops = ({ robot, type }) => robot === 0 || type === "follow";
  await scene.until(() => scene.state.robots[0].loss);
  expect(scene.state.robots[0].loss?.cells.join(" ")).toBe("0,0 1,0");
});

test("a robot that reports from a cell that it has not sensed is taken out until it has looked around", async () => {
  const scene = new Scene("0.....");
  scene.drops = ({ type }) => type === "follow";
  await scene.until(() => scene.state.horizon === 1);
  scene.body(0).pose = { x: 4, y: 0, heading: "E" };
  const nothing = { covered: [], free: [], obstacles: [] };
  scene.report({ type: "view", robot: 0, session: "s0", horizon: 1, done: 0, pose: scene.body(0).pose, ...nothing });
  await scene.wait(100);
  scene.drops = () => false;
  expect(await scene.ending()).toEqual(complete);
  expect(scene.log.events("robot-lost")).toMatchObject([
    { cells: [[4, 0]], reason: "off-path: it is at (4, 0), not (0, 0)" },
  ]);
  expect(scene.state.view.counts.covered).toBe(6);
});

test("a mission is not complete while only a lost robot could look again at a cell that the prior has free", async () => {
  const scene = new Scene("0..", { choices: { prior: mapOf("..."), recheck: "hidden", recheckAfterSeconds: 1 } });
  scene.floor.occupy(1, 1500);
  await scene.until(() => scene.state.robots[0].presence === "present");
  scene.kill(scene.robot(0));
  expect(await scene.ending()).toMatchObject({ status: "partial", reason: expect.stringContaining("robot 0 is lost") });
});
