import { basename } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { LiveOptions } from "../../actors/nats/live-coordinator.ts";
import { resolvePlanner } from "../../files/planners/load-planner.ts";
import { InputError } from "../../src/errors.ts";
import type { GridSize } from "../../src/grid.ts";
import type { MissionSettings } from "../../src/log/events.ts";
import type { Model } from "../../src/motion.ts";
import { warn } from "../terminal/print.ts";
import { addMapOptions, loadAreas, loadMap, type MapOptions } from "./map.ts";
import { modelOption, plannerOption, robotsOption } from "./mission.ts";
import { parseSeed, parseSize } from "./parsers.ts";

export interface SettingsOptions extends MapOptions {
  readonly size?: GridSize;
  readonly map?: string;
  readonly origin?: readonly number[];
  readonly robots?: number;
  readonly model?: Model;
  readonly planner?: string;
  readonly seed?: number;
}

export function addSettingsOptions(command: Command): Command {
  command
    .option("--size <WxH>", "the grid's size in cells", parseSize)
    .addOption(
      new Option("--map <file>", "take the size and frame from a map; its obstacles stay unknown").conflicts([
        "size",
        "origin",
      ]),
    )
    .option("--origin <x,y[,yaw]>", "with --cell: the grid's lower-left corner, in metres and radians", parseOrigin)
    .addOption(robotsOption("the size of the fleet"))
    .addOption(modelOption())
    .addOption(plannerOption())
    .option("--seed <s>", "breaks ties (default: 0)", parseSeed);
  return addMapOptions(command);
}

function parseOrigin(text: string): number[] {
  const numbers = text.split(",").map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  if ([2, 3].includes(numbers.length) && numbers.every(Number.isFinite)) return numbers;
  throw new InvalidArgumentError("It must be two or three numbers, such as -2.5,1 or -2.5,1,1.57.");
}

/** Reads the user's files now, and returns the function that fits them to a new or a recorded mission. */
export async function configureMission(mission: string, options: SettingsOptions): Promise<LiveOptions["configure"]> {
  const asked = options.planner === undefined ? undefined : await resolvePlanner(options.planner);
  const { robots, model, seed } = options;
  const given = { ...(await gridOf(options)), robots, model, seed };
  return async (recorded) => {
    if (!recorded) {
      const { width, height } = given;
      if (width === undefined || height === undefined || robots === undefined) {
        throw new InputError(`mission ${mission} is new, so it needs --size WxH (or --map FILE) and --robots N`);
      }
      const planner = asked ?? (await resolvePlanner("ondemand"));
      const map = options.map && basename(options.map);
      const settings = { mission, ...given, width, height, robots, model: model ?? "quadcopter", seed: seed ?? 0 };
      return { settings: { ...settings, planner, map }, planner };
    }
    const { builtInPlanners } = await import("../../src/planners/built-in.ts");
    const planner = asked ?? builtInPlanners.find(({ name }) => name === recorded.planner.name);
    if (!planner)
      throw new InputError(
        `mission ${mission} uses the planner "${recorded.planner.name}"; give its module with --planner`,
      );
    refuseChanges({ ...recorded, planner: recorded.planner.name }, { ...given, planner: planner.name });
    if (planner.revision !== recorded.planner.revision) {
      warn(
        `the mission began with revision ${recorded.planner.revision} of its planner, and goes on with ${planner.revision}`,
      );
    }
    return { settings: recorded, planner };
  };
}

async function gridOf(
  options: SettingsOptions,
): Promise<Partial<Pick<MissionSettings, "width" | "height" | "frame" | "keepOut">>> {
  if (options.map !== undefined) {
    const { width, height, frame, keepOut } = await loadMap(options.map, options);
    return { width, height, frame, keepOut };
  }
  const { size, cell, origin } = options;
  if (origin && cell === undefined) throw new InputError("--origin needs --cell METRES");
  const [originX = 0, originY = 0, yaw = 0] = origin ?? [];
  const frame = cell === undefined ? undefined : { cellMetres: cell, originX, originY, yaw };
  if (!size && (options.zone ?? options.keepOut)) throw new InputError("--zone and --keep-out need --size or --map");
  return { ...size, frame, keepOut: size && (await loadAreas(size, frame, options)) };
}

function refuseChanges(recorded: Record<string, unknown>, given: Record<string, unknown>): void {
  // Sorted keys, as a frame's fields may come in any order.
  const textOf = (value: unknown): string =>
    JSON.stringify(value ?? "none", ["cellMetres", "originX", "originY", "yaw"]);
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined || textOf(value) === textOf(recorded[key])) continue;
    const difference =
      key === "keepOut" ? "other zone or keep-out areas" : `${key} ${textOf(recorded[key])}, not ${textOf(value)}`;
    throw new InputError(`mission ${recorded.mission} began with ${difference}; a new mission needs a new id`);
  }
}
