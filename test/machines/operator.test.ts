import { expect, test } from "vitest";
import { liveStatusOf } from "../../actors/mission-status.ts";
import type { OperatorRequest } from "../../machines/protocol.ts";
import { rolling } from "../../src/planners/rolling/planner.ts";
import type { CoordinatorProcess } from "../faults/site.ts";
import { mapOf } from "../harness/pictures.ts";
import { complete, Scene, scripted } from "./scene.ts";

/** The coordinator's answer to a request: "done", or why not. */
async function answerTo(scene: Scene, request: OperatorRequest) {
  let answer: string | undefined;
  void scene.coordinator?.operate(request).then((refusal) => {
    answer = refusal ?? "done";
  });
  await scene.until(() => answer);
  return answer;
}

function waitOf(scene: Scene) {
  return liveStatusOf((scene.coordinator as CoordinatorProcess).actor.getSnapshot()).waitingFor;
}

test("a coordinator that is fenced off before it stores a command does not confirm it", async () => {
  const scene = new Scene("0.........");
  await scene.until(() => scene.state.horizon === 1);
  const old = scene.coordinator as CoordinatorProcess;
  old.host.freeze(300);
  scene.startCoordinator();
  await scene.wait(100);
  const answer = old.operate({ type: "retire", robot: 0 });
  expect(await scene.ending()).toEqual(complete);
  expect(await answer).toBe("it stopped before the log confirmed the command");
});

test("a command that waits behind an abort is refused", async () => {
  const scene = new Scene("0.........");
  await scene.until(() => scene.state.horizon === 1);
  for (const command of ["pause", "abort"] as const) void scene.coordinator?.command(command);
  expect(await answerTo(scene, { type: "reopen", cells: [[0, 0, 1]] })).toBe("the mission is over");
});

test("a retired robot that blocks the way is waited for, and once it is gone the mission completes", async () => {
  const scene = new Scene("01.....");
  scene.body(1).moveMs = 600;
  await scene.until(() => scene.movesOf(1).length === 1);
  expect(await answerTo(scene, { type: "gone", robot: 1 })).toMatch(/is at work; retire it first/);
  expect(await answerTo(scene, { type: "retire", robot: 1 })).toBe("done");
  expect(await answerTo(scene, { type: "gone", robot: 1 })).toMatch(/is not out of the mission yet/);
  await scene.wait(2000);
  expect(waitOf(scene)).toBe('robot 1 to be taken away, and "covey gone"');
  scene.floor.bodies.delete(1);
  expect(await answerTo(scene, { type: "gone", robot: 1 })).toBe("done");
  expect(await scene.ending()).toEqual(complete);
  expect([scene.movesOf(1), scene.state.view.counts.covered]).toEqual(["E", 7]);
});

test("a mission whose whole fleet is retired before the start waits for a robot to be admitted", async () => {
  const scene = new Scene("0..", { late: [0] });
  await answerTo(scene, { type: "retire", robot: 0 });
  scene.startRobot(0);
  await scene.wait(1000);
  expect(waitOf(scene)).toBe('"covey admit"');
  await answerTo(scene, { type: "admit", robot: 0 });
  expect(await scene.ending()).toEqual(complete);
});

test("a robot that asks again and again to join in a keep-out adds nothing to the log, which would begin every wait anew", async () => {
  const scene = new Scene("0.1...", { late: [1], timing: { joinTimeoutMs: 100 }, choices: { recheck: "all" } });
  await scene.until(() => scene.state.horizon === 1);
  await answerTo(scene, { type: "keep-out", cells: [[2, 0, 1]] });
  await answerTo(scene, { type: "pause" });
  await scene.wait(1000);
  const { length } = scene.log.batches;
  const { refusals } = scene.startRobot(1);
  await scene.wait(4000);
  expect(new Set(refusals)).toEqual(new Set(["(2, 0) is off limits"]));
  expect(scene.log.batches).toHaveLength(length);
});

test("in continuous timing, no robot is sent into the way of one that is leaving a keep-out", async () => {
  const scene = new Scene("0.1 #.# #.#", { planner: rolling, choices: { timing: "continuous" } });
  await scene.until(() => scene.state.horizon === 1);
  const leaving = scene.state.robots.find(({ following }) => following !== "");
  await answerTo(scene, { type: "keep-out", cells: [[leaving?.pose.x as number, 0, 1]] });
  expect(await scene.ending()).toEqual(complete);
});

test("a door that is opened during a pause longer than the blocked timeout is tried again", async () => {
  const scene = new Scene("0...");
  await scene.until(() => scene.state.horizon === 1);
  scene.floor.occupy(1, 8000);
  await scene.wait(1000);
  await answerTo(scene, { type: "pause" });
  await scene.wait(10_000);
  await answerTo(scene, { type: "resume" });
  expect(await scene.ending()).toEqual(complete);
});

test("a lifted cell that only the prior calls a wall is looked at", async () => {
  const scene = new Scene(".0........", { late: [0], choices: { prior: mapOf("#.........") } });
  await answerTo(scene, { type: "keep-out", cells: [[0, 0, 1]] });
  scene.startRobot(0);
  await scene.until(() => scene.moves.length === 2);
  await answerTo(scene, { type: "lift", cells: [[0, 0, 1]] });
  expect(await scene.ending()).toEqual(complete);
  expect(scene.state.view.counts.covered).toBe(10);
});

