import type { Command } from "commander";
import type { Driver } from "../../actors/drivers/driver.ts";
import type { FleetRequest, HardwareKind } from "../../actors/drivers/vehicle/fleet.ts";
import { readInputText } from "../../files/read-input.ts";
import { InputError } from "../../src/errors.ts";
import { note } from "../terminal/print.ts";

export interface HardwareOptions {
  readonly config?: string;
  readonly arm?: boolean;
}

export function addHardwareOptions(command: Command): Command {
  return command
    .option("--config <file>", "rosbridge, mavlink: the vehicles' addresses, frame and tolerances (YAML or JSON)")
    .option("--arm", "mavlink: allow the driver to start the motors and take off");
}

/** A driver for each of `ids`, from the checked configuration file. None of them has touched its vehicle yet. */
export async function createHardwareDrivers(
  kind: HardwareKind,
  ids: number[],
  options: HardwareOptions,
): Promise<Map<number, Driver>> {
  const request = await fleetRequestOf(kind, ids, options);
  const { createFleetDrivers } = await import("../../actors/drivers/vehicle/fleet.ts");
  return createFleetDrivers(kind, request);
}

export async function fleetRequestOf(
  kind: HardwareKind,
  ids: number[] | undefined,
  { config, arm }: HardwareOptions,
): Promise<FleetRequest> {
  if (config === undefined) {
    throw new InputError(
      `--driver ${kind} needs --config FILE, as there is no default vehicle address; \`covey vehicles\` writes an example`,
    );
  }
  const report = (robot: number, text: string): void => note(`robot ${robot}: ${text}`);
  return { text: await readInputText(config), file: config, ids, arm, report };
}
