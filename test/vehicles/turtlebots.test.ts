import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { presetNames } from "../../actors/drivers/rosbridge/presets.ts";
import { TransformTree } from "../../actors/drivers/rosbridge/transform-tree.ts";
import { projectRoot } from "../harness/cli.ts";
import { hasPython } from "../own-planner/support.ts";
import { expectFault, turtlebots } from "./rig.ts";

/** Longer than an LDS-01 can see. */
const corridor = `
  ##.#......
  0.........
  #.########`;
const [wall, free] = [false, true];

describe("presets", () => {
  test.each(presetNames)("a %s that AMCL localises senses rightly, and reports its charge", async (kind) => {
    const rig = await turtlebots(corridor, { kind, pose: "amcl", ros: kind === "turtlebot3-lds02" ? 1 : 2 });
    rig.vehicle.charge = 0.6;
    expect((await rig.look()).free).toEqual([free, wall, wall, wall]);
    const seen = await rig.drive("FF");
    expect(seen.map((each) => each.free)).toEqual([
      [free, wall, free, free],
      [free, free, free, wall],
    ]);
    expect(rig.metresFrom(2, 1)).toBeLessThan(0.06);
    expect(seen[1].charge).toBeCloseTo(0.6, 1);
  });

  test.each([
    ["turtlebot3-lds01", /reads 0.0/],
    ["turtlebot3-lds02", /minimum range of 0/],
  ] as const)("without its preset, a %s cannot vouch for an open floor", async (kind, message) => {
    const floor = Array.from({ length: 14 }, (_, row) => (row === 7 ? "0" : ".").padEnd(22, ".")).join(" ");
    const config = { preset: undefined, nullIsClear: true, lostSeconds: 1 };
    await expectFault((await turtlebots(floor, { kind, config })).look(), "sensor", message);
    expect((await (await turtlebots(floor, { kind })).look()).free[0]).toBe(true);
  });

  test("a TurtleBot4, which reverses only 0.15 m, turns to go back", async () => {
    const rig = await turtlebots("0..", { kind: "turtlebot4" });
    await rig.look();
    rig.after(1.8, () => rig.obstruct(1.45, 0));
    await expectFault(rig.go("F"), "blocked", /went back/);
    expect(rig.metresFrom(0, 0)).toBeLessThan(0.05);
    expect(rig.vehicle.pose.yaw).toBeCloseTo(rig.world.frame.yaw, 1);
  });
});

describe("TF", () => {
  const plain = { preset: undefined, nullIsClear: true };

  test("gives the scanner's mount, and a guess in its place is announced", async () => {
    const rig = await turtlebots(corridor, { kind: "turtlebot4", config: plain });
    expect((await rig.look()).free).toEqual([free, wall, wall, wall]);
    const untold = await turtlebots("0.", { config: plain });
    untold.vehicle.server.latched.clear();
    await untold.look();
    expect(untold.reports).toEqual([expect.stringMatching(/from base_scan to base_link.*CHECK IT/)]);
  });

  test("a localiser that is missing, or stops, is named", async () => {
    const rig = await turtlebots("0....", { pose: "amcl", config: { connectSeconds: 2, lostSeconds: 1 } });
    rig.vehicle.localiser.isRunning = false;
    await expectFault(rig.look(), "sensor", /from base_link to map: it ends at odom; is AMCL or SLAM running/);
    rig.vehicle.localiser.isRunning = true;
    const [driver] = await rig.connect();
    await driver.look({ size: rig.world.map });
    rig.vehicle.localiser.isRunning = false;
    await expectFault(
      driver.move("F", { x: 1, y: 0, heading: "E" }),
      "sensor",
      /no longer has the transform from map to odom/,
    );
  });

  test("frames are joined in three dimensions, through a shared parent", () => {
    const tree = new TransformTree();
    const link = (parent: string, child: string, x: number, y: number, turn: object) => {
      const rotation = { x: 0, y: 0, z: 0, w: 0, ...turn };
      tree.take([{ parent, child, stamp: 0, transform: { translation: { x, y, z: 0 }, rotation } }], 0);
    };
    link("floor", "base", 1, 0, { z: Math.SQRT1_2, w: Math.SQRT1_2 });
    link("floor", "bracket", 1, 2, { x: 1 });
    link("bracket", "laser", 0, 0.5, { w: 1 });
    const [x, y, yaw] = [1.5, 0, -Math.PI / 2].map((value) => expect.closeTo(value));
    expect(tree.locate("laser", "base")?.placement).toEqual({ x, y, yaw, isUpturned: true });
    expect(tree.locate("laser", "map")).toBeUndefined();
  });
});

