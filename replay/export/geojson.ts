import type { GeoPoint } from "../../src/frame.ts";
import type { LogSource } from "../../src/log/batches.ts";
import { cutAtAntimeridian } from "./degrees.ts";
import { robotColour } from "./palette.ts";
import { type TrackOptions, tracksOf } from "./tracks.ts";

/** A FeatureCollection with a line for each robot, broken where the robot was lost. */
export async function* geoJsonTracks(log: LogSource, options: TrackOptions = {}): AsyncGenerator<string> {
  // The opening comes with the first feature, so that nothing is written for a log that cannot be placed.
  const opening = '{"type":"FeatureCollection","features":[';
  let isOpen = false;
  for await (const { cells, locate, ...track } of tracksOf(log, options)) {
    const properties = { ...track, stroke: robotColour(track.robot) };
    const geometry = geometryOf(cutAtAntimeridian(cells.map(locate)));
    yield `${isOpen ? "," : opening}\n${JSON.stringify({ type: "Feature", properties, geometry })}`;
    isOpen = true;
  }
  yield `${isOpen ? "" : opening}\n]}\n`;
}

function geometryOf(parts: readonly GeoPoint[][]): object {
  const lines = parts.map((part) => part.map(({ longitude, latitude }) => [longitude, latitude]));
  if (lines.length > 1) return { type: "MultiLineString", coordinates: lines };
  const [line] = lines;
  return line.length > 1 ? { type: "LineString", coordinates: line } : { type: "Point", coordinates: line[0] };
}
