import { expect, test } from "vitest";
import { limits } from "../../src/limits.ts";
import type { Plan, Planner } from "../../src/planners/planner.ts";
import { complete, Scene, scripted } from "./scene.ts";

const from = { robot: 0, session: "s0", horizon: 1 };
const arrived = {
  pose: { x: 1, y: 0, heading: "E" },
  covered: [[1, 0]],
  free: [
    [0, 0],
    [2, 0],
  ],
  obstacles: [],
};
const view = { type: "view", ...from, done: 1, ...arrived };

test.each([
  ["text that is not JSON", "malformed", "{"],
  ["a type that does not exist", "malformed", { ...view, type: "dance" }],
  ["another mission's report", "malformed", { ...view, mission: "other" }],
  ["a message past the limit", "oversized", { ...view, padding: "x".repeat(limits.messageBytes) }],
  ["a view of an earlier horizon", "stale", { ...view, horizon: 0 }],
  ["a view of a horizon to come", "stale", { ...view, horizon: 9 }],
  ["a robot that the fleet does not have", "unknown-robot", { ...view, robot: 7 }],
  ["another process's view", "duplicate-id", { ...view, session: "twin" }],
  ["a cell outside the grid", "out-of-range", { ...view, obstacles: [[1, 1]] }],
  ["a negative cell", "out-of-range", { ...view, obstacles: [[1, -1]] }],
  ["more moves than it was given", "out-of-range", { type: "progress", ...from, done: 2 }],
  ["a view that leaves out a neighbour", "inconsistent", { ...view, free: [[0, 0]] }],
])("%s is refused and counted as %s", async (_, reason, message) => {
  const scene = new Scene("0...");
  await scene.until(() => scene.moves.length === 1);
  scene.report(message);
  expect(await scene.ending()).toEqual(complete);
  expect([scene.state.totals.refused, scene.movesOf(0)]).toEqual([{ [reason]: 1 }, "EEE"]);
});

test("a robot cannot speak for another on its own subject", async () => {
  const scene = new Scene("0....1");
  await scene.until(() => scene.moves.length > 0);
  scene.report({ type: "bye", ...from }, 1);
  expect(await scene.ending()).toEqual(complete);
  expect([scene.state.totals.refused, scene.log.events("robot-lost")]).toEqual([{ "unknown-robot": 1 }, []]);
});

test("a second process with one id is told why it is refused, and the first carries on", async () => {
  const scene = new Scene("0.....");
  await scene.until(() => scene.moves.length === 1);
  const twin = scene.startRobot(0);
  expect(await scene.ending()).toEqual(complete);
  expect(twin.refusals[0]).toMatch(/another process holds this id/);
  expect(scene.log.events("robot-joined").map(({ session }) => session)).toEqual(["s0"]);
});

test("a robot of the other model cannot join", async () => {
  const scene = new Scene("0..1", { late: [1] });
  await scene.wait(100);
  scene.report({ type: "hello", robot: 1, session: "other", horizon: 0, model: "turtlebot" });
  await scene.wait(100);
  expect(scene.messages).toContainEqual(expect.objectContaining({ type: "refused", session: "other", final: true }));
  scene.startRobot(1);
  expect(await scene.ending()).toEqual(complete);
  expect(scene.state.totals.refused).toEqual({ "cannot-join": 1 });
});

function answering(plan: () => unknown): Planner {
  return { ...scripted(), keepsPaths: true, plan: plan as () => Plan };
}

const path = { robot: 0, moves: "E", goal: null };

test.each([
  ["throws", answering(() => JSON.parse("")), /JSON/],
  ["makes two robots meet", scripted({ 0: "E", 1: "W" }), /robot 1 meets robot 0 in \(1, 0\)/],
  ["leaves the known cells", scripted({ 1: "EE" }), /\(4, 0\), which is not known to be free/],
  ["returns nothing", answering(() => undefined), /./],
  ["gives a length that is no count", answering(() => ({ length: 1.5, paths: [path] })), /length/],
  ["gives a negative length", answering(() => ({ length: -1, paths: [path] })), /length/],
  ["keeps a move that is none", answering(() => ({ length: 1, paths: [{ ...path, moves: "E?" }] })), /paths.0.moves/],
  ["names no goal", answering(() => ({ length: 1, paths: [{ robot: 0, moves: "E" }] })), /paths.0.goal/],
  ["gives a robot two paths", answering(() => ({ length: 1, paths: [path, path] })), /robot 0 gets two paths/],
  ["plans for a robot that is not there", scripted({ 5: "E" }), /robot 5/],
])("a planner that %s moves no robot", async (_, planner, cause) => {
  const scene = new Scene("0.1..", { planner });
  const { status, reason } = await scene.ending();
  expect([status, scene.moves]).toEqual(["aborted", []]);
  expect(reason).toMatch(/^the planner "scripted" failed: /);
  expect(reason).toMatch(cause);
});

test("a planner that leads a robot to where a lost one may stand moves no robot", async () => {
  const scene = new Scene("0.1.", { planner: scripted({ 1: "E" }, { 0: "EE" }) });
  await scene.until(() => scene.moves.length === 1);
  scene.kill(scene.robot(1));
  expect((await scene.ending()).reason).toMatch(/robot 0 enters \(2, 0\), which is blocked/);
  expect(scene.movesOf(0)).toBe("");
});
