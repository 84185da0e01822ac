import { common, type MavLinkData, minimal } from "node-mavlink";
import { describe, expect, test } from "vitest";
import { copterModes } from "../../actors/drivers/mavlink/codec.ts";
import { expectFault, quadcopters, turtlebots } from "./rig.ts";

describe("a robot whose base has no timeout", () => {
  async function driving(seconds = 1) {
    const rig = await turtlebots("0.....");
    await rig.look();
    const move = rig.go("F").catch((fault) => fault);
    await rig.clock.sleep(seconds);
    const stall = (way: typeof rig.vehicle.server.stalled, seconds: number) => {
      rig.vehicle.server.stalled = way;
      if (Number.isFinite(seconds)) rig.after(seconds, () => Object.assign(rig.vehicle.server, { stalled: undefined }));
    };
    async function speedAfterClose() {
      await rig.driver.close();
      await rig.clock.sleep(3);
      return Math.abs(rig.vehicle.speed.ahead);
    }
    return { ...rig, move, stall, speedAfterClose };
  }

  test.each([
    ["both ways", 0.3],
    ["both ways", 1.5],
    ["to the robot", 0.3],
    ["to the robot", 1.5],
  ] as const)("is stopped by Ctrl-C though the link stalls %s for %f s", async (way, seconds) => {
    const rig = await driving();
    rig.stall(way, seconds);
    expect(await rig.speedAfterClose()).toBeLessThan(0.001);
    expect(rig.reports).toEqual([]);
  });

  test("is not taken for stopped while the link still holds an order to drive", async () => {
    const rig = await turtlebots("0.....");
    await rig.look();
    rig.vehicle.server.stalled = "to the robot";
    void rig.go("F").catch(() => {});
    await rig.clock.sleep(1);
    rig.after(5, () => Object.assign(rig.vehicle.server, { stalled: undefined }));
    await rig.driver.close();
    expect(rig.reports).toEqual([expect.stringMatching(/STOP IT BY HAND/), "it has stopped now"]);
  });

  test("drives on through a stall that does not end, and the operator is told", async () => {
    const rig = await driving();
    rig.stall("both ways", Number.POSITIVE_INFINITY);
    expect(await rig.speedAfterClose()).toBeGreaterThan(0.1);
    expect(rig.reports).toEqual([expect.stringMatching(/STOP IT BY HAND/)]);
  });

  test("is stopped over a new connection when the old one breaks", async () => {
    const rig = await driving();
    rig.vehicle.server.dropClients();
    await expectFault(rig.move, "link", /lost rosbridge/);
    expect(await rig.speedAfterClose()).toBeLessThan(0.001);
    expect(rig.reports).toEqual([]);
  });

  test("is not vouched for without a pose", async () => {
    const rig = await driving();
    rig.vehicle.server.tamper = (sent) => (sent.topic.endsWith("pose") ? undefined : sent);
    expect(await rig.speedAfterClose()).toBeLessThan(0.001);
    expect(rig.reports).toEqual([expect.stringMatching(/reached ROS, but no pose.*CHECK IT/)]);
  });
});

describe("a copter", () => {
  async function flying() {
    const rig = await quadcopters("0...");
    await rig.look();
    const { server, controller } = rig.vehicle;
    const link = { isUp: true, orders: [] as MavLinkData[] };
    server.tamper = (message, way) => {
      if (link.isUp && way === "in" && message instanceof common.CommandLong) link.orders.push(message);
      return link.isUp ? message : undefined;
    };
    return { ...rig, controller, link };
  }

  test.each([0.2, 0.7, 2.1, 4.6, 9.3])(
    "stays with a pilot who took over while the link was down, when that returns %f s after the fault",
    async (seconds) => {
      const rig = await flying();
      rig.after(1, () => Object.assign(rig.link, { isUp: false, orders: [] }));
      rig.after(2, () => rig.controller.setMode(copterModes.loiter));
      await expectFault(rig.go("E"), "link", /nothing has come from system 1.*radio/);
      void rig.driver.close();
      await rig.clock.sleep(seconds);
      rig.link.isUp = true;
      await rig.clock.sleep(10);
      expect([rig.controller.mode, rig.link.orders]).toEqual([copterModes.loiter, []]);
    },
  );

  test("is landed when the link returns and nobody has taken over", async () => {
    const rig = await flying();
    rig.link.isUp = false;
    rig.after(12, () => Object.assign(rig.link, { isUp: true }));
    await rig.driver.close();
    expect(rig.reports.slice(-2)).toEqual([expect.stringMatching(/LAND IT BY HAND/), "landing"]);
    expect(rig.controller.isArmed).toBe(false);
  });

  test("that a pilot lands gets heartbeats until it is disarmed, so that no failsafe sends it home", async () => {
    const rig = await flying();
    rig.controller.hasGroundStationFailsafe = true;
    rig.after(1, () => rig.controller.setMode(copterModes.loiter));
    await expectFault(rig.go("E"), "link", /took over \(its mode is now loiter\)/);
    await rig.clock.sleep(0.2);
    const heard: MavLinkData[] = [];
    rig.vehicle.server.tamper = (message, way) => (way === "out" || heard.push(message) ? message : undefined);
    rig.after(40, () => rig.controller.setMode(copterModes.land));
    await rig.driver.close();
    expect(rig.controller).toMatchObject({ isArmed: false, mode: copterModes.land });
    expect(heard.filter((message) => !(message instanceof minimal.Heartbeat))).toEqual([]);
  });

  test("whose battery turns critical says so, and lands", async () => {
    const rig = await flying();
    rig.after(1, () => Object.assign(rig.controller, { charge: 0.09 }));
    await expectFault(rig.go("E"), "stuck", /battery is low or critical; it said "Battery 1 is critical/);
    expect(rig.reports.at(-1)).toMatch(/autopilot says "Battery 1 is critical/);
    await rig.driver.close();
    expect(rig.vehicle).toMatchObject({ controller: { isArmed: false }, pose: { z: 0 } });
  });
});
