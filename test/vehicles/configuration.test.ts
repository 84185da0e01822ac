import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mavlinkFormat } from "../../actors/drivers/mavlink/settings.ts";
import { resolveTopic, rosbridgeFormat } from "../../actors/drivers/rosbridge/settings.ts";
import { parseFleet } from "../../actors/drivers/vehicle/config-file.ts";
import { createHardwareDrivers } from "../../cli/robot/hardware-driver.ts";
import { InputError } from "../../src/errors.ts";
import { orThrow } from "../../src/formats/parsing.ts";
import { projectRoot, scratchFolder } from "../harness/cli.ts";

const rovers = `driver: rosbridge
frame:
  cellMetres: 0.5
ros: 2
commandType: Twist
poseType: PoseStamped
vehicles:
  - id: 0
    url: ws://me:s3cret@127.0.0.1:1
  - id: 1
    url: ws://127.0.0.1:2
`;
const example = (name: string) => join(projectRoot, "maps/setups", name);
const copters = readFileSync(example("copters.yaml"), "utf8");

test("a vehicle's own keys win over the fleet's, and defaults follow the cell size", () => {
  const fleet = orThrow(parseFleet(`${rovers}    ros: 1\n    namespace: /b\n`, "fleet.yaml", rosbridgeFormat));
  expect(fleet.map(({ ros }) => ros)).toEqual([2, 1]);
  expect(fleet.map((settings) => resolveTopic(settings, "odom"))).toEqual(["/odom", "/b/odom"]);
  expect(fleet[0].tuning).toMatchObject({ toleranceMetres: 0.025, driftMetres: 0.1, nullIsClear: false });
});

test("a preset and a distribution leave little more than an address to give", () => {
  const text = `driver: rosbridge\nframe: {cellMetres: 0.61}\npreset: turtlebot4\nros: Jazzy\nvehicles:
    - {id: 0, url: "ws://127.0.0.1:1"}
    - {id: 1, url: "ws://127.0.0.1:2", ros: humble, start: {x: 0, y: 0}, nullIsClear: false}`;
  expect(orThrow(parseFleet(text, "f", rosbridgeFormat))).toMatchObject([
    { ros: 2, commandType: "TwistStamped", poseType: "TF", nullIsClear: true },
    { ros: 2, commandType: "Twist", poseType: "Odometry", nullIsClear: false },
  ]);
  expect(() => orThrow(parseFleet(text.replace("0.61", "0.4"), "f", rosbridgeFormat))).toThrow("cells too small");
});

test("a mission's frame can be pasted into a copter's file", () => {
  const pasted = copters.replace(/ {2}latitude.*\n.*\n/, '  geoOrigin: {"latitude": 1, "longitude": 2}\n');
  expect(orThrow(parseFleet(pasted, "f", mavlinkFormat))[0].tuning.frame.geoOrigin).toEqual({
    latitude: 1,
    longitude: 2,
  });
});

