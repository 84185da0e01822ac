import { expect, test } from "vitest";
import { complete, convoy, Scene, scripted } from "./scene.ts";

test("a silent robot is lost: where it may stand is blocked, and the mission ends as partial", async () => {
  const scene = new Scene("0..1..", { planner: scripted({ 1: "E" }) });
  await scene.until(() => scene.moves.length === 1);
  scene.kill(scene.robot(1));
  expect(await scene.ending()).toEqual({
    status: "partial",
    reason: "robot 1 is lost (silent for 2 s)",
    left: [[4, 0]],
  });
  expect(scene.log.events("robot-lost").map(({ cells }) => cells.join(" "))).toEqual(["3,0 4,0"]);
  expect(scene.movesOf(0)).toBe("EE");
});

test("the goals of a lost robot go to the others", async () => {
  const scene = new Scene("0... ...1", { planner: scripted({ 0: "E".padEnd(60, "WE") }) });
  await scene.until(() => scene.moves.length === 1);
  scene.kill(scene.robot(1));
  expect(await scene.ending()).toEqual(complete);
  expect([scene.state.view.counts.covered, scene.state.robots[1].presence, scene.movesOf(1)]).toEqual([8, "lost", ""]);
});

test("a robot that was cut off comes back", async () => {
  const scene = new Scene("0.....");
  await scene.until(() => scene.moves.length === 2);
  scene.network.partition("robot 0", 4000);
  expect(await scene.ending()).toEqual(complete);
  expect(scene.log.events("robot-joined").map(({ session, pose }) => `${session} ${pose.x}`)).toEqual(["s0 0", "s0 2"]);
  expect(scene.movesOf(0)).toBe("EEEEE");
});

test("a restarted process repeats no move, though the orders for the old one keep coming", async () => {
  const scene = convoy();
  await scene.until(() => scene.body(1).pose.x === 2);
  scene.kill(scene.robot(1));
  const restarted = scene.startRobot(1);
  expect(await scene.ending()).toEqual(complete);
  expect(scene.moves.filter(({ robot, horizon }) => robot === 1 && horizon === 1).length).toBeLessThan(3);
  expect(scene.state.robots[1].session).toBe(restarted.session);
});

test("a robot interrupted between two cells blocks both, without waiting for the timeout", async () => {
  const scene = convoy();
  await scene.until(() => scene.movesOf(1) === "EE");
  scene.body(1).halts = "unseen";
  scene.robot(1)?.shutDown();
  await scene.wait(1000);
  expect(scene.body(1)).toMatchObject({ pose: { x: 2 }, target: { x: 3 } });
  const { cells, reason } = scene.state.robots[1].loss ?? {};
  expect([cells?.join(" "), reason]).toEqual(["2,0 3,0 4,0", "its process shut down"]);
  scene.startRobot(1);
  expect(await scene.ending()).toEqual(complete);
});

test("the goodbye of one process is not held against the next", async () => {
  const scene = new Scene("0........1");
  await scene.until(() => scene.state.horizon === 1);
  scene.body(0).moveMs = 5;
  scene.body(1).mishap = "stuck";
  scene.network.intercept = (text) => {
    // Its goodbye comes right behind its last view, and no roll is called in between.
    if (text.includes('"stuck"')) scene.clock.after(0, () => scene.robot(1)?.shutDown());
    return text;
  };
  await scene.until(() => scene.state.robots[1].loss);
  scene.body(0).moveMs = 1000;
  scene.startRobot(1);
  expect(await scene.ending()).toEqual(complete);
  expect(scene.log.events("robot-lost").map(({ reason }) => reason)).toEqual(["stuck: its wheels slip"]);
});

test("a robot joins late, and the cell where it passed for a wall is covered", async () => {
  const scene = new Scene(".1.0..........", { late: [1], timing: { joinTimeoutMs: 500 } });
  await scene.until(() => scene.state.view.rows()[0][1] === "#");
  scene.startRobot(1);
  expect(await scene.ending()).toEqual(complete);
  expect(scene.state.view.counts.covered).toBe(14);
});

test("nobody follows a newcomer through a cell that a lost robot was cleared to enter", async () => {
  const planner = scripted({ 0: "E" }, { 1: "S", 2: "W" });
  const scene = new Scene("0.2 #1#", { planner, late: [1], timing: { joinTimeoutMs: 500 } });
  await scene.until(() => scene.state.horizon === 1);
  // Robot 0 finds its order when it wakes, long after it was given up.
  scene.robot(0)?.host.freeze(8000);
  scene.floor.place(1, { x: 1, y: 0, heading: "E" }, 100);
  scene.startRobot(1);
  await scene.until(() => scene.state.horizon === 2);
  await scene.wait(3000);
  expect([scene.movesOf(1), scene.movesOf(2)]).toEqual(["S", ""]);
  expect(await scene.ending()).toEqual(complete);
});
