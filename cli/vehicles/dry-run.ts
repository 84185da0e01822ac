import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { stringify } from "yaml";
import type { Preset } from "../../actors/drivers/rosbridge/presets.ts";
import type { Closest } from "../../actors/simulator/arena.ts";
import {
  type QuadcopterOptions,
  type Simulator,
  simulateQuadcopters,
  simulateTurtlebots,
  type TurtlebotOptions,
  type WorldOptions,
} from "../../actors/simulator/simulator.ts";
import { type SimulatedVehicle, stepSeconds } from "../../actors/simulator/vehicle.ts";
import { checkOutput, writeOutput } from "../../files/write-output.ts";
import { InputError } from "../../src/errors.ts";
import { frameAtOrigin } from "../../src/maps/plain-frame.ts";
import type { Model } from "../../src/motion.ts";
import { chooseStarts, loadMap, type MapOptions, mapInputs } from "../options/map.ts";
import { interruptSignal } from "../terminal/interrupt.ts";
import { formatNumber, formatRows, note, printResult, warn } from "../terminal/print.ts";
import { instructions } from "./instructions.ts";

export interface DryRunOptions extends Pick<TurtlebotOptions, "commandType" | "pose">, MapOptions {
  readonly model: Model;
  readonly robots?: number;
  readonly starts?: string;
  readonly seed: number;
  readonly sensors?: TurtlebotOptions["sensors"] | QuadcopterOptions["sensors"];
  readonly preset?: Preset;
  readonly askew: number;
  readonly speed: number;
  readonly noise: number;
  readonly lagMs: number;
  readonly ros: "1" | "2";
  readonly link: "udp" | "tcp";
  readonly out?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

type AnySimulator = Simulator<SimulatedVehicle>;

/** The cell sizes of the paper's real experiments. */
const usualCellMetres: Readonly<Record<Model, number>> = { quadcopter: 5, turtlebot: 0.61 };
/** After a longer stall the simulator skips time, since vehicles must not run on while their drivers cannot act. */
const longestCatchUpSteps = 2;

/** Runs simulated vehicles until Ctrl-C, and then reports how close they came to anything. */
export async function dryRun(path: string, options: DryRunOptions): Promise<void> {
  const output = { force: options.force, inputs: [path, options.starts, ...mapInputs(options)] };
  if (options.out !== undefined) await checkOutput(options.out, output);
  // Alone, an origin only places the copters, and the map need have no cell size.
  const placing = options.cell === undefined && mapInputs(options).length === 0 ? {} : options;
  const map = await loadMap(path, placing);
  const frame = map.frame ?? frameAtOrigin(usualCellMetres[options.model]);
  const starts = await chooseStarts(map, options);
  const world = { map, frame, starts, seed: options.seed, noise: options.noise, lagSeconds: options.lagMs / 1000 };
  const simulator = await simulate(world, options);
  let folder: string | undefined;
  try {
    if (options.out === undefined) folder = await mkdtemp(join(tmpdir(), "covey-vehicles-"));
    const file = options.out ?? join(folder as string, "fleet.yaml");
    await writeOutput(file, [configurationText(simulator, options.speed)], output);
    const signal = interruptSignal();
    note(
      instructions({
        model: options.model,
        isBlind: options.sensors === "none",
        placing,
        path,
        map,
        file,
        count: simulator.vehicles.length,
      }),
    );
    await keepTime(simulator, options.speed, signal);
  } finally {
    await simulator.close();
    if (folder) await rm(folder, { recursive: true, force: true });
  }
  report(simulator, options.json);
}

function simulate(world: WorldOptions, options: DryRunOptions): Promise<AnySimulator> {
  const { model, sensors = model === "turtlebot" ? "scan" : "rangefinders", preset, link } = options;
  const isOnWheels = sensors === "scan" || sensors === "ranges";
  if (isOnWheels !== (model === "turtlebot"))
    throw new InputError(`--sensors ${sensors} does not go with --model ${model}`);
  if (preset && sensors !== "scan") throw new InputError("--preset needs --model turtlebot, with its scanner");
  if (!isOnWheels) {
    const origin = world.frame.geoOrigin ?? options.geoOrigin ?? { latitude: 47, longitude: 8 };
    return simulateQuadcopters(world, { link, origin, sensors });
  }
  const kind = preset ?? (sensors === "scan" ? "turtlebot3-lds01" : "turtlebot2");
  return simulateTurtlebots(world, {
    ...options,
    sensors,
    kind,
    askewDegrees: options.askew,
    ros: options.ros === "1" ? 1 : 2,
  });
}

function configurationText({ configuration: { vehicles, ...shared } }: AnySimulator, speed: number): string {
  // On a busy computer either process may stall for a while, however fast the simulated clock runs.
  const timing = speed === 1 ? {} : { clockRate: speed, lostSeconds: Math.ceil(3 * speed + 1), connectSeconds: 300 };
  return stringify({ ...shared, ...timing, vehicles });
}

async function keepTime(simulator: AnySimulator, speed: number, signal: AbortSignal): Promise<void> {
  const stepMs = (stepSeconds * 1000) / speed;
  let hasWarned = false;
  for (let dueMs = performance.now(); !signal.aborted; ) {
    simulator.step();
    if (!hasWarned && hadContact(simulator.arena.closest)) {
      warn(`a vehicle touched something at ${formatNumber(simulator.seconds, 1)} s`);
      hasWarned = true;
    }
    dueMs = Math.max(dueMs + stepMs, performance.now() - longestCatchUpSteps * stepMs);
    await sleep(Math.max(0, dueMs - performance.now()));
  }
}

function hadContact({ vehicleMetres, wallMetres }: Closest): boolean {
  return Math.min(vehicleMetres, wallMetres) <= 0;
}

function report({ arena: { closest }, vehicles, seconds }: AnySimulator, json: boolean | undefined): void {
  const rounded = (metres: number): number | null => (Number.isFinite(metres) ? Number(metres.toFixed(3)) : null);
  const result = {
    vehicles: vehicles.length,
    simulatedSeconds: Math.round(seconds),
    closestVehicleMetres: rounded(closest.vehicleMetres),
    closestWallMetres: rounded(closest.wallMetres),
    contact: hadContact(closest),
  };
  const shown = (metres: number | null, otherwise: string): string =>
    metres === null ? otherwise : `${formatNumber(metres, 2)} m`;
  printResult(json, result, () =>
    [
      `${result.contact ? "CONTACT" : "No contact"} in ${result.simulatedSeconds} simulated seconds. From hull to hull:`,
      formatRows([
        ["closest to another vehicle", shown(result.closestVehicleMetres, "there was no other")],
        ["closest to a wall", shown(result.closestWallMetres, "never next to one")],
      ]),
    ].join("\n"),
  );
  if (result.contact) process.exitCode = 1;
}
