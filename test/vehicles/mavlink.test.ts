import { createSocket } from "node:dgram";
import { once } from "node:events";
import { common, type MavLinkData, minimal } from "node-mavlink";
import { describe, expect, test } from "vitest";
import { build, copterModes, MavlinkCodec } from "../../actors/drivers/mavlink/codec.ts";
import { mavlinkFormat } from "../../actors/drivers/mavlink/settings.ts";
import { Telemetry } from "../../actors/drivers/mavlink/telemetry.ts";
import { wallClock } from "../../actors/drivers/vehicle/clock.ts";
import { distanceBetween } from "../../actors/drivers/vehicle/world-pose.ts";
import { seededRandom } from "../../src/random.ts";
import { expectFault, quadcopters } from "./rig.ts";

const field = `
  .#...
  0..#1
  #....`;

type Rig = Awaited<ReturnType<typeof quadcopters>>;

/** Changes the fields of every message of one kind, or drops it. */
function tamper({ vehicle }: Rig, kind: new () => MavLinkData, fields?: object) {
  vehicle.server.tamper = (message) => (message instanceof kind ? fields && Object.assign(message, fields) : message);
}

function record({ vehicle }: Rig, direction: "in" | "out") {
  const messages: MavLinkData[] = [];
  vehicle.server.tamper = (message, way) => {
    if (way === direction) messages.push(message);
    return message;
  };
  return messages;
}

async function freeUdpPort() {
  const socket = createSocket("udp4");
  await once(socket.bind(0, "127.0.0.1"), "listening");
  const { port } = socket.address();
  await once(socket.close(), "close");
  return port;
}

async function airborne(options: Parameters<typeof quadcopters>[1] = {}) {
  const rig = await quadcopters(field, options);
  await rig.look();
  return rig;
}

test.each(["udpout", "udpin", "tcp"] as const)(
  "over %s it takes off, flies, senses, hovers and lands",
  async (kind) => {
    const link = { udpout: "udp", tcp: "tcp", udpin: { sendsToPort: await freeUdpPort() } } as const;
    const rig = await quadcopters(field.replace("1", "."), { link: link[kind] });
    expect(await rig.look()).toMatchObject({ pose: { x: 0, y: 1, heading: "E" }, free: [true, true, false, false] });
    expect((await rig.go("E")).free).toEqual([true, false, true, true]);
    const { pose, free, measured } = await rig.go("SEN");
    expect([pose, free]).toEqual([{ x: 2, y: 1, heading: "E" }, [false, true, true, true]]);
    const about = (value: number) => expect.closeTo(value, 0);
    const { x, y } = rig.centre(2, 1);
    expect(measured).toMatchObject({ x: about(x), y: about(y), z: about(5), ranges: [about(2.5), null, null, null] });
    const heard = record(rig, "in");
    await rig.clock.sleep(20);
    expect(rig.metresFrom(2, 1)).toBeLessThan(0.6);
    expect(heard.filter((message) => message instanceof minimal.Heartbeat)).toHaveLength(20);
    await rig.driver.close();
    expect(rig.vehicle).toMatchObject({ controller: { isArmed: false }, pose: { z: 0 } });
  },
);

test.each([0.2, 1.9, 3.3, -1.2])(
  "with its nose at %f rad it tells north from south, and logs heading E",
  async (yaw) => {
    const rig = await quadcopters(field);
    rig.vehicle.airframe.pose = { ...rig.vehicle.pose, yaw };
    await rig.look();
    expect(await rig.go("E")).toMatchObject({ pose: { x: 1, y: 1, heading: "E" }, free: [true, false, true, true] });
  },
);

test("copters share one frame, though each has its local origin under itself, and see each other", async () => {
  const rig = await quadcopters("0..1");
  const sent = rig.simulator.vehicles.map((vehicle) => record({ ...rig, vehicle }, "out"));
  const seen = await Promise.all(rig.drivers.map((driver) => driver.look({ size: rig.world.map })));
  expect(seen.map(({ pose }) => pose.x)).toEqual([0, 3]);
  for (const messages of sent) {
    const local = messages.find((message) => message instanceof common.LocalPositionNed) as common.LocalPositionNed;
    expect(Math.hypot(local.x, local.y)).toBeLessThan(0.5);
  }
  // A beam is thin, so it needs a wide copter to be sure of a hit.
  Object.assign(rig.simulator.vehicles[1], { radiusMetres: 1 });
  expect((await rig.go("EE")).free).toEqual([false, false, true, false]);
  expect(distanceBetween(rig.vehicle.pose, rig.simulator.vehicles[1].pose)).toBeCloseTo(5, 0);
});

