import { InputError } from "../errors.ts";
import { sameFrame } from "../frame.ts";
import type { MissionSettings } from "../log/events.ts";
import { maskOf, runsOf } from "../maps/cell-runs.ts";
import type { GridMap } from "../maps/grid-map.ts";
import type { Model } from "../motion.ts";
import type { Planner } from "../planners/planner.ts";
import { CellState } from "../view.ts";
import { checkSettings, featuresOf, type MissionChoices } from "./scenario.ts";

/** A grid with its areas, and nothing of what is on it. A `GridMap` is one. */
export type Ground = Pick<GridMap, "width" | "height" | "frame" | "keepOut" | "transit" | "zoneLeftOutSquareMetres">;

/** What an operator asks of a live mission. What is left out comes from `continues`, or else has its default. */
export interface MissionRequest extends MissionChoices {
  readonly mission: string;
  readonly ground?: Ground;
  readonly robots?: number;
  readonly model?: Model;
  readonly seed?: number;
  readonly mapName?: string;
}

/** The settings of a new live mission. Obstacles that hide cells are rechecked unless asked otherwise. */
export function liveSettingsOf(request: MissionRequest, planner: Planner): MissionSettings {
  const earlier = request.continues?.settings;
  const { mission, robots = earlier?.robots, model = earlier?.model ?? "quadcopter", seed = 0 } = request;
  const ground = groundOf(request);
  if (!ground || robots === undefined)
    throw new InputError(`mission ${mission} is new, so it needs --size WxH (or --map FILE) and --robots N`);
  const { width, height, frame, keepOut } = ground;
  const battery = request.battery ?? earlier?.battery;
  const features = featuresOf({ ...request, battery, recheck: request.recheck ?? "hidden" }, ground);
  const map = request.mapName ?? earlier?.map;
  const prior = features.prior ?? earlier?.prior;
  const settings = { mission, width, height, frame, keepOut, robots, model, seed, planner, map, ...features, prior };
  checkSettings(settings, planner);
  return settings;
}

/** What was off limits when the earlier mission ended stays so, since a forgotten flag must not open a pond. */
function groundOf({ ground, continues }: MissionRequest): Ground | undefined {
  if (!continues) return ground;
  const { settings, view, frame } = continues;
  const { width, height, transit, zoneLeftOutSquareMetres } = settings;
  if (ground && (ground.width !== width || ground.height !== height)) return ground;
  if (ground?.frame && frame && !sameFrame(ground.frame, frame))
    throw new InputError(`mission ${settings.mission} had another frame, so its cells are not these cells`);
  const keptOut = [...runsOf(view, view.cells(), CellState.keptOut), ...(ground?.keepOut ?? [])];
  return {
    width,
    height,
    frame: ground?.frame ?? frame,
    keepOut: keptOut.length > 0 ? [...runsOf(view, maskOf(view, keptOut), 1)] : undefined,
    transit: ground?.transit ?? transit,
    zoneLeftOutSquareMetres: ground?.zoneLeftOutSquareMetres ?? zoneLeftOutSquareMetres,
  };
}

/** Throws if a coordinator that takes a mission over is asked for something else than the mission began with. */
export function checkTakeover(recorded: MissionSettings, request: MissionRequest): void {
  const ground = groundOf(request);
  const { robots, model, seed, timing, recheck, recheckAfterSeconds, speeds } = request;
  const { prior, returns, inherited, battery } = featuresOf(request, ground ?? recorded);
  const refuse = (difference: string): never => {
    throw new InputError(`mission ${recorded.mission} began with ${difference}; a new mission needs a new id`);
  };
  const differs = (given: unknown, began: unknown): boolean =>
    given !== undefined && JSON.stringify(given) !== JSON.stringify(began);
  for (const [name, given, began] of [
    ["width", ground?.width, recorded.width],
    ["height", ground?.height, recorded.height],
    ["robots", robots, recorded.robots],
    ["model", model, recorded.model],
    ["seed", seed, recorded.seed],
    ["timing", timing, recorded.timing ?? "lockstep"],
    ["return", returns, recorded.returns ?? false],
    ["recheck", recheck, recorded.recheck?.mode ?? "none"],
    ["recheck-after", recheckAfterSeconds, recorded.recheck?.afterSeconds ?? recheckAfterSeconds],
    ["speeds", speeds, recorded.speeds ?? speeds?.map(() => 1)],
  ] as const) {
    if (differs(given, began)) refuse(`${name} ${JSON.stringify(began)}, not ${JSON.stringify(given)}`);
  }
  if (ground?.frame && !(recorded.frame && sameFrame(ground.frame, recorded.frame)))
    refuse(`frame ${JSON.stringify(recorded.frame ?? "none")}, not ${JSON.stringify(ground.frame)}`);
  if (differs(ground?.keepOut, recorded.keepOut)) refuse("other zone or keep-out areas");
  if (differs(ground?.transit, recorded.transit)) refuse("other transit ground");
  if (differs(battery, recorded.battery)) refuse(recorded.battery ? "other batteries or docks" : "no batteries");
  if (differs(prior, recorded.prior)) refuse(recorded.prior ? "another prior" : "no prior");
  if (differs(inherited?.view, recorded.inherited?.view)) refuse("other cells covered");
}