test.each([
  ["ros: 2", "ros: 2\npreset: burger", "5: preset must be turtlebot3-lds01 or turtlebot3-lds02 or turtlebot4"],
  ["PoseStamped", "PoseWithCovarianceStamped", "6: poseType must be Odometry or PoseStamped or TransformStamped or TF"],
  ["ros: 2", "ros: 3", "4: ros must be 1 or 2"],
  ["ros: 2", "ross: 2", "4: ross is not a known key"],
  ["cellMetres", "cellMeters", "3: frame.cellMeters is not a known key"],
  ["0.5", "0,5", "3: frame.cellMetres must be a number"],
  ["0.5", "-1", "3: frame.cellMetres must be >0"],
  ["0.5", "0.5\n  yaw: 90", "4: frame.yaw is in radians"],
  ["commandType: Twist\n", "", "7: vehicles[0].commandType is missing; it must be Twist or TwistStamped"],
  ["    url: ws://127.0.0.1:2\n", "", "10: vehicles[1].url is missing"],
  ["id: 1", "id: 0", "10: vehicles[1].id is the same as for vehicles[0]"],
  ["ws://127.0.0.1:2", "ws://me:s3cret@127.0.0.1:1", "11: vehicles[1].url is the same as for vehicles[0]"],
  ["ws://me", "http://me", "9: vehicles[0].url must look like ws://HOST:9090"],
  ["me:s3cret@", "s3cret:12/34@", "9: vehicles[0].url must look like"],
  ["url: ws://me:s3cret@127.0.0.1:1", "url:ws://me:s3cret@127.0.0.1: 1", "9: vehicles[0].url is not a known key"],
  ["url: ws://me", 'url: "\\q" ws://me', "9: this is not valid YAML or JSON"],
  ["ros: 2", "ros: 2\nros: 1", "5: this is not valid YAML or JSON (duplicate key)"],
  ["id: 1", "id: 1\n    frame: {}", "11: vehicles[1].frame belongs to the whole fleet"],
  ["PoseStamped", "Odometry", "8: vehicles[0].start is missing"],
  ["id: 1", "id: 1\n    start: {x: 0, y: 0}", "11: vehicles[1].start is only for odometry"],
  ["ros: 2", "ros: 2\ndriftMetres: 0.3", "5: driftMetres must be less than half a cell (0.25)"],
  ["ros: 2", "ros: 2\narm: true", "5: arm is not a known key"],
  ["rosbridge", "mavlink", "1: driver must be rosbridge"],
  [rovers, "", "1: expected the keys driver, frame and vehicles"],
])("mistake %# is placed and named, without the password", (right, wrong, message) => {
  const result = parseFleet(rovers.replace(right, wrong), "fleet.yaml", rosbridgeFormat);
  expect(() => orThrow(result)).toThrow(`fleet.yaml:${message}`);
  expect(() => orThrow(result)).not.toThrow("s3cret");
});

test.each([
  ["udpin:", "udp:", "9: vehicles[0].url must be tcp://HOST:PORT, udpin://"],
  [":14551", "", "9: vehicles[0].url must be tcp://"],
  ["14552", "14551", "10: vehicles[1].url is the same"],
  ["  longitude: 8.0\n", "", "3: frame.longitude is missing"],
])("a copter's mistake %#", (right, wrong, message) => {
  expect(() => orThrow(parseFleet(copters.replace(right, wrong), "f", mavlinkFormat))).toThrow(`f:${message}`);
});

test("the examples are in order", async () => {
  for (const name of ["turtlebot3.yaml", "turtlebot4.yaml", "turtlebot2-vicon.yaml"]) {
    expect([...(await createHardwareDrivers("rosbridge", [0, 1], { config: example(name) })).keys()]).toEqual([0, 1]);
  }
  const drivers = await createHardwareDrivers("mavlink", [2], { config: example("copters.yaml"), arm: true });
  expect(drivers.get(2)?.frame).toEqual({
    cellMetres: 5,
    originX: 0,
    originY: 0,
    yaw: 0,
    geoOrigin: { latitude: 47, longitude: 8 },
  });
});

test("a file with any line endings, in UTF-16, or as JSON with tabs, reads the same", async () => {
  const json = { driver: "rosbridge", frame: { cellMetres: 0.5 }, ros: 1, commandType: "Twist", poseIsWorld: true };
  const config = join(scratchFolder(), "fleet");
  for (const content of [
    Buffer.from(`\ufeff${rovers.replaceAll("\n", "\r\n")}`, "utf16le"),
    rovers.replaceAll("\n", "\r"),
    JSON.stringify({ ...json, vehicles: [{ id: 1, url: "ws://127.0.0.1:1" }] }, null, "\t"),
  ]) {
    writeFileSync(config, content);
    expect((await createHardwareDrivers("rosbridge", [1], { config })).get(1)?.frame?.cellMetres).toBe(0.5);
  }
});

test("no driver is made without a file, for an id that it lacks, or for a copter without --arm", async () => {
  const config = example("copters.yaml");
  for (const [ids, options, message] of [
    [[0], { arm: true }, "no default vehicle address"],
    [[3], { config, arm: true }, "has no id 3, only 0, 1, 2"],
    [[0], { config }, "needs --arm"],
  ] as const) {
    const attempt = createHardwareDrivers("mavlink", [...ids], options);
    await expect(attempt).rejects.toThrow(InputError);
    await expect(attempt).rejects.toThrow(message);
  }
});
