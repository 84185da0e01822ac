import { InputError } from "../../../src/errors.ts";
import { orThrow } from "../../../src/formats/parsing.ts";
import type { Driver } from "../driver.ts";
import type { Body, BodyContext } from "./body.ts";
import { type VehicleClock, wallClock } from "./clock.ts";
import { type FleetFormat, parseFleet } from "./config-file.ts";
import { ControlLoop } from "./control-loop.ts";
import type { Tuning } from "./settings.ts";
import { VehicleDriver } from "./vehicle-driver.ts";

export type HardwareKind = "rosbridge" | "mavlink";

export interface FleetRequest {
  /** The configuration file's content, and its name for errors. */
  readonly text: string;
  readonly file: string;
  readonly ids: readonly number[];
  /** Without it, no copter's driver is made. */
  readonly arm?: boolean;
  readonly report?: (robot: number, text: string) => void;
  /** In place of the wall clock at the file's `clockRate`. */
  readonly clock?: VehicleClock;
}

/** A driver for each of `ids`. Nothing is connected until a driver's first `look`. */
export async function createFleetDrivers(kind: HardwareKind, request: FleetRequest): Promise<Map<number, Driver>> {
  if (kind === "rosbridge") {
    const [{ rosbridgeFormat }, { Rover }] = await Promise.all([
      import("../rosbridge/settings.ts"),
      import("../rosbridge/rover.ts"),
    ]);
    return driversOf(rosbridgeFormat, Rover, request);
  }
  const [{ mavlinkFormat }, { Copter }] = await Promise.all([
    import("../mavlink/settings.ts"),
    import("../mavlink/copter.ts"),
  ]);
  const drivers = driversOf(mavlinkFormat, Copter, request);
  if (request.arm) return drivers;
  throw new InputError(`${request.file} is in order, but flying needs --arm, which starts the motors and takes off`);
}

function driversOf<Settings extends { readonly id: number; readonly clockRate: number; readonly tuning: Tuning }>(
  format: FleetFormat<Settings>,
  Vehicle: new (settings: Settings, context: BodyContext) => Body,
  { text, file, ids, report, clock }: FleetRequest,
): Map<number, Driver> {
  const fleet = orThrow(parseFleet(text, file, format));
  return new Map(
    ids.map((id) => {
      const settings = fleet.find((vehicle) => vehicle.id === id);
      if (!settings) {
        throw new InputError(`${file}: vehicles has no id ${id}, only ${fleet.map((other) => other.id).join(", ")}`);
      }
      const loop = new ControlLoop(clock ?? wallClock(settings.clockRate));
      const body = new Vehicle(settings, { loop, role: "control", report: (message) => report?.(id, message) });
      return [id, new VehicleDriver(body, settings.tuning, loop)];
    }),
  );
}
