import { common, minimal } from "node-mavlink";
import { describe, expect, test } from "vitest";
import { distanceBetween } from "../../actors/drivers/vehicle/world-pose.ts";
import { expectFault, quadcopters } from "./rig.ts";

describe("a proximity lidar", () => {
  test("does not take a corridor's walls for something in it, but sees what is", async () => {
    const rig = await quadcopters("#### 0... ####", { sensors: "proximity" });
    expect((await rig.look()).free).toEqual([true, false, false, false]);
    rig.obstruct(3, 1);
    expect((await rig.drive("EE")).map(({ free }) => free[0])).toEqual([true, false]);
  });

  test("lets a copter fly no faster than it can brake for an echo that might be a side wall", async () => {
    const rig = await quadcopters("0......#", { sensors: "proximity", config: { metresPerSecond: 8 } });
    await rig.look();
    await expectFault(rig.drive("EEEEEEE"), "blocked", /cell \(7, 0\)/);
    expect(rig.simulator.arena.closest.wallMetres).toBeGreaterThan(1.8);
  });

  test("does not take a sector for empty that a crowded radio drops", async () => {
    const rig = await quadcopters("#0.", { sensors: "proximity" });
    await rig.look();
    rig.vehicle.server.tamper = (message) =>
      message instanceof common.DistanceSensor && message.orientation === 4 ? undefined : message;
    await expectFault(rig.look(), "sensor", /back DISTANCE_SENSOR/);
  });

  test("that sends nothing is in the open while it is healthy, and dead once it is not", async () => {
    const rig = await quadcopters("0..", { sensors: "proximity" });
    await rig.look();
    expect((await rig.go("E")).free).toEqual([true, false, true, false]);
    rig.vehicle.sensors.isWorking = false;
    await expectFault(rig.go("E"), "sensor", /proximity sensor is unhealthy/);
  });
});

describe("before arming", () => {
  test("a rangefinder that reads 0 out of range keeps it on the ground", async () => {
    const rig = await quadcopters("0.");
    rig.vehicle.sensors.outOfRange = "last distance";
    await expectFault(rig.look(), "sensor", /not armed, as the front DISTANCE_SENSOR.*reads 0.0/);
    expect(rig.vehicle.controller.isArmed).toBe(false);
  });

  test("a reading past the maximum is questioned, and a decarotor waits for its estimator", async () => {
    const rig = await quadcopters("0.", { config: { nullIsClear: false } });
    const armings: number[] = [];
    rig.vehicle.server.tamper = (message) => {
      if (message instanceof common.CommandLong && message.command === 400) armings.push(rig.clock.now());
      return message instanceof minimal.Heartbeat ? Object.assign(message, { type: 35 }) : message;
    };
    await rig.look();
    expect(rig.reports[0]).toMatch(/reads past its maximum.*weak echo/);
    expect(armings).toEqual([expect.toSatisfy((seconds) => seconds > 4)]);
  });

  test("a long warning is quoted whole", async () => {
    const rig = await quadcopters("0.", { config: { preArmSeconds: 4 } });
    const failure = "Check mag field (xy diff:118>100), which runs over into a second chunk";
    rig.vehicle.controller.preArmFailure = failure;
    expect((await expectFault(rig.look(), "stuck", /pre-arm/)).message).toContain(`"PreArm: ${failure}"`);
  });
});

test("it keeps its speed limit though the first setpoint is lost, and its height though the terrain is lower", async () => {
  const rig = await quadcopters("0..");
  rig.vehicle.controller.terrainMetres = -0.6;
  let [setpoints, fastest, last] = [0, 0, rig.vehicle.pose];
  rig.vehicle.server.tamper = (message) =>
    message instanceof common.SetPositionTargetGlobalInt && ++setpoints === 1 ? undefined : message;
  await rig.look();
  last = rig.vehicle.pose;
  rig.clock.every(0.5, () => {
    [fastest, last] = [Math.max(fastest, distanceBetween(last, rig.vehicle.pose) / 0.5), rig.vehicle.pose];
  });
  await rig.drive("EE");
  expect(fastest).toBeCloseTo(1.5, 0.7);
  expect(rig.vehicle.pose.z).toBeCloseTo(5, 0.7);
});

test("a target outside the fence is named as a likely cause", async () => {
  const rig = await quadcopters("0.");
  await rig.look();
  rig.vehicle.controller.isInsideFence = () => false;
  await expectFault(rig.go("E"), "stuck", /did not move.*outside its fence without a word$/);
});
