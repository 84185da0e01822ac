import { type Frame, toMetres } from "../../src/frame.ts";
import { cellAt, indexOf } from "../../src/grid.ts";
import type { Batches, MissionSettings } from "../../src/log/events.ts";
import { type GeoPoint, toDegrees } from "../../src/maps/geodesy.ts";
import { frameOf, rounded } from "./metres.ts";
import { robotColour } from "./palette.ts";
import { stepsOf } from "./trajectory.ts";

export interface GeoJsonOptions {
  readonly geoOrigin: GeoPoint;
  readonly cellMetres?: number;
  /** Once the open tracks hold this many positions, they are written and go on in new features. */
  readonly positionsInMemory?: number;
}

interface Track {
  readonly robot: number;
  readonly firstStep: number;
  lastStep: number;
  readonly cells: number[];
}

interface Site {
  readonly settings: MissionSettings;
  readonly frame: Frame;
  readonly geoOrigin: GeoPoint;
}

/** A FeatureCollection with a line for each robot, broken where the robot was lost. */
export async function* geoJsonTracks(batches: Batches, options: GeoJsonOptions): AsyncGenerator<string> {
  const { geoOrigin, cellMetres, positionsInMemory = 2_000_000 } = options;
  const tracks = new Map<number, Track>();
  let site: Site | undefined;
  let positions = 0;
  let separator = "";
  const close = (track: Track, place: Site): string => {
    const text = `${separator}\n${JSON.stringify(featureOf(track, place))}`;
    tracks.delete(track.robot);
    positions -= track.cells.length;
    separator = ",";
    return text;
  };
  for await (const { step, poses, state } of stepsOf(batches)) {
    site ??= { settings: state.settings, frame: frameOf(state, cellMetres), geoOrigin };
    if (step === 0) yield '{"type":"FeatureCollection","features":[';
    const isFull = positions >= positionsInMemory;
    for (const [robot, pose] of poses.entries()) {
      let track = tracks.get(robot);
      if (track && (isFull || !pose)) {
        yield close(track, site);
        track = { robot, firstStep: track.lastStep, lastStep: step, cells: track.cells.slice(-1) };
        if (pose) positions++;
      }
      if (!pose) continue;
      track ??= { robot, firstStep: step, lastStep: step, cells: [] };
      tracks.set(robot, track);
      track.lastStep = step;
      const cell = indexOf(state.settings, pose.x, pose.y);
      if (cell === track.cells.at(-1)) continue;
      track.cells.push(cell);
      positions++;
    }
  }
  if (!site) return;
  for (const track of [...tracks.values()].sort((first, second) => first.robot - second.robot))
    yield close(track, site);
  yield "\n]}\n";
}

function featureOf({ robot, firstStep, lastStep, cells }: Track, { settings, frame, geoOrigin }: Site): object {
  const coordinates = cells.map((cell) => {
    const { longitude, latitude } = toDegrees(geoOrigin, toMetres(frame, settings, cellAt(settings, cell)));
    // Eight decimals are a millimetre.
    return [rounded(longitude, 8), rounded(latitude, 8)];
  });
  return {
    type: "Feature",
    properties: { mission: settings.mission, robot, firstStep, lastStep, stroke: robotColour(robot) },
    // A line needs two positions.
    geometry: cells.length > 1 ? { type: "LineString", coordinates } : { type: "Point", coordinates: coordinates[0] },
  };
}