describe("the wire, by MAVLink's own numbers", () => {
  test("the commands of a flight", async () => {
    const rig = await quadcopters(field);
    const heard = record(rig, "in");
    await rig.look();
    await rig.driver.close();
    const commands = heard.filter((message) => message instanceof common.CommandLong);
    const firsts = commands.filter(({ command }, at) => command !== 178 || commands[at - 1].command !== 178);
    expect(firsts.map(({ command, _param1, _param2, _param7 }) => [command, _param1, _param2, _param7])).toEqual([
      [511, 33, 100_000, 0],
      [511, 1, 100_000, 0],
      [511, 132, 100_000, 0],
      [176, 1, 4, 0],
      [400, 1, 0, 0],
      [22, 0, 0, 5],
      [178, 1, 1.5, 0],
      [21, 0, 0, 0],
    ]);
    const setpoint = heard.find((message) => message instanceof common.SetPositionTargetGlobalInt);
    expect(setpoint).toMatchObject({ coordinateFrame: 6, typeMask: 0b1001_1111_1000, alt: 5, targetSystem: 1 });
  });

  test("heading 0 is north, orientation 2 is to the right, and distances are in centimetres", () => {
    const frame = { cellMetres: 5, latitude: 45, longitude: 10 };
    const keys = { id: 0, url: "tcp://127.0.0.1:1", systemId: 1, altitudeMetres: 5, frame };
    const telemetry = new Telemetry(mavlinkFormat.vehicle.parse(keys), { ...wallClock(1), now: () => 0 });
    telemetry.take(build(common.GlobalPositionInt, { lat: 450_010_000, lon: 100_010_000, relativeAlt: 4000, hdg: 0 }));
    telemetry.take(build(common.DistanceSensor, { orientation: 2, currentDistance: 250, maxDistance: 700 }));
    const [x, y] = [78.85, 111.13].map((metres) => expect.closeTo(metres, 1));
    expect(telemetry.pose.value).toEqual({ x, y, z: 4, yaw: Math.PI / 2 });
    expect(telemetry.sensors[1].stream.value).toMatchObject({ from: { yaw: 0 }, ranges: [2.5], maximum: 7 });
  });

  test("packets are found among noise and across reads, and a damaged one is dropped", () => {
    const codec = new MavlinkCodec(7, 1);
    const packets = Array.from({ length: 40 }, (_, lat) => codec.encode(build(common.GlobalPositionInt, { lat })));
    packets[1][11] ^= 1;
    const bytes = Buffer.concat([Buffer.from("boot log"), ...packets]);
    const read = [...codec.decode(bytes.subarray(0, 13)), ...codec.decode(bytes.subarray(13))];
    expect(read).toHaveLength(39);
    expect(read[1]).toMatchObject({ system: 7, message: { lat: 2 } });
  });
});

describe("it stays on the ground", () => {
  const config = { connectSeconds: 3 };
  test.each([
    [common.DistanceSensor, undefined, "sensor", /nothing has come from the front DISTANCE_SENSOR/],
    [common.GlobalPositionInt, { lat: 0, lon: 0 }, "sensor", /needs a GPS fix/],
    [common.GlobalPositionInt, { lat: 100 }, "drift", /outside the 5×3 grid/],
    [minimal.Heartbeat, undefined, "link", /no heartbeat from system 1 at udpout:/],
    [minimal.Heartbeat, { autopilot: minimal.MavAutopilot.PX4 }, "link", /not an ArduPilot multirotor/],
    [minimal.Heartbeat, { type: minimal.MavType.GROUND_ROVER }, "link", /not an ArduPilot multirotor/],
    [common.CommandAck, undefined, "link", /ignored the order to send GLOBAL_POSITION_INT/],
  ] as const)("case %#", async (message, fields, kind, text) => {
    const rig = await quadcopters(field, { config });
    tamper(rig, message, fields);
    await expectFault(rig.look(), kind, text);
    expect(rig.vehicle.controller).toMatchObject({ isArmed: false, mode: copterModes.stabilize });
  });

  test("when the system id is wrong", async () => {
    const rig = await quadcopters("0.");
    const [driver] = await rig.connect({
      ...config,
      vehicles: [{ ...rig.simulator.configuration.vehicles[0], systemId: 9 }],
    });
    await expectFault(driver.look({ size: rig.world.map }), "link", /system 1 is there; see systemId/);
  });

  test("when a pre-arm check fails, or it cannot lift off", async () => {
    const unfit = await quadcopters(field, { config: { preArmSeconds: 9 } });
    unfit.vehicle.controller.preArmFailure = "Compass not calibrated";
    await expectFault(unfit.look(), "stuck", /pre-arm checks fail after 9 s; it said "PreArm: Compass not calibrated"/);
    const heavy = await quadcopters(field);
    heavy.vehicle.airframe.thrust = 0;
    await expectFault(heavy.look(), "stuck", /failed to take off/);
    await heavy.driver.close();
    expect(heavy.vehicle.controller.isArmed).toBe(false);
  });
});

