import { ros1, ros2humble, ros2jazzy } from "@foxglove/rosmsg-msgs-common";
import { describe, expect, test } from "vitest";
import { compose, wrapAngle } from "../../actors/drivers/vehicle/world-pose.ts";
import type { Publication } from "../../actors/simulator/rosbridge-server.ts";
import { expectFault, turtlebots } from "./rig.ts";

const room = `
  .#...
  0..1.
  #....`;

type Rig = Awaited<ReturnType<typeof turtlebots>>;

/** Changes the fields of every message on topics that match, or drops it. */
function tamper({ vehicle }: Rig, topics: RegExp, fields?: object) {
  vehicle.server.tamper = (sent) => {
    if (!topics.test(sent.topic)) return sent;
    return fields && { ...sent, message: { ...(sent.message as object), ...fields } };
  };
}

async function expectToStandStill({ clock, vehicle }: Rig) {
  // Sooner than the base's own timeout would stop it.
  await clock.sleep(0.5);
  expect(Math.abs(vehicle.speed.ahead) + Math.abs(vehicle.speed.turn)).toBeLessThan(0.01);
}

describe.each([
  { ros: 1, pose: "odometry", sensors: "scan", commandType: "Twist" },
  { ros: 1, pose: "mocap", sensors: "ranges", commandType: "Twist" },
  { ros: 2, pose: "mocap", sensors: "scan", commandType: "TwistStamped" },
  { ros: 2, pose: "odometry", sensors: "ranges", commandType: "Twist", askewDegrees: 0.2 },
] as const)("ROS $ros, $pose, $sensors, $commandType", (build) => {
  test("drives, turns and senses walls and another robot", async () => {
    const rig = await turtlebots(room, build);
    expect(await rig.look()).toMatchObject({ pose: { x: 0, y: 1, heading: "E" }, free: [true, true, false, false] });
    expect((await rig.go("F")).free).toEqual([true, false, true, true]);
    const { pose, free, measured } = await rig.go("FL");
    expect([pose, free]).toEqual([{ x: 2, y: 1, heading: "N" }, [false, true, true, true]]);
    expect(rig.metresFrom(2, 1)).toBeLessThan(0.05);
    expect(Math.abs(wrapAngle(rig.vehicle.pose.yaw - 0.5 - Math.PI / 2))).toBeLessThan(0.05);
    const about = (value: number) => expect.closeTo(value, 0.8);
    const { x, y } = rig.vehicle.pose;
    expect(measured).toMatchObject({
      x: about(x),
      y: about(y),
      ranges: [0.61 - 0.177, 0.915, 1.525, 0.915].map(about),
    });
    expect(rig.driver.frame).toEqual(rig.world.frame);
    await expectToStandStill(rig);
  });

  test("goes back to its own cell when someone steps into the next", async () => {
    const rig = await turtlebots(room, build);
    await rig.look();
    let leave = () => false;
    rig.after(0.9, () => {
      leave = rig.obstruct(1, 1);
    });
    await expectFault(rig.go("F"), "blocked", /came into cell \(1, 1\)/);
    expect(rig.metresFrom(0, 1)).toBeLessThan(0.05);
    await expectFault(rig.go("F"), "blocked", /is in cell \(1, 1\)/);
    expect(rig.simulator.arena.closest.vehicleMetres).toBeGreaterThan(0);
    leave();
    expect((await rig.go("F")).pose.x).toBe(1);
  });
});

test.each([2, 3, 4, 5])("it keeps to its cells with half a second of lag in the loop, seed %i", async (seed) => {
  const rig = await turtlebots("0... .#.# ....", { seed, lagSeconds: 0.25, sensors: "ranges" });
  await rig.look();
  expect((await rig.go("FFFLLFLFFRFFRFF")).pose).toEqual({ x: 0, y: 0, heading: "N" });
  expect(rig.metresFrom(0, 0)).toBeLessThan(0.06);
  expect(rig.simulator.arena.closest.wallMetres).toBeGreaterThan(0.05);
});

