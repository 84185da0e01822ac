import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../src/errors.ts";
import type { Pose } from "../../src/grid.ts";
import type { GeoPoint } from "../../src/maps/geodesy.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import { frameAtOrigin } from "../../src/maps/plain-frame.ts";
import type { Model } from "../../src/motion.ts";
import type { Preset } from "../drivers/rosbridge/presets.ts";
import type { FleetConfiguration, QuadcopterOptions, Simulator, TurtlebotOptions } from "./simulator.ts";
import { type SimulatedVehicle, stepSeconds } from "./vehicle.ts";

/** The options of `covey vehicles`, with the same defaults. */
export interface VehiclesOptions extends Partial<Omit<TurtlebotOptions, "kind" | "sensors">> {
  /** The true world. Without a frame, its cells are those of the paper's real experiments. */
  readonly map: GridMap;
  readonly starts: readonly Pose[];
  readonly model: Model;
  readonly seed?: number;
  /** Simulated seconds in a real second. */
  readonly speed?: number;
  readonly noise?: number;
  readonly lagMs?: number;
  readonly preset?: Preset;
  readonly sensors?: TurtlebotOptions["sensors"] | QuadcopterOptions["sensors"];
  readonly link?: "udp" | "tcp";
  readonly geoOrigin?: GeoPoint;
  /** Called when a vehicle first touches something. */
  readonly onContact?: (simulatedSeconds: number) => void;
}

/** The distances are the least true ones, from hull to hull; null if there was nothing to be near to. */
export interface VehiclesReport {
  readonly vehicles: number;
  readonly simulatedSeconds: number;
  readonly closestVehicleMetres: number | null;
  readonly closestWallMetres: number | null;
  readonly contact: boolean;
}

export interface RunningVehicles {
  /** The content of the drivers' configuration file. */
  readonly configuration: FleetConfiguration;
  stop(): Promise<VehiclesReport>;
}

type AnySimulator = Simulator<SimulatedVehicle>;

const usualCellMetres: Readonly<Record<Model, number>> = { quadcopter: 5, turtlebot: 0.61 };
/** After a longer stall the simulator skips time, since vehicles must not run on while their drivers cannot act. */
const longestCatchUpSteps = 2;

/** Runs simulated vehicles on the wall clock. They speak rosbridge or MAVLink on loopback. */
export async function startVehicles(options: VehiclesOptions): Promise<RunningVehicles> {
  const { speed = 1 } = options;
  const simulator = await simulate(options);
  const stopping = new AbortController();
  const running = keepTime(simulator, options, stopping.signal).finally(() => simulator.close());
  const { vehicles, ...shared } = simulator.configuration;
  // On a busy computer either process may stall for a while, however fast the simulated clock runs.
  const timing = speed === 1 ? {} : { clockRate: speed, lostSeconds: Math.ceil(3 * speed + 1), connectSeconds: 300 };
  return {
    configuration: { ...shared, ...timing, vehicles },
    async stop(): Promise<VehiclesReport> {
      stopping.abort();
      await running;
      return reportOn(simulator);
    },
  };
}

async function simulate(options: VehiclesOptions): Promise<AnySimulator> {
  const { map, starts, model, seed = 0, noise = 1, lagMs = 50, preset, link = "udp" } = options;
  const { sensors = model === "turtlebot" ? "scan" : "rangefinders" } = options;
  const isOnWheels = sensors === "scan" || sensors === "ranges";
  if (isOnWheels !== (model === "turtlebot"))
    throw new InputError(`--sensors ${sensors} does not go with --model ${model}`);
  if (preset && sensors !== "scan") throw new InputError("--preset needs --model turtlebot, with its scanner");
  // MAVLink's definitions are slow to load, and few programs need them.
  const { simulateQuadcopters, simulateTurtlebots } = await import("./simulator.ts");
  const frame = map.frame ?? frameAtOrigin(usualCellMetres[model]);
  const world = { map, frame, starts, seed, noise, lagSeconds: lagMs / 1000 };
  if (!isOnWheels) {
    const origin = frame.geoOrigin ?? options.geoOrigin ?? { latitude: 47, longitude: 8 };
    return simulateQuadcopters(world, { link, origin, sensors });
  }
  const { ros = 2, commandType = "Twist", pose = "mocap", askewDegrees } = options;
  const kind = preset ?? (sensors === "scan" ? "turtlebot3-lds01" : "turtlebot2");
  return simulateTurtlebots(world, { ros, commandType, pose, askewDegrees, sensors, kind });
}

async function keepTime(simulator: AnySimulator, options: VehiclesOptions, signal: AbortSignal): Promise<void> {
  const stepMs = (stepSeconds * 1000) / (options.speed ?? 1);
  for (let dueMs = performance.now(); !signal.aborted; ) {
    const hadTouched = hasContact(simulator);
    simulator.step();
    if (!hadTouched && hasContact(simulator)) options.onContact?.(simulator.seconds);
    dueMs = Math.max(dueMs + stepMs, performance.now() - longestCatchUpSteps * stepMs);
    await sleep(Math.max(0, dueMs - performance.now()));
  }
}

function hasContact({ arena: { closest } }: AnySimulator): boolean {
  return Math.min(closest.vehicleMetres, closest.wallMetres) <= 0;
}

function reportOn(simulator: AnySimulator): VehiclesReport {
  const { vehicles, seconds } = simulator;
  const { closest } = simulator.arena;
  const rounded = (metres: number): number | null => (Number.isFinite(metres) ? Number(metres.toFixed(3)) : null);
  return {
    vehicles: vehicles.length,
    simulatedSeconds: Math.round(seconds),
    closestVehicleMetres: rounded(closest.vehicleMetres),
    closestWallMetres: rounded(closest.wallMetres),
    contact: hasContact(simulator),
  };
}
