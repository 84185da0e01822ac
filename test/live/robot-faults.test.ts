import { expect } from "vitest";
import { test, testServer } from "./scope.ts";
import { connect, eventsOf, hall, mission, siteOf, subjects, twoRooms } from "./site.ts";

/** A robot that begins its first move and never ends it. */
const stuck = ["--step-ms", "3600000"];

test("a killed robot leaves the mission partial, with the cells left and the reason", async () => {
  const site = siteOf(twoRooms, (await testServer()).url);
  const coordinator = site.coordinator("--robot-timeout", "3", "--return-timeout", "0.1");
  const doomed = site.robot("1", ...stuck);
  const fleet = await site.fleet([0]);
  await fleet.advance(0);
  await doomed.kill();
  expect(await fleet.finish()).toEqual(["partial"]);
  const result = await coordinator.finished;
  expect(result.status).toBe(1);
  expect(result.json()).toMatchObject({
    status: "partial",
    covered: 13,
    reason: "robot 1 is lost (silent for 3 s)",
    lost: [{ robot: 1, reason: "silent for 3 s" }],
  });
  expect(result.json().left.toSorted().join(" ")).toBe("5,1 6,0");
  const [loss] = eventsOf(await site.soundLog("partial"), "robot-lost");
  // It may have made the move that it was cleared for.
  expect(loss.cells).toHaveLength(2);
  expect(loss.cells).toContainEqual([5, 0]);
});

test("a second process for a robot is refused while the first lives, and completes the mission after it", async () => {
  const site = siteOf(twoRooms, (await testServer()).url);
  const coordinator = site.coordinate({ timing: { robotTimeoutMs: 3000, returnTimeoutMs: 600_000 } });
  const first = site.robot("1", ...stuck);
  const fleet = await site.fleet([0]);
  await fleet.advance(0);
  const second = site.robot("1");
  await second.says(/robot 1: refused by the coordinator: another process holds this id/);
  expect(eventsOf(await site.log(), "robot-joined")).toHaveLength(2);
  await first.kill();
  expect(await fleet.finish()).toEqual(["complete"]);
  expect((await second.finished).status).toBe(0);
  const result = await coordinator.finished;
  expect(result).toMatchObject({ status: "complete", covered: site.cells, lost: [] });
  expect(result.refused["duplicate-id"]).toBeGreaterThan(0);
  const joins = eventsOf(await site.soundLog(), "robot-joined").filter(({ robot }) => robot === 1);
  expect(new Set(joins.map(({ session }) => session)).size).toBe(2);
});

test("a robot stopped with Ctrl-C is lost at once, and restarted it takes up its room", async () => {
  const site = siteOf(twoRooms, (await testServer()).url);
  const coordinator = site.coordinator("--robot-timeout", "600");
  const first = site.robot("1", ...stuck);
  const fleet = await site.fleet([0]);
  await fleet.advance(0);
  expect(await first.kill("SIGINT")).toMatchObject({ status: 1, text: expect.stringContaining("robot 1: shut down") });
  const ending = fleet.finish();
  await coordinator.says(/robot 1 is lost: its process shut down[\s\S]*waiting for robot 1 to come back/);
  expect((await site.robot("1").finished).status).toBe(0);
  expect(await ending).toEqual(["complete"]);
  expect((await coordinator.finished).json().covered).toBe(site.cells);
  await site.soundLog();
});

test("a robot joins late", async () => {
  const site = siteOf(twoRooms, (await testServer()).url);
  const coordinator = site.coordinator("--join-timeout", "0.2");
  const fleet = await site.fleet([0]);
  await fleet.advance(3);
  expect((await site.statusWhen(Boolean)).absent).toEqual([1]);
  const latecomer = site.robot("1");
  await site.statusWhen(({ absent }) => absent.length === 0);
  expect(await fleet.finish()).toEqual(["complete"]);
  expect((await latecomer.finished).status).toBe(0);
  expect((await coordinator.finished).json().covered).toBe(site.cells);
  const joins = eventsOf(await site.soundLog(), "robot-joined");
  expect(joins.map(({ robot, horizon }) => [robot, horizon > 1])).toEqual([
    [0, false],
    [1, true],
  ]);
});

test("a robot that does not fit the mission is told why, and exits", async () => {
  const site = siteOf(twoRooms, (await testServer()).url);
  site.coordinate();
  const misfit = await site.robot("0", "--model", "turtlebot").finished;
  expect(misfit).toMatchObject({ status: 2, text: expect.stringContaining("for the quadcopter model, not turtlebot") });
});

test("bad messages are refused and counted, and change nothing", async () => {
  const { url } = await testServer();
  const site = siteOf(hall, url);
  const coordinator = site.coordinate();
  const fleet = await site.fleet();
  await fleet.advance(10);
  const link = await connect({ url });
  const [{ session }] = eventsOf(await site.log(), "robot-joined");
  const report = (fields: object) => JSON.stringify({ mission, robot: 0, session, horizon: 0, ...fields });
  const view = { type: "view", done: 0, pose: { x: 0, y: 0, heading: "E" }, covered: [], obstacles: [] };
  const messages = [
    [0, "{not json"],
    [0, report({ type: "dance" })],
    [0, report({ type: "bye", mission: "another" })],
    [0, report({ type: "bye", padding: "x".repeat(1_000_000) })],
    [0, report({ type: "progress", done: 1 })],
    [7, report({ type: "hello", model: "quadcopter", robot: 7 })],
    [1, report({ type: "bye" })],
    [0, report({ type: "bye", session: "impostor" })],
    [0, report({ ...view, free: [[-1, 0]] })],
  ] as const;
  for (const [robot, text] of messages) link.publish(subjects.report(robot), text);
  expect(await link.request(subjects.control, '{"type":"explode"}', 60_000)).toEqual({ text: '{"error":"malformed"}' });
  expect(await fleet.finish()).toEqual(["complete", "complete", "complete"]);
  const { stale, ...refused } = (await coordinator.finished).refused;
  expect(refused).toEqual({ malformed: 4, oversized: 1, "unknown-robot": 2, "duplicate-id": 1, "out-of-range": 1 });
  // A robot's own answer to a repeated order may come late too.
  expect(stale).toBeGreaterThanOrEqual(1);
  site.expectUndisturbed(await site.soundLog());
});
