import { expect, onTestFinished, test } from "vitest";
import { NatsLink, readMissionLog, startCoordinator, startRobot } from "../../actors/index.ts";
import { openNewLog } from "../../actors/nats/stream-store.ts";
import { loadMap } from "../../files/load-map.ts";
import { chooseStarts } from "../../files/load-starts.ts";
import { compareMotion } from "../../replay/measured.ts";
import { replayLog } from "../../replay/replay.ts";
import { verifyLog } from "../../replay/verify.ts";
import type { Batch } from "../../src/log/events.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { startMission } from "../../src/mission/decide.ts";
import { type Scenario, settingsOf } from "../../src/mission/simulate.ts";
import type { Model } from "../../src/motion.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { tour } from "../../src/planners/tour/planner.ts";
import { projectRoot } from "../harness/cli.ts";
import { testServer } from "../harness/nats.ts";
import { mapOf } from "../harness/pictures.ts";
import { quadcopters, turtlebots } from "./rig.ts";

type Rig = Awaited<ReturnType<typeof turtlebots | typeof quadcopters>>;

/** The real actors over a real NATS server, with the rig's drivers. */
async function startMissionOn({ world, drivers }: Rig, model: Model, choices: Partial<Scenario> = {}) {
  const access = { url: (await testServer()).url };
  const bus = await NatsLink.connect(access);
  onTestFinished(() => bus.close());
  const scenario = { map: world.map, starts: world.starts, planner: onDemand, model, mission: "lab", ...choices };
  const coordinator = startCoordinator({
    bus,
    store: await openNewLog(bus, "lab"),
    opening: [startMission(settingsOf(scenario))],
    planner: scenario.planner,
    timing: { robotTimeoutMs: Number.POSITIVE_INFINITY, returnTimeoutMs: 0, retryBlockedMs: 0 },
  });
  onTestFinished(coordinator.stop);
  const refusals: string[] = [];
  const onRefused = (reason: string) => refusals.push(reason);
  const robots = drivers.map((driver, id) => startRobot({ bus, mission: "lab", id, model, driver, onRefused }));
  async function finish() {
    await coordinator.finished;
    const results = await Promise.all(robots.map(({ finished }) => finished));
    const log: Batch[] = [];
    for await (const batch of readMissionLog(access, "lab")) log.push(batch);
    return { results, log };
  }
  return { coordinator, robots, refusals, finish };
}

async function expectFullCoverage(rig: Rig, model: Model, choices: Partial<Scenario> = {}) {
  const { map, frame, starts } = rig.world;
  const { results, log } = await (await startMissionOn(rig, model, choices)).finish();
  expect(results).toEqual(starts.map(() => ({ status: "complete" })));
  expect(await verifyLog(log, { map })).toMatchObject({ ok: true, complete: true, violations: [] });
  const covered = log.flat().flatMap((event) => (event.type === "view-reported" ? event.covered : []));
  expect(new Set(covered.map(String)).size).toBe(map.free.reduce((sum, free) => sum + free));
  expect((await replayLog(log)).identical).toBe(true);
  const motion = await compareMotion(log);
  expect(motion.samples).toBeGreaterThan(covered.length / 2);
  expect(motion.worst?.errorMetres).toBeLessThan(0.15 * frame.cellMetres);
  expect(motion.firstDeparture).toBeUndefined();
  // Vehicles on neighbouring centres are a cell apart. Each may be off its centre by a little.
  const { vehicleMetres, wallMetres } = rig.simulator.arena.closest;
  expect(vehicleMetres + 2 * rig.vehicle.radiusMetres).toBeGreaterThan(0.75 * frame.cellMetres);
  expect(wallMetres + rig.vehicle.radiusMetres).toBeGreaterThan(0.3 * frame.cellMetres);
  for (const { pose } of rig.simulator.vehicles) expect(pose.z ?? 0).toBe(0);
  return log.flat();
}

async function labSetup(name: string) {
  const map = await loadMap(`${projectRoot}/maps/setups/${name}.map`);
  return { map, starts: await chooseStarts(map, { starts: `${projectRoot}/maps/setups/${name}-starts.csv`, seed: 0 }) };
}

const hall = mapOf(`
  ....#..
  .##....
  .......
  .#..##.
  .#.....`);

test("two TurtleBots with sonars and motion capture tour 5×10 cells of 0.61 m", async () => {
  const rig = await turtlebots(undefined, { ...(await labSetup("indoor")), ros: 1, sensors: "ranges" });
  await expectFullCoverage(rig, "turtlebot", { planner: tour, prior: rig.world.map, timing: "continuous" });
});

test("three quadcopters cover 10×10 cells of 5 m", async () => {
  await expectFullCoverage(await quadcopters(undefined, await labSetup("outdoor")), "quadcopter");
});

