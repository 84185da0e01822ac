import * as Either from "fp-ts/lib/Either.js";
import { InputError } from "../errors.ts";
import { type Cell, formatCell, headings, isInside, type Pose } from "../grid.ts";
import { limits } from "../limits.ts";
import { eventSchema } from "../log/event-schema.ts";
import type { Battery, MissionFeatures, MissionSettings, RecheckMode } from "../log/events.ts";
import { packView } from "../log/packed-rows.ts";
import { checkStarts } from "../maps/check-starts.ts";
import { type GridMap, isFree } from "../maps/grid-map.ts";
import type { Model } from "../motion.ts";
import { type Planner, type Timing, timings } from "../planners/planner.ts";
import { CellState, View } from "../view.ts";
import { checkPlannerFits, startMission } from "./decide.ts";
import { cellsOfRuns, sensedOf } from "./knowledge/layers.ts";
import type { MissionState } from "./state.ts";

/** In steps: a move or a turn costs one. There is no reserve unless given, and the docks are the starts. */
export type BatteryChoice = Pick<Battery, "capacity" | "recharge"> & Partial<Battery>;

/** What a user may ask of any mission, simulated or live. */
export interface MissionChoices {
  readonly timing?: Timing;
  /** The map that the user has. It may be wrong, and partial. */
  readonly prior?: GridMap;
  /** Each robot ends where it started. */
  readonly returns?: boolean;
  readonly recheck?: RecheckMode;
  /** Ten unless given. */
  readonly recheckAfterSeconds?: number;
  /** The robots' speeds beside each other, repeated over the fleet. */
  readonly speeds?: readonly number[];
  readonly battery?: BatteryChoice;
  /** The end of an earlier mission on the same grid, whose coverage counts. */
  readonly continues?: MissionState;
}

/** A cell that reads as an obstacle for a while. */
export interface Door {
  readonly cell: Cell;
  readonly closesAtSeconds: number;
  readonly opensAtSeconds: number;
}

/** A mission on a known map, with simulated robots. */
export interface Scenario extends MissionChoices {
  readonly map: GridMap;
  readonly starts: readonly Pose[];
  readonly planner: Planner;
  readonly model?: Model;
  readonly seed?: number;
  readonly mission?: string;
  readonly mapName?: string;
  /** The simulated time of a move at speed 1; one second unless given. */
  readonly moveSeconds?: number;
  /** Each move takes up to this share more or less. */
  readonly jitter?: number;
  /** How many people walk about and linger. */
  readonly people?: number;
  readonly doors?: readonly Door[];
  /** With batteries: what a step really costs each robot, repeated over the fleet. The robots then report their charge. */
  readonly drains?: readonly number[];
  /** Five minutes unless given. */
  readonly blockedTimeoutSeconds?: number;
}

/** The choices as the log has them, for a mission on this grid. */
export function featuresOf(choices: MissionChoices, grid: Omit<GridMap, "free">): MissionFeatures {
  const { timing, prior, returns, recheck = "none", recheckAfterSeconds = 10, speeds, continues } = choices;
  if (timing !== undefined && !timings.includes(timing))
    throw new InputError(`the timing must be ${timings.join(" or ")}, not ${timing}`);
  for (const [name, other] of [
    ["the prior", prior],
    [`mission ${continues?.settings.mission}`, continues?.settings],
  ] as const) {
    if (!other || (other.width === grid.width && other.height === grid.height)) continue;
    throw new InputError(
      `${name} has ${other.width}×${other.height} cells, but this mission has ${grid.width}×${grid.height}`,
    );
  }
  return {
    ...(timing === "continuous" && { timing }),
    ...(prior && { prior: packPrior(prior) }),
    ...(grid.transit?.length && { transit: grid.transit }),
    ...(grid.zoneLeftOutSquareMetres && { zoneLeftOutSquareMetres: grid.zoneLeftOutSquareMetres }),
    ...(continues && { inherited: { mission: continues.settings.mission, view: packView(viewToInherit(continues)) } }),
    ...(returns && { returns }),
    ...(recheck !== "none" && { recheck: { mode: recheck, afterSeconds: recheckAfterSeconds } }),
    ...(speeds?.some((speed) => speed !== 1) && { speeds }),
    ...(choices.battery && { battery: batteryFor(choices.battery, grid) }),
  };
}

/** What was sensed, but a covered cell is a goal again if an operator's reopening or lifting still wants a visit to it. */
function viewToInherit(earlier: MissionState): View {
  return sensedOf(earlier).edit((editor) => {
    for (const cell of earlier.view.goals())
      if (editor.cells[cell] === CellState.covered) editor.set(cell, CellState.goal);
  });
}

