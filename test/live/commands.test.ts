import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import * as covey from "../../actors/index.ts";
import { onDemand } from "../../src/index.ts";
import { mapOf } from "../harness/pictures.ts";
import { call } from "./call.ts";
import { until } from "./processes.ts";
import { scratchFolder, test, testServer } from "./scope.ts";
import { connect, eventsOf, hall, mission, siteOf, subjects, twoRooms } from "./site.ts";

function saying(status: number, text: string) {
  return { status, text: expect.stringContaining(text) };
}

test("a robot is admitted beyond the fleet, the first command continues that mission, and one is retired", async () => {
  const site = siteOf(hall, (await testServer()).url);
  const begin = () => site.coordinator("--robots", "2", "--recheck", "none", "--return-timeout", "600");
  const first = begin();
  const fleet = await site.fleet();
  await fleet.advance(4);
  expect(await site.command("retire", "2")).toMatchObject(saying(1, "there is no robot 2"));
  expect(await site.command("admit", "2")).toMatchObject(saying(0, "robot 2: admitted\nMission site is running"));
  await first.says(/robot 2: admitted/);
  await first.kill();
  const second = begin();
  await second.says(/continuing mission site/);
  await site.statusWhen(({ absent }) => absent.length === 0);
  expect(await site.command("gone", "0")).toMatchObject(saying(1, "robot 0 is at work"));
  expect((await site.command("pause")).status).toBe(0);
  expect(await site.command("retire", "0")).toMatchObject(saying(0, "robot 0: retired"));
  fleet.allow(Number.POSITIVE_INFINITY);
  await site.statusWhen(({ lost }) => lost.length > 0);
  // Onto a wall, where it is in nobody's way.
  fleet.world.place(0, { x: 4, y: 0, heading: "E" });
  expect((await site.command("gone", "0", "--json")).json()).toMatchObject({ robots: 3, dismissed: [0] });
  await site.command("resume");
  expect((await second.finished).json()).toMatchObject({ status: "complete", covered: site.cells });
  const log = await site.soundLog();
  const changes = log.flat().flatMap(({ type }) => (/admitted|retired|lost|gone/.test(type) ? type : []));
  expect(changes).toEqual(["robot-admitted", "robot-retired", "robot-lost", "robot-gone"]);
  expect(await site.command("admit", "0")).toMatchObject(saying(1, "a mission that is over"));
});

test("a released robot's new process need not wait for the timeout", async () => {
  const site = siteOf(twoRooms, (await testServer()).url);
  const coordinator = site.coordinate({ timing: { robotTimeoutMs: 3_600_000 } });
  const [fleet, old] = [await site.fleet([0]), await site.fleet([1])];
  await old.advance(0);
  old.robots[0].actor.stop();
  const fresh = await site.fleet([1]);
  await site.statusWhen(({ refused }) => refused["duplicate-id"]);
  expect(await site.command("release", "1")).toMatchObject(saying(0, "robot 1: released"));
  expect(await Promise.all([fleet.finish(), fresh.finish()])).toEqual([["complete"], ["complete"]]);
  expect((await coordinator.finished).covered).toBe(site.cells);
  expect(eventsOf(await site.soundLog(), "robot-lost")).toMatchObject([{ reason: "an operator released it" }]);
});

test("a keep-out is added and partly lifted, and an area is covered again", async () => {
  const site = siteOf(hall, (await testServer()).url);
  const coordinator = site.coordinate();
  const fleet = await site.fleet();
  await fleet.advance(12);
  const area = join(site.folder, "corner.txt");
  writeFileSync(area, "units cells\ncorner\n8, 0\n10, 2\n");
  const added = await site.command("keep-out", area, "--cells", "9,5:8,5");
  expect(added).toMatchObject(saying(0, "an area of 6 cells: put off limits"));
  expect((await site.command("lift", "--cells", "8,0:9,1")).status).toBe(0);
  expect(await site.command("lift", "--cells", "0,0")).toMatchObject(saying(1, "no cell of this area is off limits"));
  expect(await site.command("reopen", "--cells", "9,0")).toMatchObject(saying(1, "no cell of this area is covered"));
  expect(await site.command("reopen", "--cells", "10,0")).toMatchObject(saying(2, "leaves the grid"));
  expect((await site.command("reopen", "--cells", "0,0")).status).toBe(0);
  await fleet.finish();
  expect((await coordinator.finished).covered).toBe(site.cells - 2);
  const events = (await site.soundLog()).flat();
  const later = events.slice(events.findIndex(({ type }) => type === "area-reopened"));
  const visited = eventsOf([later], "view-reported").flatMap(({ covered }) => covered.map(String));
  expect(["0,0", "9,0", "8,5", "9,5"].map((cell) => visited.includes(cell))).toEqual([true, true, false, false]);
});

