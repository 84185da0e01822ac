import { describe, expect, test } from "vitest";
import type { DriverFault } from "../../actors/drivers/driver.ts";
import { copterModes } from "../../actors/drivers/mavlink/codec.ts";
import { distanceBetween } from "../../actors/drivers/vehicle/world-pose.ts";
import { expectFault, quadcopters, turtlebots } from "./rig.ts";

const street = `
  #.##.#
  0.....
  ##.###`;
const fleets = [
  { name: "a TurtleBot with sonars", ahead: "F", speed: 0.18, build: () => turtlebots(street, { sensors: "ranges" }) },
  { name: "a copter", ahead: "E", speed: 1.5, build: () => quadcopters(street) },
  { name: "a fast copter", ahead: "E", speed: 3, build: () => quadcopters(street, { config: { metresPerSecond: 3 } }) },
];

describe.each(fleets)("$name", ({ ahead, speed, build }) => {
  /** With its true speed and place, in cells, at every fifth of a second. */
  async function tracked() {
    const rig = await build();
    await rig.look();
    const track: { cells: number; speed: number }[] = [];
    let last = rig.vehicle.pose;
    rig.clock.every(0.2, () => {
      track.push({
        cells: rig.metresFrom(0, 1) / rig.world.frame.cellMetres,
        speed: distanceBetween(last, rig.vehicle.pose) / 0.2,
      });
      last = rig.vehicle.pose;
    });
    return { ...rig, track, furthest: () => Math.max(...track.map(({ cells }) => cells)) };
  }

  test("drives through the cells that it is cleared for, senses in each, and stops on the last", async () => {
    const rig = await tracked();
    const seen = await rig.drive(ahead.repeat(3));
    expect(seen.map(({ free }) => free.map(Number).join(""))).toEqual(["1110", "1011", "1010"]);
    const between = rig.track.filter(({ cells }) => cells > 0.6 && cells < 2.3);
    expect(Math.min(...between.map((sample) => sample.speed))).toBeGreaterThan(0.7 * speed);
    await rig.clock.sleep(1);
    expect(rig.furthest()).toBeLessThan(3.1);
  });

  test("comes to rest on its target when its clearance is withdrawn at the last moment", async () => {
    const rig = await tracked();
    await rig.drive(ahead, () => (rig.furthest() < 0.75 ? ahead.repeat(3) : ""));
    await rig.clock.sleep(1);
    expect(rig.metresFrom(1, 1) / rig.world.frame.cellMetres).toBeLessThan(0.1);
    expect(rig.furthest()).toBeLessThan(1.4);
  });

  test("stops before a cell that it is cleared for, but sees to be taken", async () => {
    const rig = await tracked();
    rig.obstruct(2, 1);
    await expectFault(rig.drive(ahead.repeat(3)), "blocked", /is in cell \(2, 1\)/);
    expect(rig.furthest()).toBeLessThan(1.1);
  });
});

test("a robot whose next move never comes stops within its cell", async () => {
  const rig = await turtlebots(street);
  await rig.look();
  await rig.drive("F", () => "F");
  await rig.clock.sleep(2);
  expect(rig.metresFrom(1, 1)).toBeLessThan(0.1);
});

test.each([0.05, 0.25])("a robot takes its corners without resting, with a lag of %f s", async (lagSeconds) => {
  const rig = await turtlebots("0.. .#. ...", { lagSeconds, sensors: "ranges" });
  await rig.look();
  expect((await rig.drive("FFRFFLLFF")).at(-1)?.pose).toEqual({ x: 2, y: 0, heading: "N" });
  expect(rig.metresFrom(2, 0)).toBeLessThan(0.06);
  expect(rig.simulator.arena.closest.wallMetres).toBeGreaterThan(0.05);
});

test.each([1, 2])(
  "a scan that is smeared by a turn at %d rad/s puts no wall into the lane",
  async (radiansPerSecond) => {
    const rig = await turtlebots("0. #. ..", { kind: "turtlebot3-lds01", config: { radiansPerSecond } });
    await rig.look();
    expect((await rig.drive("FRFFRFRRFLFFLF")).at(-1)?.pose).toEqual({ x: 0, y: 0, heading: "W" });
  },
);

test("a copter does not cut a corner toward a cell that it sees to be taken", async () => {
  const rig = await quadcopters("0. ..");
  await rig.look();
  rig.obstruct(1, 1);
  await expectFault(rig.drive("ES"), "blocked", /is in cell \(1, 1\)/);
  await rig.clock.sleep(2);
  expect(rig.metresFrom(1, 0)).toBeLessThan(0.4);
});

test("a copter at speed does not brake because its process was held up between two moves", async () => {
  const rig = await quadcopters(street, { config: { metresPerSecond: 6 } });
  await rig.look();
  await rig.drive("EE", () => "EEE");
  const { now } = rig.clock;
  rig.clock.now = () => now() + 0.2;
  expect((await rig.drive("EEE")).at(-1)?.pose.x).toBe(5);
});

test("a copter that loses its link names every cell that it may fly on to", async () => {
  const rig = await quadcopters(street);
  await rig.look();
  rig.after(2, () => Object.assign(rig.vehicle.server, { tamper: () => undefined }));
  expect((await expectFault(rig.drive("EEEE"), "link", /radio/)).cells).toEqual([[2, 1]]);
  await rig.clock.sleep(3);
  expect(rig.metresFrom(2, 1)).toBeLessThan(1);
  rig.vehicle.server.tamper = (message) => message;
});

test.each([
  [0.3, "0,0"],
  [1.8, "0,0 1,0"],
])("a robot that is halted %f s into a move rests on %s", async (seconds, cells) => {
  const rig = await turtlebots("0..");
  await rig.look();
  void rig.go("F").catch(() => {});
  await rig.clock.sleep(seconds);
  expect((await rig.driver.halt?.())?.join(" ")).toBe(cells);
});

describe("an idle vehicle's fault shows when it happens", () => {
  async function faultWithin(
    seconds: number,
    rig: Awaited<ReturnType<(typeof fleets)[0]["build"]>>,
    cause: () => unknown,
  ) {
    const faults: DriverFault[] = [];
    rig.driver.onIdleFault?.((fault) => faults.push(fault));
    await rig.look();
    await rig.clock.sleep(1);
    expect(faults).toEqual([]);
    cause();
    await rig.clock.sleep(seconds);
    return faults.map(({ kind, message }) => `${kind}: ${message}`).join("\n");
  }

  test("a robot that is carried off, or whose scanner dies", async () => {
    const [carried, blinded] = [await turtlebots("0.."), await turtlebots("0..")];
    const carry = () => Object.assign(carried.vehicle, { pose: { ...carried.centre(1, 0), yaw: 0 } });
    expect(await faultWithin(0.5, carried, carry)).toMatch(/^drift: it is 0.6\d m off course[^\n]*$/);
    const blind = () => blinded.vehicle.server.unborn.add("/robot0/scan");
    expect(await faultWithin(4, blinded, blind)).toMatch(/^sensor: \/robot0\/scan has been silent/);
  });

  test("a hovering copter whose battery turns critical, or whose pilot takes over", async () => {
    const [weak, taken] = [await quadcopters("0."), await quadcopters("0.")];
    expect(await faultWithin(1.5, weak, () => Object.assign(weak.vehicle.controller, { charge: 0.05 }))).toMatch(
      /battery/,
    );
    expect(await faultWithin(0.5, taken, () => taken.vehicle.controller.setMode(copterModes.loiter))).toMatch(
      /took over/,
    );
  });
});
