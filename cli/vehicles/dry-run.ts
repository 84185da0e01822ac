import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stringify } from "yaml";
import { startVehicles, type VehiclesOptions, type VehiclesReport } from "../../actors/simulator/start-vehicles.ts";
import { checkOutput, writeOutput } from "../../files/write-output.ts";
import { chooseStarts, loadMap, type MapOptions, mapInputs } from "../options/map.ts";
import { interruptSignal, whenAborted } from "../terminal/interrupt.ts";
import { formatNumber, formatRows, note, printResult, warn } from "../terminal/print.ts";
import { instructions } from "./instructions.ts";

export interface DryRunOptions extends Omit<VehiclesOptions, "map" | "starts" | "ros" | "geoOrigin">, MapOptions {
  readonly robots?: number;
  readonly starts?: string;
  readonly seed: number;
  readonly askew: number;
  readonly ros: "1" | "2";
  readonly out?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

/** Runs simulated vehicles until Ctrl-C, and then reports how close they came to anything. */
export async function dryRun(path: string, options: DryRunOptions): Promise<void> {
  const output = { force: options.force, inputs: [path, options.starts, ...mapInputs(options)] };
  if (options.out !== undefined) await checkOutput(options.out, output);
  // Alone, an origin only places the copters, and the map need have no cell size.
  const placing = options.cell === undefined && mapInputs(options).length === 0 ? {} : options;
  const map = await loadMap(path, placing);
  const starts = await chooseStarts(map, options);
  const vehicles = await startVehicles({
    ...options,
    map,
    starts,
    askewDegrees: options.askew,
    ros: options.ros === "1" ? 1 : 2,
    onContact: (seconds) => warn(`a vehicle touched something at ${formatNumber(seconds, 1)} s`),
  });
  let folder: string | undefined;
  try {
    if (options.out === undefined) folder = await mkdtemp(join(tmpdir(), "covey-vehicles-"));
    const file = options.out ?? join(folder as string, "fleet.yaml");
    await writeOutput(file, [stringify(vehicles.configuration)], output);
    const signal = interruptSignal();
    const isBlind = options.sensors === "none";
    note(instructions({ model: options.model, isBlind, placing, path, map, file, count: starts.length }));
    await whenAborted(signal);
    print(await vehicles.stop(), options.json);
  } finally {
    await vehicles.stop();
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}

function print(result: VehiclesReport, json: boolean | undefined): void {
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