test("a cell that was never seen is looked at when it is lifted together with the covered cell beside it", async () => {
  const scene = new Scene(".0........", { late: [0] });
  await answerTo(scene, { type: "keep-out", cells: [[0, 0, 1]] });
  scene.startRobot(0);
  await scene.until(() => scene.moves.length === 2);
  for (const type of ["keep-out", "lift"] as const) await answerTo(scene, { type, cells: [[0, 0, 2]] });
  expect(await scene.ending()).toEqual(complete);
  expect(scene.state.view.counts.covered).toBe(10);
});

test("a robot that drove deep into a new keep-out on the prior's word turns and drives out", async () => {
  const choices = { prior: mapOf("......") };
  const scene = new Scene("0.....", { planner: scripted({ 0: "FFFFF" }), model: "turtlebot", choices });
  await scene.until(() => scene.moves.length === 4);
  await answerTo(scene, { type: "keep-out", cells: [[1, 0, 5]] });
  expect(await scene.ending()).toEqual(complete);
  expect(scene.movesOf(0)).toBe("FFFFLLFFFF");
});

test("a goal that is blocked for good does not keep a doorway from its second look", async () => {
  const choices = { recheck: "hidden", recheckAfterSeconds: 1 } as const;
  const scene = new Scene(".0....", { choices });
  scene.floor.occupy(2, 500);
  await scene.until(() => scene.state.horizon === 1);
  scene.floor.occupy(0);
  expect(await scene.ending()).toEqual({ status: "partial", reason: "(0, 0) is blocked", left: [[0, 0]] });
  expect(scene.state.view.counts.covered).toBe(5);
});

test("a robot that is declared gone while it waits to be let in does not join where it stood", async () => {
  const scene = new Scene("0.1.", { late: [0] });
  await scene.until(() => scene.messages.some(({ type }) => type === "join"));
  await scene.wait(50);
  scene.kill(scene.robot(1));
  scene.floor.bodies.delete(1);
  await answerTo(scene, { type: "gone", robot: 1 });
  scene.startRobot(0);
  expect(await scene.ending()).toEqual(complete);
  expect(scene.log.events("robot-joined").map(({ robot }) => robot)).toEqual([0]);
});

test("a command that is refused again and again does not put off the end of a mission with batteries", async () => {
  const battery = { capacity: 40, recharge: 0, stepSeconds: 0.1 };
  const scene = new Scene("01...", { planner: rolling, model: "turtlebot", choices: { battery } });
  await scene.until(() => scene.state.horizon === 1);
  scene.kill(scene.robot(1));
  for (let second = 0; second < 20 && !scene.state.ending; second++) {
    await answerTo(scene, { type: "retire", robot: 7 });
    await scene.wait(1000);
  }
  expect(scene.state.status).toBe("partial");
});

test("a lost robot keeps the cell that a follower never got to, also when another robot is retired just then", async () => {
  const scene = new Scene("01... ###.2", { planner: scripted({ 0: "E", 1: "E", 2: "W" }) });
  scene.drops = ({ robot, horizon }) => robot === 1 && horizon > 0;
  await scene.until(() => scene.state.horizon === 1);
  await answerTo(scene, { type: "retire", robot: 2 });
  await scene.until(() => scene.state.robots[1].loss);
  expect(scene.state.robots[1].loss?.cells.map(([x]) => x)).toEqual([1, 2]);
});

test("a blocked cell that is seen free while it is kept out is open once the keep-out is lifted", async () => {
  const scene = new Scene("0.### .....", { planner: scripted({ 0: "E" }) });
  await scene.until(() => scene.state.horizon === 1);
  scene.floor.occupy(1, 50);
  await scene.until(() => scene.state.obstructions.length > 0);
  await answerTo(scene, { type: "keep-out", cells: [[1, 0, 1]] });
  await scene.until(() => scene.state.robots[0].pose.x === 2);
  await answerTo(scene, { type: "lift", cells: [[1, 0, 1]] });
  expect(await scene.ending()).toEqual(complete);
  expect(scene.log.events("blocks-lifted")).toEqual([]);
});

test("a late join from where a robot stood before it was taken away does not count", async () => {
  const scene = new Scene("0.........1", { late: [1], timing: { joinTimeoutMs: 100 } });
  scene.drops = ({ type, robot }) => type === "join" && robot === 1;
  await scene.until(() => scene.state.horizon === 1);
  await answerTo(scene, { type: "pause" });
  scene.startRobot(1);
  await scene.wait(500);
  scene.kill(scene.robot(1));
  scene.drops = () => false;
  await answerTo(scene, { type: "gone", robot: 1 });
  await answerTo(scene, { type: "admit", robot: 1 });
  scene.report(scene.messages.find(({ type, robot }) => type === "join" && robot === 1));
  await scene.wait(500);
  expect(scene.state.robots[1].presence).toBe("absent");
  scene.startRobot(1);
  await scene.until(() => scene.state.robots[1].presence === "present");
});