test("ten TurtleBots with scanners and odometry cover a hall", async () => {
  const rig = await turtlebots(undefined, {
    map: hall,
    starts: deployRobots(hall, 10, 1),
    pose: "odometry",
    kind: "turtlebot3-lds01",
  });
  await expectFullCoverage(rig, "turtlebot");
});

test("ten quadcopters that start side by side cover a hall", async () => {
  const rig = await quadcopters(undefined, { map: hall, starts: deployRobots(hall, 10, 2, "depot"), link: "tcp" });
  await expectFullCoverage(rig, "quadcopter");
});

test("a copter with no sensors takes a prior's word, and the log says so", async () => {
  const rig = await quadcopters("0#. ...", { sensors: "none" });
  const events = await expectFullCoverage(rig, "quadcopter", { prior: rig.world.map });
  expect(events.find(({ type }) => type === "robot-joined")).toMatchObject({ senses: false });
  expect(events.findLast(({ type }) => type === "view-reported")).toMatchObject({ charge: expect.closeTo(1, 1) });
});

test.each([
  [{ sensors: "none" }, /no sensors.*prior/],
  [{ origin: { latitude: 47.001, longitude: 8 } }, /origin/],
] as const)("a copter that does not fit the mission is refused on the ground: %o", async (build, reason) => {
  const rig = await quadcopters("0.", { origin: { latitude: 47, longitude: 8 }, ...build });
  const frame = { ...rig.world.frame, geoOrigin: { latitude: 47, longitude: 8 } };
  const { refusals, robots } = await startMissionOn(rig, "quadcopter", { map: { ...rig.world.map, frame } });
  await expect.poll(() => refusals[0], { timeout: 60_000 }).toMatch(reason);
  robots[0].shutDown();
  expect(rig.vehicle.controller.isArmed).toBe(false);
});

test("a copter whose battery fails during a pause lands, and the coordinator learns why", async () => {
  const rig = await quadcopters(`0${".".repeat(300)}`);
  const { coordinator, robots } = await startMissionOn(rig, "quadcopter");
  await underWay(rig);
  await coordinator.command("pause");
  const state = () => coordinator.actor.getSnapshot();
  await expect.poll(() => state().matches({ waiting: "paused" }), { timeout: 60_000 }).toBe(true);
  rig.vehicle.controller.charge = 0.05;
  await Promise.all([rig.clock.sleep(2), robots[0].finished]);
  expect(rig.vehicle.pose.z).toBe(0);
  await expect.poll(() => state().context.mission.robots[0].loss?.reason, { timeout: 60_000 }).toMatch(/battery/);
});

/** Resolves once robot 0 is truly under way between its first two cells. */
function underWay(rig: Rig) {
  return new Promise<void>((resolve) => {
    rig.clock.every(0.05, () => rig.metresFrom(0, 0) > 0.3 * rig.world.frame.cellMetres && resolve());
  });
}

test("a pause leaves a copter hovering on a cell, and an abort lands it", async () => {
  const rig = await quadcopters(`0${".".repeat(300)}`);
  const { coordinator, robots, finish } = await startMissionOn(rig, "quadcopter");
  await underWay(rig);
  await coordinator.command("pause");
  // An order sent before the pause may still be on its way.
  async function staysOnItsCell() {
    const { x } = robots[0].actor.getSnapshot().context.task.pose;
    await rig.clock.sleep(20);
    return rig.metresFrom(x, 0) < 0.6;
  }
  await expect.poll(staysOnItsCell, { timeout: 60_000 }).toBe(true);
  expect(rig.vehicle.pose.z).toBeCloseTo(5, 0);
  await coordinator.command("abort");
  expect((await finish()).results).toEqual([{ status: "aborted" }]);
  expect(rig.vehicle).toMatchObject({ controller: { isArmed: false }, pose: { z: 0 } });
});

test("a robot that is shut down, as by Ctrl-C, stops between cells", async () => {
  const rig = await turtlebots("0...");
  const { robots } = await startMissionOn(rig, "turtlebot");
  await underWay(rig);
  robots[0].shutDown();
  expect(await robots[0].finished).toEqual({ status: "shut-down" });
  await rig.clock.sleep(2);
  // Coasting until its base timed out would take it past 0.3 m.
  expect(rig.metresFrom(0, 0)).toBeLessThan(0.25);
});

test("a robot that is pushed off course leaves the mission, and the log shows where", async () => {
  const rig = await turtlebots("0.... ..... ....1");
  const { finish } = await startMissionOn(rig, "turtlebot");
  await underWay(rig);
  rig.vehicle.pose = { ...rig.vehicle.pose, ...rig.centre(0.3, 0.3) };
  const { results, log } = await finish();
  expect(results[0]).toMatchObject({ status: "faulted", fault: { kind: "drift" } });
  expect((await verifyLog(log)).violations).toEqual([]);
  expect((await compareMotion(log)).firstDeparture).toMatchObject({
    robot: 0,
    reason: expect.stringMatching(/course/),
  });
  expect(rig.simulator.arena.closest.vehicleMetres).toBeGreaterThan(0);
});
