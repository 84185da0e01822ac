import { InputError } from "../../src/errors.ts";
import type { LogSource } from "../../src/log/batches.ts";
import { plural } from "../../src/plural.ts";
import { coveragePicture } from "./coverage-picture.ts";
import { csvInCells, csvInMetres } from "./csv.ts";
import { type Flight, type FlightOptions, flightsOf } from "./flights/flights.ts";
import { formatPlan, formatWaypoints } from "./flights/mission-files.ts";
import { flightWarnings } from "./flights/warnings.ts";
import { discoveredMap, rosMapOf } from "./found-map.ts";
import { geoJsonTracks } from "./geojson.ts";
import { kmlTracks } from "./kml.ts";
import { logLines } from "./log-copy.ts";
import { mapfSolution } from "./mapf.ts";
import { svgOf } from "./svg.ts";

export interface ExportOptions extends FlightOptions {
  /** The file's name, after which further files are named; "mission" with the format's ending unless given. */
  readonly name?: string;
  /** For flights: only this robot's file. */
  readonly robot?: number;
  readonly onWarning?: (text: string) => void;
}

export interface ExportedFile {
  readonly name: string;
  /** Most formats read the log only as these are taken, which can be done once. */
  readonly chunks: Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;
  readonly summary?: string;
}

type Chunks = ExportedFile["chunks"];
type Named = ExportOptions & { readonly name: string };

interface Format {
  readonly about: string;
  /** Its usual ending, if that is not its name. */
  readonly ending?: string;
  readonly isBinary?: boolean;
  readonly isFlight?: boolean;
  readonly write: (log: LogSource, options: Named) => Promise<ExportedFile[]>;
}

function oneFile(write: (log: LogSource, options: ExportOptions) => Chunks | Promise<Chunks>): Format["write"] {
  return async (log, options) => [{ name: options.name, chunks: await write(log, options) }];
}

function fileForEachFlight(ending: string, format: (flight: Flight) => string): Format["write"] {
  return async (log, options) => {
    const { flights, state } = await flightsOf(log, options);
    const chosen = flights.filter(({ robot }) => (options.robot ?? robot) === robot);
    if (chosen.length === 0) throw new InputError(`robot ${options.robot} never joined this mission`);
    for (const warning of flightWarnings(flights, state)) options.onWarning?.(warning);
    return chosen.map((flight) => {
      const { robot, altitudeMetres, lengthMetres, waypoints } = flight;
      const way = `${plural(Math.round(lengthMetres), "metre")} by ${plural(waypoints.length, "waypoint")}`;
      return {
        name:
          chosen.length > 1 ? options.name.replace(endingOfName, (own) => `-${robot}${own || ending}`) : options.name,
        chunks: [format(flight)],
        summary: `robot ${robot} flies ${way}, ${altitudeMetres} m high, from ${waypoints[0].latitude},${waypoints[0].longitude}`,
      };
    });
  };
}

const endingOfName = /(\.\w+?(\.gz)?)?$/i;

const formats = {
  csv: { about: "step,robot,x,y,heading, in cells", write: oneFile(csvInCells) },
  "csv-metres": {
    about: "step,robot,x_m,y_m,yaw_rad, in the world frame",
    ending: "csv",
    write: oneFile((log, { cellMetres }) => csvInMetres(log, cellMetres)),
  },
  jsonl: { about: "the log itself, checked: to save a stream, or to pack a file", write: oneFile(logLines) },
  mcap: {
    about: "the grid, robots, paths, goals and measured poses, for Foxglove",
    isBinary: true,
    write: oneFile(async (log, { cellMetres }) => (await import("./mcap.ts")).mcapOf(log, cellMetres)),
  },
  mapf: { about: "a solution for mapf-visualizer", ending: "txt", write: oneFile(mapfSolution) },
  map: { about: "the map for next time, corrected by the robots, as a Moving AI map", write: oneFile(discoveredMap) },
  ros: {
    about: "the same as a ROS map, which keeps the frame and what is unknown",
    ending: "yaml",
    write: async (log, { name, cellMetres }) => {
      const imageName = name.replace(endingOfName, ".pgm");
      if (imageName === name) throw new InputError(`${name} would be the image; give the name of the YAML file`);
      const { yaml, image } = await rosMapOf(log, imageName, cellMetres);
      return [
        { name: imageName, chunks: image },
        { name, chunks: [yaml] },
      ];
    },
  },
  geojson: { about: "a track for each robot, in degrees", write: oneFile(geoJsonTracks) },
  kml: { about: "the same, for Google Earth", write: oneFile(kmlTracks) },
  plan: {
    about: "a flight for each vehicle, for QGroundControl",
    isFlight: true,
    write: fileForEachFlight(".plan", formatPlan),
  },
  waypoints: {
    about: "the same, for Mission Planner",
    isFlight: true,
    write: fileForEachFlight(".waypoints", formatWaypoints),
  },
  html: {
    about: "the inspector with the mission inside, as one page that needs no server",
    write: oneFile(async (log) => (await import("../inspector/html.ts")).inspectorHtml(log)),
  },
  png: {
    about: "a picture of the coverage",
    isBinary: true,
    write: oneFile(async (log) => [(await import("./png.ts")).pngOf(await coveragePicture(log))]),
  },
  svg: {
    about: "the same, with a caption and a legend",
    write: oneFile(async (log) => svgOf(await coveragePicture(log))),
  },
} satisfies Record<string, Format>;

export type ExportFormat = keyof typeof formats;

export const exportFormats: Readonly<Record<ExportFormat, Format>> = formats;

/** A log in another tool's format, as `covey export` writes it. Flights and ROS maps are several files. */
export async function exportLog(
  log: LogSource,
  format: ExportFormat,
  options: ExportOptions = {},
): Promise<ExportedFile[]> {
  if (!Object.hasOwn(formats, format)) {
    throw new InputError(`there is no format "${format}"; use ${Object.keys(formats).join(", ")}`);
  }
  const { write, ending = format } = exportFormats[format];
  return write(log, { ...options, name: options.name ?? `mission.${ending}` });
}
