import { InputError } from "../../../src/errors.ts";
import { orThrow } from "../../../src/formats/parsing.ts";
import type { Frame } from "../../../src/frame.ts";
import type { GridSize } from "../../../src/grid.ts";
import type { Driver } from "../driver.ts";
import type { Body, BodyContext, Finding } from "./body.ts";
import { type VehicleClock, wallClock } from "./clock.ts";
import { type FleetFormat, parseFleet } from "./config-file.ts";
import { ControlLoop } from "./control-loop.ts";
import { checkReadiness } from "./readiness.ts";
import type { Tuning } from "./settings.ts";
import { VehicleDriver } from "./vehicle-driver.ts";

export type HardwareKind = "rosbridge" | "mavlink";

export interface FleetRequest {
  /** The configuration file's content, and its name for errors. */
  readonly text: string;
  readonly file: string;
  /** Every vehicle of the file unless given. */
  readonly ids?: readonly number[];
  /** Without it, no copter's driver is made. */
  readonly arm?: boolean;
  readonly report?: (robot: number, text: string) => void;
  /** In place of the wall clock at the file's `clockRate`. */
  readonly clock?: VehicleClock;
}

/** A vehicle's parts, of which none has touched it yet. */
interface Vehicle {
  readonly body: Body;
  readonly tuning: Tuning;
  readonly loop: ControlLoop;
}

/** A driver for each of `ids`. Nothing is connected until a driver's first `look`. */
export async function createFleetDrivers(kind: HardwareKind, request: FleetRequest): Promise<Map<number, Driver>> {
  const vehicles = await vehiclesOf(kind, request, "control");
  if (kind === "mavlink" && !request.arm) {
    throw new InputError(`${request.file} is in order, but flying needs --arm, which starts the motors and takes off`);
  }
  return new Map(vehicles.map(([id, { body, tuning, loop }]) => [id, new VehicleDriver(body, tuning, loop)]));
}

/** Connects to each of `ids`, moves nothing, and reports on each thing that a mission on `grid` needs. */
export async function checkFleet(
  kind: HardwareKind,
  request: FleetRequest,
  grid?: GridSize & { readonly frame?: Frame },
): Promise<Map<number, Finding[]>> {
  const vehicles = await vehiclesOf(kind, request, "watch");
  const findings = await Promise.all(vehicles.map(([, vehicle]) => checkReadiness({ ...vehicle, grid })));
  return new Map(vehicles.map(([id], at) => [id, findings[at]]));
}

async function vehiclesOf(
  kind: HardwareKind,
  request: FleetRequest,
  role: BodyContext["role"],
): Promise<[number, Vehicle][]> {
  if (kind === "rosbridge") {
    const [{ rosbridgeFormat }, { Rover }] = await Promise.all([
      import("../rosbridge/settings.ts"),
      import("../rosbridge/rover.ts"),
    ]);
    return assemble(rosbridgeFormat, Rover, request, role);
  }
  const [{ mavlinkFormat }, { Copter }] = await Promise.all([
    import("../mavlink/settings.ts"),
    import("../mavlink/copter.ts"),
  ]);
  return assemble(mavlinkFormat, Copter, request, role);
}

function assemble<Settings extends { readonly id: number; readonly clockRate: number; readonly tuning: Tuning }>(
  format: FleetFormat<Settings>,
  Kind: new (settings: Settings, context: BodyContext) => Body,
  { text, file, ids, report, clock }: FleetRequest,
  role: BodyContext["role"],
): [number, Vehicle][] {
  const fleet = orThrow(parseFleet(text, file, format));
  return (ids ?? fleet.map(({ id }) => id)).map((id) => {
    const settings = fleet.find((vehicle) => vehicle.id === id);
    if (!settings) {
      throw new InputError(`${file}: vehicles has no id ${id}, only ${fleet.map((other) => other.id).join(", ")}`);
    }
    const loop = new ControlLoop(clock ?? wallClock(settings.clockRate));
    const body = new Kind(settings, { loop, role, report: (message) => report?.(id, message) });
    return [id, { body, tuning: settings.tuning, loop }];
  });
}
