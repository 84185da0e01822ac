import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { FleetNotes } from "../../cli/robot/fleet-notes.ts";
import { call } from "./call.ts";
import { freePort, run, startServerCommand, until } from "./processes.ts";
import { scratchFolder, test, testServer } from "./scope.ts";
import { eventsOf, hall, siteOf, twoRooms } from "./site.ts";

test("robots and coordinator may start before the server, and say what they wait for", async () => {
  const port = String(await freePort());
  const site = siteOf(hall, `nats://127.0.0.1:${port}`);
  const [early, coordinator] = [site.robot("0-1"), site.coordinator()];
  await early.says(/robots 0-1: waiting for a NATS server at nats:\/\/127.0.0.1:\d+/);
  await coordinator.says(/waiting for a NATS server/);
  await startServerCommand(scratchFolder(), ["--port", port]);
  await coordinator.says(/waiting for robot 2 to join/);
  for (const robots of [site.robot("2"), early]) {
    expect(await robots.finished).toMatchObject({ status: 0, text: expect.stringContaining("site is complete") });
  }
  const result = await coordinator.finished;
  expect(result.status).toBe(0);
  expect(result.json()).toMatchObject({ status: "complete", robots: 3, covered: site.cells });
  const figures = ["horizons", "steps", "moves", "participants", "planningSeconds", "missionSeconds", "wallSeconds"];
  for (const key of figures) expect(result.json()[key], key).toBeGreaterThan(0);
  await site.soundLog();
  expect((await site.process("verify", "--map", site.mapFile)).status).toBe(0);
  expect((await site.process("replay")).status).toBe(0);
});

test("robots may start before the coordinator, and keep out of an area that only it knows", async () => {
  const site = siteOf(twoRooms, (await testServer()).url);
  const robots = site.robot("0,1", "--model", "turtlebot");
  await robots.says(/robots 0-1: waiting for the coordinator of mission site/);
  const area = join(site.folder, "stairs.txt");
  writeFileSync(area, "units cells\nstairs\n1, 0\n3, 2\n");
  const coordinator = site.coordinator("--keep-out", area, "--model", "turtlebot");
  expect((await coordinator.finished).json()).toMatchObject({ status: "complete", covered: site.cells - 4 });
  expect((await robots.finished).status).toBe(0);
  const visited = eventsOf(await site.soundLog(), "view-reported").flatMap(({ covered }) => covered);
  expect(visited.filter(([x, y]) => x >= 1 && x < 3 && y < 2)).toEqual([]);
});

test("a paused mission stands still, also across a restart, and resumes where it was", async () => {
  const site = siteOf(hall, (await testServer()).url);
  const first = site.coordinator();
  const fleet = await site.fleet();
  await fleet.advance(20);
  expect(await site.command("pause")).toMatchObject({ status: 0, text: expect.stringContaining("site is paused") });
  const snapshots = () => fleet.robots.map(({ actor }) => actor.getSnapshot());
  await until(() => snapshots().every((robot) => robot.matches("idle") || robot.context.task.stopping));
  fleet.allow(Number.POSITIVE_INFINITY);
  await first.says(/waiting for "covey resume"/);
  // Each robot ends the move that it had begun.
  const moves = fleet.moves();
  expect(moves).toBeLessThanOrEqual(23);
  expect(await first.kill("SIGINT")).toMatchObject({ status: 1, text: expect.stringContaining("is not over") });
  expect((await site.command("status")).text).toMatch(/is paused[\s\S]*coordinator +none is running/);
  expect(await site.command("resume")).toMatchObject({ status: 1, text: expect.stringContaining("no coordinator") });
  const second = site.coordinator();
  await second.says(/waiting for "covey resume"/);
  expect((await site.command("status", "--json")).json()).toMatchObject({ status: "paused", mission: "site" });
  expect(fleet.moves()).toBe(moves);
  expect((await site.command("resume")).status).toBe(0);
  expect(await fleet.finish()).toEqual(["complete", "complete", "complete"]);
  expect((await second.finished).json().covered).toBe(site.cells);
  await site.soundLog();
});

test("abort stops robots in the middle of a move, and the mission stays over", async () => {
  const site = siteOf(twoRooms, (await testServer()).url);
  const [coordinator, robots] = [site.coordinator(), site.robot("0-1", "--step-ms", "3600000")];
  await site.statusWhen(({ horizons }) => horizons === 1);
  expect((await site.command("status")).text).toContain("waiting for robots 0-1 to finish horizon 1");
  const abort = await site.command("abort", "--json");
  expect([abort.status, abort.json().status]).toEqual([0, "aborted"]);
  expect(await robots.finished).toMatchObject({ status: 1, text: expect.stringContaining("site is aborted") });
  const result = await coordinator.finished;
  expect([result.status, result.json().left.length]).toEqual([1, 4]);
  const log = await site.soundLog("aborted");
  const [pause, again] = await Promise.all([site.command("pause"), site.coordinator().finished]);
  expect(pause).toMatchObject({ status: 1, text: expect.stringContaining("cannot pause a mission that is over") });
  expect(again).toMatchObject({ status: 1, text: expect.stringContaining("is over already") });
  expect(await site.log()).toEqual(log);
});

test("mistakes get a clear message and exit status 2", async () => {
  const store = scratchFolder();
  const { url } = await startServerCommand(store);
  const site = siteOf(twoRooms, url);
  site.coordinate();
  await site.statusWhen(Boolean);
  await until(() => site.log().catch(() => undefined));
  const other = ["--nats", url, "--mission", "other"];
  const mistakes = [
    [["server", "--port", "0", "--store", store], "uses this store"],
    [["status", ...other], "holds no mission other"],
    [["coordinator", ...other], "is new, so it needs --size"],
    [["coordinator", ...other, "--size", "2x2", "--robots", "1", "--replicas", "3"], "cannot keep 3 replicas"],
    [["coordinator", ...site.where, "--robots", "5"], "began with robots 2, not 5"],
    [["robot", ...site.where, "--id", "3-1", "--driver", "sim"], "must be an id or a range"],
  ] as const;
  for (const [args, message] of mistakes) {
    expect(await (["server", "coordinator"].includes(args[0]) ? run([...args]) : call(args))).toMatchObject({
      status: 2,
      text: expect.stringContaining(message),
    });
  }
});

test("robots with the same news share a line, and each robot's news stays in order", () => {
  const lines: string[] = [];
  const notes = new FleetNotes((line) => lines.push(line));
  for (const robot of [0, 1, 2, 5]) notes.say(robot, "situation", "waiting");
  notes.say(1, "refusal", "refused");
  notes.say(1, "situation", "waiting");
  notes.say(1, "refusal", "refused");
  notes.say(2, "situation", "moving");
  notes.say(2, "situation", "waiting");
  notes.flush();
  expect(lines).toEqual(["robots 0-2, 5: waiting", "robot 1: refused", "robot 2: moving", "robot 2: waiting"]);
});

test("a coordinator over a field gives the share of it that the cells cover", async () => {
  const site = siteOf("0...\n....", (await testServer()).url);
  const field = join(site.folder, "field.wkt");
  writeFileSync(field, "POLYGON ((0 0, 4 0, 3 2, 0 2, 0 0))");
  (await site.fleet()).allow(Number.POSITIVE_INFINITY);
  const { json } = await site.process("coordinator", field, "--cell", "1", "--robots", "1", "--json");
  expect(json()).toMatchObject({ status: "complete", covered: 6, fieldSquareMetres: 7, fieldShare: 0.8571 });
});