describe("in the air", () => {
  test.each([1, 2, 3])("it flies on a slow link that loses a fifth of the packets, seed %i", async (seed) => {
    const rig = await quadcopters(field, { lagSeconds: 0.2 });
    const random = seededRandom(seed);
    rig.vehicle.server.tamper = (message) => (random.fraction() < 0.2 ? undefined : message);
    await rig.look();
    expect((await rig.go("EE")).free).toEqual([false, true, true, true]);
  });

  test("a new process takes over a copter that hovers in guided mode, and no other", async () => {
    const rig = await airborne({ link: "tcp" });
    await rig.go("E");
    const [successor] = await rig.connect();
    expect((await successor.look({ size: rig.world.map })).pose).toEqual({ x: 1, y: 1, heading: "E" });
    rig.vehicle.controller.mode = copterModes.loiter;
    await expectFault((await rig.connect())[0].look({ size: rig.world.map }), "link", /in the air in another mode/);
  });

  test("it goes back to its own cell when the next fills", async () => {
    const rig = await airborne();
    rig.after(1.5, () => rig.obstruct(1, 1));
    await expectFault(rig.go("E"), "blocked", /came into cell \(1, 1\)/);
    expect(rig.metresFrom(0, 1)).toBeLessThan(0.6);
    expect(rig.simulator.arena.closest.vehicleMetres).toBeGreaterThan(0.5);
  });

  test.each([
    [common.DistanceSensor, undefined, /has been silent/],
    [common.DistanceSensor, { timeBootMs: 9000 }, /is stale/],
    [common.DistanceSensor, { currentDistance: 0 }, /reads 0.0/],
    [common.DistanceSensor, { signalQuality: 1 }, /no reading/],
    [common.DistanceSensor, { currentDistance: 65535 }, /gives null/],
    [common.DistanceSensor, { id: 10, currentDistance: 2000 }, /gives null/],
    [common.GlobalPositionInt, undefined, /position is unknown/],
  ] as const)("it stops when its data fails, case %#", async (message, fields, text) => {
    const rig = await airborne({ config: { nullIsClear: false } });
    await rig.clock.sleep(1);
    rig.after(0.8, () => tamper(rig, message, fields));
    await expectFault(rig.go("E"), "sensor", text);
    expect(rig.metresFrom(0, 1)).toBeLessThan(3);
  });

  test("it reports being blown off course, sinking, and getting nowhere", async () => {
    for (const [change, kind, text] of [
      [(pose: { y: number }) => ({ pose: { ...pose, y: pose.y + 2 } }), "drift", /off course.*wind/],
      [(pose: object) => ({ pose: { ...pose, z: 2 } }), "drift", /off its height/],
      [() => ({ thrust: 0 }), "stuck", /came no closer/],
    ] as const) {
      const rig = await airborne();
      rig.after(1.5, () => Object.assign(rig.vehicle.airframe, change(rig.vehicle.pose)));
      await expectFault(rig.go("E"), kind, text);
    }
  });

  test("a TCP connection that drops is made again", async () => {
    const rig = await airborne({ link: "tcp" });
    rig.after(1, () => rig.vehicle.server.dropClients());
    expect((await rig.go("E")).pose.x).toBe(1);
  });

  test("close lands it where it is, in mid-move or in mid-climb", async () => {
    const moving = await airborne();
    moving.after(1.5, () => moving.driver.close());
    await expectFault(moving.go("E"), "link", /closed/);
    await moving.driver.close();
    expect(moving.metresFrom(0, 1)).toBeLessThan(2.5);
    const climbing = await quadcopters(field);
    const stop = climbing.clock.every(0.05, () => climbing.vehicle.pose.z > 1 && climbing.driver.close());
    await expectFault(climbing.look(), "link", /closed/);
    stop();
    await climbing.driver.close();
    for (const { vehicle } of [moving, climbing])
      expect(vehicle).toMatchObject({ controller: { isArmed: false }, pose: { z: 0 } });
  });
});