describe("messages fit the ROS definitions", () => {
  type Definitions = Record<string, (typeof ros1)["std_msgs/Header"]>;

  /** The fields that are not defined or have the wrong type. rosbridge fills in those that are missing. */
  function misfits(definitions: Definitions, type: string, value: unknown, path = ""): string[] {
    if (type === "time") {
      const names = definitions === ros1 ? "secs,nsecs" : "sec,nanosec";
      return Object.keys(value as object).join() === names ? [] : [path];
    }
    if (!type.includes("/"))
      return typeof value === ({ string: "string", bool: "boolean" }[type] ?? "number") ? [] : [path];
    return Object.entries(value as object).flatMap(([name, inner]) => {
      const field = definitions[type].definitions.find((entry) => entry.name === name && !entry.isConstant);
      if (!field || (field.arrayLength && field.arrayLength !== inner.length)) return [`${path}.${name}`];
      const items: unknown[] = field.isArray ? inner : [inner];
      return items.flatMap((item) => misfits(definitions, field.type, item, `${path}.${name}`));
    });
  }

  test("the check refuses a ROS 1 header on ROS 2", () => {
    const header = { seq: 1, stamp: { secs: 1, nsecs: 0 }, frame_id: 3 };
    expect(misfits(ros2jazzy, "std_msgs/Header", header)).toEqual([".seq", ".stamp", ".frame_id"]);
  });

  const vicon = { poseTopic: "vicon", poseType: "TransformStamped" };
  test.each([
    ["Odometry LaserScan TFMessage Twist", ros1, { ros: 1, pose: "odometry" }],
    ["TransformStamped Range Twist", ros1, { ros: 1, sensors: "ranges", config: vicon }],
    ["PoseStamped Range Twist", ros2humble, { sensors: "ranges" }],
    ["Odometry LaserScan TFMessage TwistStamped", ros2jazzy, { pose: "odometry", commandType: "TwistStamped" }],
  ] as const)("%s", async (types, definitions, build) => {
    const rig = await turtlebots(room, build);
    const seen = new Map<string, Publication>();
    rig.vehicle.server.tamper = (sent) => seen.set(sent.type.split("/")[1], sent) && sent;
    await rig.look();
    await rig.go("F");
    expect([...seen.keys()].sort()).toEqual(["BatteryState", ...types.split(" ")].sort());
    for (const { type, message } of seen.values()) expect(misfits(definitions, type, message)).toEqual([]);
  });
});