test("a robot is told when its report is not valid, and when it is ahead of the log", async () => {
  const { url } = await testServer();
  const site = siteOf(twoRooms, url);
  site.coordinate();
  await site.statusWhen(Boolean);
  const link = await connect({ url });
  const reasons: string[] = [];
  link.subscribe(subjects.order(0), (text) => reasons.push(JSON.parse(text).reason));
  const envelope = { mission, robot: 0, session: "own" };
  link.publish(subjects.report(0), JSON.stringify({ ...envelope, type: "join", horizon: 0, pose: { x: 0, y: 0 } }));
  link.publish(subjects.report(0), JSON.stringify({ ...envelope, type: "hello", horizon: 9, model: "quadcopter" }));
  await until(() => reasons.length === 2);
  expect(reasons[0]).toContain("its report is not valid (pose.heading");
  expect(reasons[1]).toContain("ahead of the log's 0: the log may have been restored from an older copy");
});

test("a program can coordinate, steer, list and delete a mission with the package's exports alone", async () => {
  const access = await covey.loadNatsAccess((await testServer()).url);
  const [link, map] = [await connect(access), mapOf("0...")];
  const settings = covey.liveSettingsOf({ mission, ground: map, robots: 1 }, onDemand);
  const store = await covey.openNewLog(link, mission);
  const opening = [covey.startMission(settings)];
  const coordinator = covey.startCoordinator({ bus: link, store, opening, planner: onDemand });
  const stopServing = covey.serveOperators(link, mission, coordinator);
  await link.connection.flush();
  await covey.operateMission(access, { mission, type: "keep-out", cells: [[3, 0, 1]] });
  const refused = covey.operateMission(access, { mission, type: "gone", robot: 5 });
  await expect(refused).rejects.toBeInstanceOf(covey.CommandRefused);
  const world = new covey.World(map);
  world.place(0, map.starts[0]);
  covey.startRobot({ bus: link, mission, id: 0, model: "quadcopter", driver: new covey.SimulatedDriver(world, 0) });
  expect(covey.statusOf((await coordinator.finished).mission)).toMatchObject({ status: "complete", covered: 3 });
  stopServing();
  await link.connection.flush();
  expect(await covey.readMissionStatus(access, mission)).toMatchObject({ covered: 3, coordinator: "absent" });
  await covey.deleteMission(access, mission);
  expect(await covey.listMissions(access)).toEqual([]);
});

test("logins can be added while the old ones stay, and only the admin may delete a mission", async () => {
  const keys = scratchFolder();
  const write = (...args: string[]) => call(["access", "--mission", mission, "--out", keys, ...args]);
  await write("--robots", "1");
  const first = await covey.loadNatsAccess("", { creds: join(keys, "coordinator.login") });
  expect(await write("--robots", "2", "--extend", "--admin")).toMatchObject(saying(0, "Added 2 logins"));
  const { url } = await testServer({ configuration: readFileSync(join(keys, "server.conf"), "utf8") });
  await covey.openNewLog(await connect({ ...first, url }), mission);
  const remove = (user: string) =>
    call(["missions", "--nats", url, "--creds", join(keys, `${user}.login`), "--delete", mission]);
  expect(await remove("operator")).toMatchObject(saying(2, "denies these credentials"));
  expect(await remove("admin")).toMatchObject(saying(0, "Deleted mission site"));
});
