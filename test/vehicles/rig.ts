import { expect, onTestFinished } from "vitest";
import { type Driver, DriverFault } from "../../actors/drivers/driver.ts";
import { copterModes } from "../../actors/drivers/mavlink/codec.ts";
import { checkFleet, createFleetDrivers, type HardwareKind } from "../../actors/drivers/vehicle/fleet.ts";
import { distanceBetween } from "../../actors/drivers/vehicle/world-pose.ts";
import { Quadcopter } from "../../actors/simulator/quadcopter.ts";
import {
  type QuadcopterOptions,
  type Simulator,
  simulateQuadcopters,
  simulateTurtlebots,
  type TurtlebotOptions,
  type WorldOptions,
} from "../../actors/simulator/simulator.ts";
import { steppedClock } from "../../actors/simulator/stepped-clock.ts";
import type { SimulatedVehicle } from "../../actors/simulator/vehicle.ts";
import { toMetres } from "../../src/frame.ts";
import type { Pose } from "../../src/grid.ts";
import { applyMove } from "../../src/motion.ts";
import { mapOf } from "../harness/pictures.ts";

interface RigOptions extends Partial<WorldOptions> {
  /** Laid over the configuration that the simulator gives. */
  config?: object;
}

/** Turned and shifted, so that a mix-up of grid and world shows. */
const placed = { originX: 3, originY: -2, yaw: 0.5 };

function worldOf(picture: string | undefined, cellMetres: number, options: RigOptions): WorldOptions {
  const map = options.map ?? mapOf(picture as string);
  const starts = map.starts ?? [];
  return { map, starts, frame: { cellMetres, ...placed }, seed: 1, noise: 1, lagSeconds: 0.05, ...options };
}

async function rigOf<Vehicle extends SimulatedVehicle>(
  simulator: Simulator<Vehicle>,
  world: WorldOptions,
  config = {},
) {
  const clock = await steppedClock(simulator);
  const made: Driver[] = [];
  const reports: string[] = [];
  onTestFinished(async () => {
    // A driver stays with a copter until it is disarmed.
    const landed = { isArmed: false, mode: copterModes.land };
    for (const each of simulator.vehicles) if (each instanceof Quadcopter) Object.assign(each.controller, landed);
    await Promise.all(made.map((driver) => driver.close()));
    await clock.close();
    await simulator.close();
  });
  async function connect(changes = {}) {
    const drivers = await createFleetDrivers(simulator.configuration.driver as HardwareKind, {
      text: JSON.stringify({ ...simulator.configuration, ...config, ...changes }),
      file: "fleet.json",
      ids: world.starts.map((_, id) => id),
      arm: true,
      report: (_, text) => reports.push(text),
      clock,
    });
    made.push(...drivers.values());
    return [...drivers.values()];
  }
  const drivers = await connect();
  const [driver, vehicle] = [drivers[0], simulator.vehicles[0]];
  let pose: Pose = world.starts[0];
  const centre = (x: number, y: number) => toMetres(world.frame, world.map, [x, y]);
  return {
    ...{ simulator, world, clock, reports, connect, drivers, driver, vehicle, centre },
    /** Robot 0's findings, as lines. */
    async check() {
      const text = JSON.stringify({ ...simulator.configuration, ...config });
      const findings = await checkFleet(
        simulator.configuration.driver as HardwareKind,
        { text, file: "f", ids: [0], clock },
        world.map,
      );
      return (findings.get(0) ?? []).map(({ verdict, item, text }) => `${verdict} ${item}: ${text}`);
    },
    /** Makes robot 0's moves, each with `cleared` telling it what may follow. */
    async drive(moves: string, cleared = (done: number) => moves.slice(done + 1)) {
      const seen = [];
      for (const [done, move] of [...moves].entries()) {
        seen.push(await driver.move(move, applyMove(pose, move), () => cleared(done)));
        pose = seen[done].pose;
      }
      return seen;
    },
    look: () => driver.look({ size: world.map }),
    /** Makes robot 0's moves, and returns its last observation. */
    async go(moves: string) {
      for (const move of moves.slice(0, -1)) pose = (await driver.move(move, applyMove(pose, move))).pose;
      const seen = await driver.move(moves.slice(-1), applyMove(pose, moves.slice(-1)));
      pose = seen.pose;
      return seen;
    },
    /** The true distance of robot 0 from a cell's centre. */
    metresFrom: (x: number, y: number) => distanceBetween(vehicle.pose, centre(x, y)),
    /** Puts something on a cell, at the height of robot 0. */
    obstruct(x: number, y: number) {
      const pose = { ...centre(x, y), yaw: 0, z: vehicle.pose.z };
      const solid = { pose, radiusMetres: world.frame.cellMetres / 4 };
      simulator.arena.solids.add(solid);
      return () => simulator.arena.solids.delete(solid);
    },
    after: (seconds: number, act: () => unknown) => void clock.sleep(seconds).then(act),
  };
}

export async function turtlebots(picture: string | undefined, options: RigOptions & Partial<TurtlebotOptions> = {}) {
  const world = worldOf(picture, 0.61, options);
  const build = { ros: 2, commandType: "Twist", pose: "mocap", sensors: "scan", ...options } as const;
  return rigOf(await simulateTurtlebots(world, build), world, options.config);
}

export async function quadcopters(picture: string | undefined, options: RigOptions & Partial<QuadcopterOptions> = {}) {
  const world = worldOf(picture, 5, options);
  const build = { link: "udp", origin: { latitude: -35.36, longitude: 149.16 }, ...options } as const;
  return rigOf(await simulateQuadcopters(world, build), world, options.config);
}

export async function expectFault(attempt: Promise<unknown>, kind: DriverFault["kind"], message: RegExp) {
  const fault = await attempt.catch((error) => error);
  expect(fault).toBeInstanceOf(DriverFault);
  expect({ kind: fault.kind, message: fault.message }).toEqual({ kind, message: expect.stringMatching(message) });
  return fault as DriverFault;
}
