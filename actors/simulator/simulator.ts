import { InputError } from "../../src/errors.ts";
import type { Frame } from "../../src/frame.ts";
import type { Pose } from "../../src/grid.ts";
import type { GeoPoint } from "../../src/maps/geodesy.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import { mix, seededRandom } from "../../src/random.ts";
import type { CommandType } from "../drivers/rosbridge/messages.ts";
import { compose, type WorldPose, worldPoseOf } from "../drivers/vehicle/world-pose.ts";
import { Arena } from "./arena.ts";
import type { MavlinkLink } from "./mavlink-server.ts";
import { Quadcopter } from "./quadcopter.ts";
import { sonarOffsetMetres, sonarTopics, Turtlebot } from "./turtlebot.ts";
import { type TurtlebotName, turtlebotKinds } from "./turtlebot-kinds.ts";
import { Noise, type SimulatedVehicle, type Surroundings, stepSeconds } from "./vehicle.ts";

export interface WorldOptions {
  readonly map: GridMap;
  readonly frame: Frame;
  readonly starts: readonly Pose[];
  readonly seed: number;
  /** 1 is a good real vehicle, and 0 a perfect one. */
  readonly noise: number;
  readonly lagSeconds: number;
}

export interface TurtlebotOptions {
  readonly ros: 1 | 2;
  readonly commandType: CommandType;
  readonly pose: "mocap" | "odometry" | "amcl";
  /** A TurtleBot 2 unless given. */
  readonly kind?: TurtlebotName;
  /** How far off the grid each robot is set down, one way or the other. */
  readonly askewDegrees?: number;
  readonly sensors: "scan" | "ranges";
}

export interface QuadcopterOptions {
  readonly link: MavlinkLink;
  readonly origin: GeoPoint;
  readonly sensors?: "rangefinders" | "proximity" | "none";
}

type Keys = Record<string, unknown>;

/** The content of a configuration file. */
export type FleetConfiguration = Keys & { readonly vehicles: readonly Keys[] };

const mostVehicles = 64;

/** A fleet in its arena, each vehicle on a loopback port of its own. It has no clock: its owner calls `step`. */
export class Simulator<Vehicle extends SimulatedVehicle> {
  readonly arena: Arena;
  readonly vehicles: readonly Vehicle[];
  /** What a driver needs to run this fleet. */
  readonly configuration: FleetConfiguration;
  #steps = 0;

  constructor(arena: Arena, vehicles: readonly Vehicle[], configuration: FleetConfiguration) {
    this.arena = arena;
    this.vehicles = vehicles;
    this.configuration = configuration;
  }

  get seconds(): number {
    return this.#steps * stepSeconds;
  }

  step(): void {
    this.#steps++;
    for (const vehicle of this.vehicles) vehicle.step(this.#steps);
    this.arena.measure(this.vehicles);
  }

  async close(): Promise<void> {
    await Promise.all(this.vehicles.map((vehicle) => vehicle.close()));
  }
}

export async function simulateTurtlebots(
  world: WorldOptions,
  options: TurtlebotOptions,
): Promise<Simulator<Turtlebot>> {
  const { ros, commandType, pose, sensors, kind = "turtlebot2", askewDegrees = 2.5 } = options;
  const arena = new Arena(world.map, world.frame, true);
  const [vehicles, entries] = await deploy(world, arena, 0.6, (id, centre, surroundings) => {
    const { noise } = surroundings;
    // Odometry takes the start on trust, so such a robot is set down on a mark.
    const [x, y] = [0, 0].map(() => noise.normal(pose === "odometry" ? 0.005 : 0.02));
    const yaw = (Math.sign(noise.normal(1)) * askewDegrees * (1 + noise.normal(0.07)) * Math.PI) / 180;
    const build = { ros, commandType, namespace: `robot${id}`, kind: turtlebotKinds[kind] };
    return new Turtlebot(compose(centre, { x, y, yaw }), build, surroundings);
  });
  return new Simulator(arena, vehicles, {
    driver: "rosbridge",
    frame: world.frame,
    ros,
    commandType,
    ...(pose === "mocap" && { poseTopic: "pose", poseType: "PoseStamped" }),
    ...(pose === "amcl" && { poseType: "TF" }),
    ...(pose === "odometry" && sensors === "scan" && { walls: "align" }),
    ...(sensors === "scan"
      ? { scanTopic: "scan" }
      : { rangeTopics: sonarTopics, rangeOffsetMetres: sonarOffsetMetres }),
    ...(kind === "turtlebot2" ? { nullIsClear: true } : { preset: kind }),
    vehicles: entries.map((entry, id) => (pose === "odometry" ? { ...entry, start: world.starts[id] } : entry)),
  });
}

export async function simulateQuadcopters(
  world: WorldOptions,
  { link, origin, sensors = "rangefinders" }: QuadcopterOptions,
): Promise<Simulator<Quadcopter>> {
  const arena = new Arena(world.map, world.frame, false);
  const [vehicles, entries] = await deploy(world, arena, 3, (id, pose, surroundings) => {
    const [x, y, yaw] = [0.2, 0.2, 2].map((deviation) => surroundings.noise.normal(deviation));
    return new Quadcopter(compose(pose, { x, y, yaw }), { systemId: id + 1, link, origin, sensors }, surroundings);
  });
  const { geoOrigin: _geoOrigin, ...placement } = world.frame;
  return new Simulator(arena, vehicles, {
    driver: "mavlink",
    frame: { ...placement, ...origin },
    altitudeMetres: 5,
    ...(sensors === "rangefinders" ? { nullIsClear: true } : { sensors }),
    ...(sensors === "proximity" && { maximumRangeMetres: 20 }),
    vehicles: entries,
  });
}

/** Makes a vehicle for each start and opens its port. Returns them, and their entries in the configuration. */
async function deploy<Vehicle extends SimulatedVehicle>(
  { map, frame, starts, seed, noise, lagSeconds }: WorldOptions,
  arena: Arena,
  smallestCellMetres: number,
  create: (id: number, pose: WorldPose, surroundings: Surroundings) => Vehicle,
): Promise<[Vehicle[], Keys[]]> {
  if (starts.length > mostVehicles) {
    throw new InputError(`${starts.length} vehicles are past the simulator's limit of ${mostVehicles}`);
  }
  if (frame.cellMetres < smallestCellMetres) {
    throw new InputError(`cells of ${frame.cellMetres} m are too small; give --cell ${smallestCellMetres} or more`);
  }
  const vehicles = starts.map((start, id) => {
    const surroundings = { arena, lagSeconds, noise: new Noise(seededRandom(mix(seed, id)), noise) };
    return create(id, worldPoseOf(frame, map, start), surroundings);
  });
  for (const vehicle of vehicles) arena.solids.add(vehicle);
  return [vehicles, await Promise.all(vehicles.map(async (vehicle, id) => ({ id, ...(await vehicle.listen()) })))];
}
