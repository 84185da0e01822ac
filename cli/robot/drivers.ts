import { setTimeout as sleep } from "node:timers/promises";
import { type Command, Option } from "commander";
import type { Driver } from "../../actors/drivers/driver.ts";
import { SimulatedDriver } from "../../actors/drivers/simulated.ts";
import { InputError } from "../../src/errors.ts";
import { type Deployment, deployments } from "../../src/maps/deploy.ts";
import { World } from "../../src/mission/world.ts";
import type { Model } from "../../src/motion.ts";
import { addMapOptions, chooseStarts, loadMap, type MapOptions, mapInputs } from "../options/map.ts";
import { modelOption, stepOption } from "../options/mission.ts";
import { parseSeed } from "../options/parsers.ts";
import { addHardwareOptions, createHardwareDrivers, type HardwareOptions } from "./hardware-driver.ts";

export interface DriverOptions extends HardwareOptions, MapOptions {
  readonly driver: "sim" | "rosbridge" | "mavlink";
  readonly model?: Model;
  readonly map?: string;
  readonly starts?: string;
  readonly seed: number;
  readonly deploy?: Deployment;
  readonly stepMs?: number;
}

export function addDriverOptions(command: Command): Command {
  const driver = new Option("--driver <driver>", "what the robots are").choices(["sim", "rosbridge", "mavlink"]);
  command
    .addOption(driver.makeOptionMandatory())
    .addOption(modelOption("how they move (default: turtlebot for rosbridge, else quadcopter)"))
    .option("--map <file>", "sim: the true map; check: the mission's grid")
    .option("--starts <file>", "sim: the whole fleet's starts, in the order of the ids")
    .option("--seed <s>", "sim: chooses the starts if there is no file", parseSeed, 0)
    .addOption(new Option("--deploy <how>", "sim: where seeded starts lie").choices(deployments).conflicts("starts"))
    .addOption(stepOption());
  // With the coordinator's zone and keep-outs, seeded robots start where they may be.
  const known = command.options.length;
  for (const option of addMapOptions(command).options.slice(known)) option.description = `sim: ${option.description}`;
  return addHardwareOptions(command);
}

export function modelOf({ driver, model }: DriverOptions): Model {
  const natural = driver === "rosbridge" ? "turtlebot" : "quadcopter";
  if (driver !== "sim" && model && model !== natural) throw new InputError(`--driver ${driver} moves as a ${natural}`);
  return model ?? natural;
}

/** A driver for each of `ids`. None has touched its vehicle yet. */
export async function createDrivers(ids: number[], options: DriverOptions): Promise<Map<number, Driver>> {
  if (options.driver !== "sim" && (mapInputs(options).length > 0 || options.margin || options.geoOrigin))
    throw new InputError(
      "real robots take no areas: give --zone, --keep-out, --margin, --transit and --geo-origin to the coordinator",
    );
  if (options.driver !== "sim") return createHardwareDrivers(options.driver, ids, options);
  if (options.map === undefined) throw new InputError("--driver sim needs --map FILE");
  const map = await loadMap(options.map, options);
  // A larger seeded fleet only adds robots, so processes that know just their own ids agree on the starts.
  const starts = await chooseStarts(map, { ...options, robots: Math.max(...ids) + 1 });
  const world = new World(map);
  const turns = modelOf(options) === "turtlebot";
  for (const id of ids) world.place(id, turns ? starts[id] : { ...starts[id], heading: "E" });
  const { stepMs } = options;
  const travel = stepMs ? (): Promise<void> => sleep(stepMs, undefined, { ref: false }) : undefined;
  return new Map(ids.map((id) => [id, new SimulatedDriver(world, id, travel)]));
}
