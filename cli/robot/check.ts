import type { Finding } from "../../actors/drivers/vehicle/body.ts";
import { checkFleet } from "../../actors/drivers/vehicle/fleet.ts";
import { InputError } from "../../src/errors.ts";
import type { GridSize } from "../../src/grid.ts";
import { loadMap } from "../options/map.ts";
import { note, printResult } from "../terminal/print.ts";
import type { DriverOptions } from "./drivers.ts";
import { fleetRequestOf } from "./hardware-driver.ts";

export interface CheckOptions extends DriverOptions {
  readonly id?: number[];
  readonly size?: GridSize;
  readonly json?: boolean;
}

/** Prints what each vehicle has and lacks for a mission. */
export async function checkVehicles(options: CheckOptions): Promise<void> {
  if (options.driver === "sim") throw new InputError("--check is for real vehicles: --driver rosbridge or mavlink");
  const request = await fleetRequestOf(options.driver, options.id, options);
  const grid = options.map === undefined ? options.size : await loadMap(options.map, options);
  note("Listening for a few seconds. Nothing will move.");
  const vehicles = [...(await checkFleet(options.driver, request, grid))].map(([id, findings]) => ({
    id,
    ready: findings.every(({ verdict }) => verdict !== "failed"),
    findings,
  }));
  const ready = vehicles.every((vehicle) => vehicle.ready);
  printResult(options.json, { ready, vehicles }, () =>
    vehicles
      .flatMap(({ id, ready, findings }) => [
        `robot ${id} is ${ready ? "ready" : "NOT READY"}`,
        ...findings.map(lineOf),
      ])
      .join("\n"),
  );
  if (!ready) process.exitCode = 1;
}

function lineOf({ item, verdict, text }: Finding): string {
  return `  ${(verdict === "failed" ? "FAILED" : verdict).padEnd(9)}${item.padEnd(10)}${text}`;
}
