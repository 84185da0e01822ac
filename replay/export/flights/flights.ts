import { InputError } from "../../../src/errors.ts";
import type { GeoPoint } from "../../../src/frame.ts";
import { type Cell, cellAt, formatCell, indexOf } from "../../../src/grid.ts";
import type { LogSource } from "../../../src/log/batches.ts";
import type { MissionState } from "../../../src/mission/state.ts";
import { cornersOf } from "../corners.ts";
import { locatorOf, type Placement } from "../degrees.ts";
import { frameOf, rounded } from "../metres.ts";
import { stepsOf } from "../trajectory.ts";
import { Airspace } from "./airspace.ts";

export interface FlightOptions extends Placement {
  /** The lowest vehicle's height above its take-off; 20 unless given. */
  readonly altitudeMetres?: number;
  /** How much higher each further vehicle flies; 5 unless given. */
  readonly altitudeStepMetres?: number;
}

/** One vehicle's part of a mission, to be flown with no coordinator. */
export interface Flight {
  readonly robot: number;
  readonly altitudeMetres: number;
  readonly lengthMetres: number;
  /** The corners of its track and of the way back. The first and the last are its start. */
  readonly waypoints: readonly GeoPoint[];
}

/** A flight for each vehicle that joined, by id, and the mission's last state. */
export async function flightsOf(
  log: LogSource,
  options: FlightOptions,
): Promise<{ readonly flights: Flight[]; readonly state: MissionState }> {
  const { altitudeMetres = 20, altitudeStepMetres = 5 } = options;
  if (![altitudeMetres, altitudeStepMetres].every((metres) => metres >= 0.01 && metres <= 10_000)) {
    throw new InputError("the altitude and its step must each be from 0.01 to 10,000 metres");
  }
  const { tracks, state } = await readTracks(log, options);
  const [airspace, locate] = [new Airspace(state.view), locatorOf(state, options)];
  const { cellMetres } = frameOf(state, options.cellMetres);
  const routes = [...tracks].map(([robot, track]) => {
    const corners = roundTrip(robot, track, airspace, state);
    return { robot, lengthMetres: cellMetres * lengthOf(corners), waypoints: corners.map(locate) };
  });
  // A vehicle lands through the heights below its own, so those should be the first to be free.
  const flights = routes
    .sort((first, second) => first.lengthMetres - second.lengthMetres || first.robot - second.robot)
    .map((route, layer) => ({ ...route, altitudeMetres: rounded(altitudeMetres + layer * altitudeStepMetres, 2) }));
  return { flights: flights.sort((first, second) => first.robot - second.robot), state };
}

async function readTracks(
  log: LogSource,
  placement: Placement,
): Promise<{ readonly tracks: Map<number, number[]>; readonly state: MissionState }> {
  const tracks = new Map<number, number[]>();
  let last: MissionState | undefined;
  const keep = (state: MissionState): void => {
    last = state;
  };
  for await (const { step, poses, state } of stepsOf(log, keep)) {
    if (step === 0) checkFlyable(state, placement);
    for (const [robot, pose] of poses.entries()) {
      if (!pose) continue;
      const [track, cell] = [tracks.get(robot) ?? [], indexOf(state.settings, pose.x, pose.y)];
      if (cell !== track.at(-1)) track.push(cell);
      tracks.set(robot, track);
    }
  }
  if (!last || tracks.size === 0) throw new InputError("no robot has joined in this log, so there is nothing to fly");
  return { tracks, state: last };
}

function checkFlyable(state: MissionState, placement: Placement): void {
  if (state.settings.model !== "quadcopter") {
    const remedy = "for their tracks, use --format kml, geojson or csv-metres";
    throw new InputError(`this is a mission of ground robots, which no heights can keep apart; ${remedy}`);
  }
  locatorOf(state, placement);
}

/** Gaps in the track, where the vehicle was lost or the ground has been closed since, are bridged over open cells. */
function roundTrip(robot: number, track: readonly number[], airspace: Airspace, { view }: MissionState): Cell[] {
  const refuse = (cause: string): InputError => new InputError(`robot ${robot} cannot fly its track: ${cause}`);
  const open = track.filter((cell) => airspace.isOpen(cell));
  if (open.length === 0) throw refuse("all of it is now kept out");
  const legs = [...open, open[0]].flatMap((cell, at) => {
    const from = open[Math.max(0, at - 1)];
    const way = airspace.legsBetween(from, cell);
    if (way) return way;
    const [here, there] = [from, cell].map((end) => formatCell(cellAt(view, end)));
    throw refuse(`no ground that is known to be free leads from ${here} to ${there}`);
  });
  return cornersOf(legs);
}

function lengthOf(corners: readonly Cell[]): number {
  return corners.slice(1).reduce((sum, [x, y], at) => sum + Math.hypot(x - corners[at][0], y - corners[at][1]), 0);
}
