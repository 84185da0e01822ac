import { InputError } from "../../src/errors.ts";
import { escapeXml } from "../../src/formats/xml.ts";
import type { GeoPoint } from "../../src/frame.ts";
import type { LogSource } from "../../src/log/batches.ts";
import { cornersOf } from "./corners.ts";
import { cutAtAntimeridian, type Placement } from "./degrees.ts";
import { robotColour } from "./palette.ts";
import { type Track, tracksOf } from "./tracks.ts";

/** A KML document with a placemark for each robot's track, on the ground. */
export async function* kmlTracks(log: LogSource, placement: Placement = {}): AsyncGenerator<string> {
  let isOpen = false;
  for await (const track of tracksOf(log, placement)) {
    if (!isOpen) {
      yield '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">\n<Document>\n';
      yield `<name>${escapeXml(track.mission)}</name>\n`;
    }
    isOpen = true;
    yield placemarkOf(track);
  }
  if (!isOpen) throw new InputError("no robot has joined in this log, so it has no tracks");
  yield "</Document>\n</kml>\n";
}

function placemarkOf({ robot, firstStep, lastStep, cells, locate }: Track): string {
  const parts = cutAtAntimeridian(cornersOf(cells).map(locate));
  // KML writes a colour backward, as aabbggrr.
  const colour = robotColour(robot).replace(/#(..)(..)(..)/, "ff$3$2$1");
  const shapes = parts.map(shapeOf).join("");
  return [
    `<Placemark><name>Robot ${robot}</name><description>Steps ${firstStep} to ${lastStep}</description>`,
    `<Style><LineStyle><color>${colour}</color><width>2</width></LineStyle></Style>`,
    `${parts.length > 1 ? `<MultiGeometry>${shapes}</MultiGeometry>` : shapes}</Placemark>\n`,
  ].join("\n");
}

function shapeOf(line: readonly GeoPoint[]): string {
  const places = line.map(({ longitude, latitude }) => `${longitude.toFixed(8)},${latitude.toFixed(8)}`);
  const coordinates = `<coordinates>${places.join(" ")}</coordinates>`;
  return line.length > 1
    ? `<LineString><tessellate>1</tessellate>${coordinates}</LineString>`
    : `<Point>${coordinates}</Point>`;
}