function batteryFor(
  { capacity, recharge, reserve = 0, stepSeconds = 1, docks }: BatteryChoice,
  grid: Omit<GridMap, "free">,
): Battery {
  if (capacity < reserve + 2)
    throw new InputError(`a battery of ${capacity} steps leaves no round trip above a reserve of ${reserve}`);
  if (docks?.length === 0) throw new InputError("a mission with batteries needs at least one dock");
  const outside = docks?.find((dock) => !isInside(grid, ...dock));
  if (outside) throw new InputError(`the dock at ${formatCell(outside)} is outside the grid`);
  return { capacity, recharge, reserve, stepSeconds, ...(docks && { docks }) };
}

function packPrior(prior: GridMap): string[] {
  const view = View.unexplored(prior).edit((editor) => {
    prior.free.forEach((isFree, cell) => {
      editor.set(cell, isFree ? CellState.goal : CellState.obstacle);
    });
    for (const cell of cellsOfRuns(prior, prior.unknown)) editor.set(cell, CellState.unexplored);
  });
  return packView(view);
}

export function settingsOf(scenario: Scenario): MissionSettings {
  const { map, starts, planner, model = "quadcopter", seed = 0, mission = "simulation" } = scenario;
  const { width, height, frame, keepOut } = map;
  const battery = scenario.battery && {
    ...scenario.battery,
    stepSeconds: scenario.battery.stepSeconds ?? scenario.moveSeconds,
  };
  const features = featuresOf({ ...scenario, battery, prior: scenario.prior ?? (map.isField && map) }, map);
  return {
    mission,
    width,
    height,
    robots: starts.length,
    model,
    planner,
    seed,
    map: scenario.mapName,
    frame,
    keepOut,
    ...features,
  };
}

/** The scenario's starts as the log has them: a quadcopter has no heading of its own. */
export function startsOf({ starts, model }: Scenario): Pose[] {
  return starts.map(({ x, y, heading }) => ({ x, y, heading: model === "turtlebot" ? heading : "E" }));
}

/** Throws `InputError` for settings that a log could not hold, or that the planner cannot work with. */
export function checkSettings(settings: MissionSettings, planner: Planner): void {
  const issue = eventSchema.safeParse({ seq: 1, ...startMission(settings) }).error?.issues[0];
  if (issue) throw new InputError(`the mission's ${issue.path.join(".")} is not valid: ${issue.message}`);
  checkPlannerFits(settings, planner);
}

/** Throws `InputError` for a scenario that cannot be run, and else returns its settings. */
export function checkScenario(scenario: Scenario): MissionSettings {
  const {
    map,
    starts,
    planner,
    moveSeconds = 1,
    jitter = 0,
    people = 0,
    doors = [],
    blockedTimeoutSeconds = 0,
  } = scenario;
  const require = (holds: unknown, fault: string): void => {
    if (!holds) throw new InputError(fault);
  };
  require(typeof planner?.plan === "function", "a scenario needs a planner, such as onDemand");
  require(map?.free?.length ===
    map?.width * map?.height, "a scenario needs a map with an entry in `free` for each cell");
  require(starts?.length > 0, "a scenario needs at least one start");
  require(starts.length <= limits.robots, `${starts.length} robots are past the limit of ${limits.robots}`);
  for (const [robot, { x, y, heading }] of startsOf(scenario).entries()) {
    require(Number.isInteger(x) &&
      Number.isInteger(y) &&
      headings.includes(
        heading,
      ), `the start of robot ${robot} needs whole numbers x and y, and a heading of E, N, W or S`);
  }
  require(jitter >= 0 && jitter < 1, `the jitter must be at least 0 and below 1, not ${jitter}`);
  require(Number.isInteger(people) &&
    people >= 0 &&
    people <= limits.robots, `there can be 0 to ${limits.robots} people, not ${people}`);
  require(blockedTimeoutSeconds >= 0 &&
    Number.isFinite(
      blockedTimeoutSeconds,
    ), `the blocked timeout must be a number of seconds, not ${blockedTimeoutSeconds}`);
  for (const { cell, closesAtSeconds, opensAtSeconds } of doors) {
    require(isInside(map, ...cell), `the door at ${formatCell(cell)} is outside the map`);
    require(closesAtSeconds < opensAtSeconds, `the door at ${formatCell(cell)} must close before it opens`);
  }
  require(scenario.drains?.every((drain) => drain > 0 && Number.isFinite(drain)) ??
    true, "each drain must be a number above 0");
  const settings = settingsOf(scenario);
  for (const dock of settings.battery?.docks ?? [])
    require(isFree(map, ...dock), `the dock at ${formatCell(dock)} is on an obstacle`);
  checkSettings(settings, planner);
  for (const speed of scenario.speeds ?? [1]) {
    const seconds = moveSeconds / speed;
    const given = speed === 1 ? `${seconds}` : `${seconds} at speed ${speed}`;
    require(seconds >= 0.001, `a move must take at least 0.001 seconds, not ${given}`);
    require(seconds <= 1e9, `a move must take at most a billion seconds, not ${given}`);
  }
  const checked = checkStarts(map, starts, "the scenario's starts");
  if (Either.isLeft(checked)) throw checked.left;
  return settings;
}
