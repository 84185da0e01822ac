import { common } from "node-mavlink";
import { expect, test } from "vitest";
import { quadcopters, turtlebots } from "./rig.ts";

const failures = (lines: string[]) => lines.filter((line) => !line.startsWith("ok"));

test("a robot that is ready is reported on in full, and gets no command", async () => {
  const rig = await turtlebots("0. ..", { kind: "turtlebot4", pose: "amcl" });
  const topics = new Set<string>();
  rig.vehicle.server.tamper = (sent) => topics.add(sent.topic) && sent;
  expect((await rig.check()).join("\n")).toMatch(
    /^ok link: ws:.*\nok pose: \/robot0\/tf at (19|20).\d Hz\nok sensor: \/robot0\/scan at [45].\d Hz\nok frame: .* off E, .* from the centre of \(0, 0\)\nok east: clear\nok north: blocked\nok west: blocked\nok south: clear\nok battery: 100%\nok mount: x -0.04 m, y 0.00 m, yaw 90°, from TF$/,
  );
  expect(topics).not.toContain("/robot0/cmd_vel");
});

test.each([
  [
    { config: { scanTopic: "laser", connectSeconds: 1, lostSeconds: 1 } },
    /^failed sensor: nothing has come from \/robot0\/laser/,
  ],
  [{ config: { staleSeconds: 0.3 } }, /^warning sensor: .* but it needs 6.7 Hz/],
  [{ config: { frame: { cellMetres: 0.61, originX: 9 } } }, /^failed frame: .*outside the 10×2 grid/],
  [{ pose: "odometry", config: { walls: "check" } }, /^failed odometry: .*walls show it 2.\d° off/],
] as const)("a robot's flaw %# is found", async (options, line) => {
  const rig = await turtlebots("0......... ..........", options);
  expect(failures(await rig.check())[0]).toMatch(line);
});

test("a copter's flaws are found, and it is sent no order", async () => {
  const rig = await quadcopters("0.");
  const { controller, sensors, server } = rig.vehicle;
  const commands = new Set<number>();
  server.tamper = (message) =>
    message instanceof common.CommandLong ? commands.add(message.command) && message : message;
  controller.estimatorSeconds = 0;
  expect(failures(await rig.check())).toEqual([]);
  Object.assign(controller, { preArmFailure: "Compass not calibrated", charge: 0.2 });
  sensors.outOfRange = "last distance";
  expect(failures(await rig.check()).map((line) => line.split(":")[0])).toEqual([
    ...new Array(4).fill("failed readings"),
    "warning battery",
    "failed pre-arm",
  ]);
  expect([...commands]).toEqual([common.MavCmd.SET_MESSAGE_INTERVAL]);
});