describe("getting ready", () => {
  test("centres a robot that was set down carelessly, and finds its heading", async () => {
    const rig = await turtlebots(room);
    rig.vehicle.pose = { ...compose({ ...rig.centre(1, 2), yaw: 0.5 }, { x: 0.1, y: 0.1, yaw: 0 }), yaw: 0.5 + 2.8 };
    expect((await rig.look()).pose).toEqual({ x: 1, y: 2, heading: "W" });
    expect(rig.metresFrom(1, 2)).toBeLessThan(0.04);
  });

  test("allows for a scanner that is mounted sideways", async () => {
    const rig = await turtlebots(room, { kind: "turtlebot4", config: { scanMount: { yaw: Math.PI / 2 } } });
    tamper(rig, /tf/);
    await rig.look();
    expect((await rig.go("F")).free).toEqual([true, false, true, true]);
  });

  test("refuses a robot outside the grid, or between cells", async () => {
    const outside = await turtlebots(room, { config: { frame: { cellMetres: 0.61, originX: 50 } } });
    await expectFault(outside.look(), "drift", /outside the 5×3 grid; check frame/);
    const between = await turtlebots(room);
    between.vehicle.pose = { ...between.centre(0.45, 1), yaw: 0 };
    await expectFault(between.look(), "drift", /on the edge of cell \(0, 1\)/);
  });

  test("a restarted robot on odometry does not take itself to be back at its start", async () => {
    const { driver, world } = await turtlebots(room, { pose: "odometry" });
    const looked = driver.look({ size: world.map, lastPose: { x: 2, y: 1, heading: "N" } });
    await expectFault(looked, "drift", /put the robot on cell \(2, 1\) facing N/);
  });

  test("names a wrong topic, and points to the server's log", async () => {
    const config = { connectSeconds: 2 };
    const misnamed = await turtlebots(room, { config: { ...config, scanTopic: "laser" } });
    await expectFault(misnamed.look(), "sensor", /nothing has come from \/robot0\/laser/);
    const wrongVersion = await turtlebots(room, { ros: 1, config: { ...config, ros: 2 } });
    await expectFault(wrongVersion.look(), "sensor", /rosbridge's own log/);
  });

  test("says that it waits for a server, and keeps the URL's secrets", async () => {
    const rig = await turtlebots("0.");
    const url = `${rig.simulator.configuration.vehicles[0].url}/s3cret?token=s3cret`.replace("//", "//s3cret:s3cret@");
    await rig.simulator.close();
    const [driver] = await rig.connect({ connectSeconds: 2, vehicles: [{ id: 0, url }] });
    const fault = await expectFault(
      driver.look({ size: rig.world.map }),
      "link",
      /ws:\/\/127.0.0.1:\d+ \(ECONNREFUSED/,
    );
    expect(rig.reports).toEqual([expect.stringMatching(/^waiting for rosbridge/)]);
    expect(fault.message + rig.reports).not.toContain("s3cret");
  });
});

describe("no data is never free", () => {
  const stamp = { sec: 1, nanosec: 0 };
  test.each([
    ["scan", /scan/, undefined, /scan has been silent/],
    ["scan", /scan/, { header: { stamp: { ...stamp, sec: 1_500_000_000 } } }, /scan is stale/],
    ["scan", /scan/, { ranges: [3, ...new Array(359).fill(0)] }, /reads 0.0/],
    ["scan", /scan/, { ranges: new Array(360).fill(null) }, /gone blank/],
    ["scan", /scan/, { ranges: [3, ...new Array(359).fill(null)], range_min: 0 }, /minimum range of 0/],
    ["scan", /scan/, { ranges: "many" }, /holds no valid LaserScan/],
    ["scan", /scan/, { ranges: [3, ...new Array(359).fill(null)], range_min: 0.45 }, /blind within 0.45 m/],
    ["ranges", /front/, undefined, /east of \(0, 1\): \/robot0\/sonar\/front has been silent/],
    ["ranges", /front/, { range: 0 }, /reads 0.0/],
    ["ranges", /front/, { range: 0.01 }, /less than its own minimum/],
    ["ranges", /front/, { range: 0.5, max_range: 0.5 }, /reaches only 0.50 m/],
    ["ranges", /pose/, undefined, /position is unknown: \/robot0\/pose has been silent/],
    ["ranges", /pose/, { pose: { position: { x: 0, y: 0 }, orientation: { x: 0, y: 0, z: 0, w: 0 } } }, /tracked/],
  ] as const)("case %#: %s, %s", async (sensors, topics, fields, message) => {
    const rig = await turtlebots(room, { sensors });
    await rig.look();
    tamper(rig, topics, fields);
    await rig.clock.sleep(0.2);
    await expectFault(rig.go("F"), "sensor", message);
    expect(rig.metresFrom(0, 1)).toBeLessThan(0.05);
  });

  test.each(["scan", "ranges"] as const)("null from the %s is clear only by the lab's word", async (sensors) => {
    const picture = "........... ........... 0.......... ........... ...........";
    const careful = await turtlebots(picture, { sensors, config: { nullIsClear: false } });
    tamper(careful, /front|scan/, { range: Number.NaN, ranges: new Array(360).fill(Number.POSITIVE_INFINITY) });
    await expectFault(careful.look(), "sensor", /gives null.*nullIsClear/);
    const trusting = await turtlebots(picture, { sensors });
    tamper(trusting, /front/, { range: Number.POSITIVE_INFINITY });
    expect(await trusting.look()).toMatchObject({ free: [true, true, false, true], measured: { ranges: { 0: null } } });
  });

  test("a scanner that looks only ahead cannot vouch for the sides", async () => {
    const rig = await turtlebots(room);
    tamper(rig, /scan/, { angle_min: -0.5, ranges: new Array(57).fill(2) });
    await expectFault(rig.look(), "sensor", /north of \(0, 1\).*does not cover that side/);
  });

  test("one stray echo does not make an obstacle", async () => {
    const rig = await turtlebots(room, { sensors: "ranges" });
    await rig.look();
    tamper(rig, /front/, { range: 0.4 });
    rig.after(0.1, () => tamper(rig, /nothing/));
    expect((await rig.look()).free[0]).toBe(true);
  });

  test("a sensor that fails in mid-move stops the robot; one that only stumbles does not end the move", async () => {
    const rig = await turtlebots(room);
    await rig.look();
    rig.after(1, () => tamper(rig, /scan/));
    rig.after(2.5, () => tamper(rig, /nothing/));
    expect((await rig.go("F")).pose.x).toBe(1);
    rig.after(1, () => tamper(rig, /scan/));
    await expectFault(rig.go("F"), "sensor", /cannot see the way ahead/);
    expect(rig.metresFrom(1, 1)).toBeLessThan(0.35);
    await expectToStandStill(rig);
  });
});

describe("faults stop the robot and name a cause", () => {
  test("the wrong command type", async () => {
    const rig = await turtlebots(room, { noise: 0, commandType: "TwistStamped", config: { commandType: "Twist" } });
    await rig.look();
    await expectFault(rig.go("F"), "stuck", /did not move.*TwistStamped, not Twist, on \/robot0\/cmd_vel/);
  });

  test("motors that die halfway", async () => {
    const rig = await turtlebots(room);
    await rig.look();
    rig.after(1.5, () => Object.assign(rig.vehicle, { isPowered: false }));
    await expectFault(rig.go("F"), "stuck", /from its goal and came no closer/);
  });

  test("a push to the side", async () => {
    const rig = await turtlebots(room);
    await rig.look();
    rig.after(1, () => Object.assign(rig.vehicle, { pose: compose(rig.vehicle.pose, { x: 0, y: 0.16, yaw: 0 }) }));
    const { measured } = await expectFault(rig.go("F"), "drift", /0.1\d m off course.*pushed/);
    expect(measured?.y).toBeCloseTo(rig.vehicle.pose.y, 1);
    await expectToStandStill(rig);
  });

  test("blocked ahead and behind", async () => {
    const rig = await turtlebots(room);
    await rig.look();
    rig.after(2, () => [rig.obstruct(1.3, 1), rig.obstruct(-0.2, 1)]);
    await expectFault(rig.go("F"), "stuck", /way back is blocked too/);
  });

  test("a link that goes silent", async () => {
    const rig = await turtlebots(room);
    await rig.look();
    rig.after(1, () => tamper(rig, /./));
    await expectFault(rig.go("F"), "link", /nothing has come from ws:.*network/);
  });

  test("a quadcopter's move", async () => {
    const rig = await turtlebots(room);
    await rig.look();
    await expectFault(rig.go("E"), "stuck", /--model turtlebot/);
  });

  test("close in mid-move", async () => {
    const rig = await turtlebots(room);
    await rig.look();
    rig.after(1.5, () => Promise.all([rig.driver.close(), rig.driver.close()]));
    await expectFault(rig.go("F"), "link", /closed/);
    await expectToStandStill(rig);
    expect(rig.metresFrom(0, 1)).toBeGreaterThan(0.1);
    expect(rig.metresFrom(0, 1)).toBeLessThan(0.35);
  });
});
