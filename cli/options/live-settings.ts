import { statSync } from "node:fs";
import { basename } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { LiveOptions } from "../../actors/nats/live-coordinator.ts";
import type { LoadedMap } from "../../files/load-map.ts";
import { resolvePlanner } from "../../files/planners/load-planner.ts";
import { finalState } from "../../replay/moments.ts";
import { InputError } from "../../src/errors.ts";
import type { GridSize } from "../../src/grid.ts";
import type { MissionSettings } from "../../src/log/events.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import { checkPlannerFits } from "../../src/mission/decide.ts";
import { checkTakeover, type Ground, liveSettingsOf, type MissionRequest } from "../../src/mission/live-settings.ts";
import type { MissionState } from "../../src/mission/state.ts";
import type { Model } from "../../src/motion.ts";
import { builtInPlanners, findBuiltInPlanner } from "../../src/planners/built-in.ts";
import type { Planner } from "../../src/planners/planner.ts";
import type { GroundFit } from "../terminal/ground-rows.ts";
import { warn } from "../terminal/print.ts";
import { batteryOf } from "./battery.ts";
import { addChoiceOptions, type ChoiceOptions, choicesOf } from "./choices.ts";
import { openLog } from "./log-source.ts";
import { addMapOptions, loadGridAreas, loadMap, loadPrior, type MapOptions, mapInputs } from "./map.ts";
import { modelOption, plannerOption, robotsOption } from "./mission.ts";
import type { MissionOptions } from "./nats.ts";
import { parseSeed, parseSize, positiveNumber } from "./parsers.ts";

export interface SettingsOptions extends MapOptions, ChoiceOptions, MissionOptions {
  readonly size?: GridSize;
  readonly map?: string;
  readonly origin?: readonly number[];
  readonly robots?: number;
  readonly model?: Model;
  readonly planner?: string;
  readonly seed?: number;
  readonly moveSeconds?: number;
  readonly continueFrom?: string;
}

export function addSettingsOptions(command: Command): Command {
  command
    .option("--size <WxH>", "the grid's size in cells", parseSize)
    .addOption(
      new Option("--map <file>", "take the size and frame from a map, or from a field's outline with --cell").conflicts(
        ["size", "origin"],
      ),
    )
    .option("--origin <x,y[,yaw]>", "with --cell: the grid's lower-left corner, in metres and radians", parseOrigin)
    .addOption(robotsOption("the size of the fleet"))
    .addOption(modelOption())
    .addOption(plannerOption())
    .option("--seed <s>", "breaks ties (default: 0)", parseSeed)
    .option(
      "--move-seconds <s>",
      "with batteries: the time of a step, by which charging is timed (default: 1)",
      positiveNumber,
    )
    .option("--continue-from <log|id>", "begin with what an earlier mission had covered, and with its grid and areas");
  return addMapOptions(addChoiceOptions(command, "hidden"));
}

function parseOrigin(text: string): number[] {
  const numbers = text.split(",").map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  if ([2, 3].includes(numbers.length) && numbers.every(Number.isFinite)) return numbers;
  throw new InvalidArgumentError("It must be two or three numbers, such as -2.5,1 or -2.5,1,1.57.");
}

/** Reads the user's files now. `configure` fits them to a new or a recorded mission. */
export async function configureMission(
  options: SettingsOptions,
): Promise<Pick<LiveOptions, "configure"> & { readonly groundFit: GroundFit }> {
  const { mission, robots, model, seed } = options;
  const asked = options.planner === undefined ? undefined : await resolvePlanner(options.planner);
  const continues = await earlierMission(options);
  const ground = await groundOf(options, continues?.settings);
  const field = ground?.isField ? (ground as GridMap) : undefined;
  const prior = options.prior !== undefined && ground ? await loadPrior(options.prior, ground, options) : field;
  const mapName = options.map && basename(options.map);
  const request: MissionRequest = {
    mission,
    ground,
    robots,
    model,
    seed,
    mapName,
    continues,
    ...choicesOf(options, prior),
    battery: await batteryOf(options, ground, options.moveSeconds),
  };
  const configure: LiveOptions["configure"] = async (recorded) => {
    if (!recorded) {
      const planner = asked ?? builtInPlanners[0];
      return { settings: liveSettingsOf(request, planner), planner };
    }
    checkTakeover(recorded, request);
    return { settings: recorded, planner: plannerFor(recorded, asked) };
  };
  return { configure, groundFit: { ...ground?.fieldFit, zoneLeftOutCells: ground?.zoneLeftOutCells } };
}

/** A built-in planner goes on with the revision that the mission began with. */
function plannerFor(recorded: MissionSettings, asked: Planner | undefined): Planner {
  const { name, revision } = recorded.planner;
  if (asked && asked.name !== name) {
    throw new InputError(
      `mission ${recorded.mission} began with planner "${name}", not "${asked.name}"; a new mission needs a new id`,
    );
  }
  const planner = asked && !builtInPlanners.includes(asked) ? asked : findBuiltInPlanner(name, revision);
  if (!planner) throw new InputError(`mission ${recorded.mission} uses the planner "${name}"; give it with --planner`);
  checkPlannerFits(recorded, planner);
  if (planner.revision !== revision)
    warn(`the mission began with revision ${revision} of its planner, and goes on with ${planner.revision}`);
  return planner;
}

async function earlierMission(options: SettingsOptions): Promise<MissionState | undefined> {
  const source = options.continueFrom;
  if (source === undefined) return undefined;
  const isFile = /[./\\]/.test(source) || statSync(source, { throwIfNoEntry: false })?.isFile();
  if (source === options.mission && !isFile)
    throw new InputError("--continue-from starts a new mission, which needs a new id after --mission");
  const log = isFile ? openLog(source, {}) : openLog(undefined, { ...options, mission: source });
  const state = await finalState(log.batches);
  if (isFile || state.ending) return state;
  throw new InputError(`mission ${source} is not over, so its robots may still move; end it first with "covey abort"`);
}

async function groundOf(
  options: SettingsOptions,
  earlier: MissionSettings | undefined,
): Promise<(Ground & Partial<LoadedMap>) | undefined> {
  const { size, cell, origin } = options;
  if (options.map !== undefined) return loadMap(options.map, options);
  if (origin && cell === undefined) throw new InputError("--origin needs --cell METRES");
  if (!size && !earlier && options.prior !== undefined && !origin) return loadMap(options.prior, options);
  const { width, height } = size ?? earlier ?? {};
  if (width === undefined || height === undefined) {
    if (mapInputs(options).length > 0 || cell !== undefined || options.geoOrigin)
      throw new InputError("--cell, --geo-origin, --zone, --keep-out and --transit need --size or --map");
    return undefined;
  }
  const [originX = 0, originY = 0, yaw = 0] = origin ?? [];
  const isPlacedAnew = cell !== undefined && (origin || !earlier?.frame || cell !== earlier.frame.cellMetres);
  const grid = { width, height, frame: isPlacedAnew ? { cellMetres: cell, originX, originY, yaw } : earlier?.frame };
  return { ...grid, ...(await loadGridAreas(grid, options)) };
}