describe("set down 3° askew on odometry", () => {
  const askew = { pose: "odometry", kind: "turtlebot3-lds01", askewDegrees: 3 } as const;

  test("it says what accuracy it needs, and stops before it takes a free cell for an obstacle", async () => {
    const rig = await turtlebots(corridor, { ...askew, config: { walls: "check" } });
    await rig.look();
    expect(rig.reports).toEqual([
      expect.stringMatching(/right to 0.9° to reach 6.10 m, but the walls show it [23].\d° off/),
    ]);
    await expectFault(rig.drive("FFFF"), "drift", /odometry is lost/);
  });

  test("it keeps to its cells once it may align with the walls", async () => {
    const rig = await turtlebots(corridor, askew);
    await rig.look();
    expect((await rig.drive("FFFFFF")).every((seen) => seen.free[0] && seen.free[2])).toBe(true);
    expect(rig.metresFrom(6, 1)).toBeLessThan(0.05);
  });
});

test("a topic whose publisher comes after the subscription is heard in the end", async () => {
  const rig = await turtlebots("0.");
  rig.vehicle.server.unborn.add("/robot0/scan");
  rig.after(1, () => rig.vehicle.server.unborn.clear());
  expect((await rig.look()).free[0]).toBe(true);
});

test.each([Number.POSITIVE_INFINITY, 0.5])(
  "a stall of the link, with a base that times out after %f s",
  async (seconds) => {
    const rig = await turtlebots("0..");
    rig.vehicle.commandTimeoutSeconds = seconds;
    await rig.look();
    rig.after(2.5, () => Object.assign(rig.vehicle.server, { stalled: "both ways" }));
    rig.after(5, () => Object.assign(rig.vehicle.server, { stalled: undefined }));
    if (seconds === 0.5) expect((await rig.go("F")).pose.x).toBe(1);
    else await expectFault(rig.go("F"), "drift", /the link stalled for 2.\d s.*watchdog/);
  },
);

test.skipIf(!hasPython)(
  "the watchdog stops a base half a second after its last command, against a stand-in for rclpy",
  () => {
    const script = `
import runpy, sys, time
from types import SimpleNamespace as Fields
from unittest.mock import MagicMock
rclpy = sys.modules["rclpy"] = sys.modules["geometry_msgs"] = sys.modules["geometry_msgs.msg"] = MagicMock()
node = rclpy.create_node.return_value
node.declare_parameter = lambda name, value: Fields(value=value)
runpy.run_path("docs/examples/cmd_vel_watchdog.py", run_name="__main__")
hear, check = node.create_subscription.call_args[0][2], node.create_timer.call_args[0][1]
for seconds, speed in [(0, 0.2), (0.4, None), (0.6, None), (0.7, 0), (9, None)]:
    time.monotonic = lambda: seconds
    if speed is not None: hear(Fields(linear=Fields(x=speed), angular=Fields(z=0)))
    check()
    print(node.create_publisher.return_value.publish.call_count, end="")`;
    expect(spawnSync("python3", ["-B", "-c", script], { cwd: projectRoot, encoding: "utf8" }).stdout).toBe("00111");
  },
);
