import { type Command, Option } from "commander";
import { type Chunks, checkOutput, printChunks, writeOutput } from "../files/write-output.ts";
import { coveragePicture } from "../replay/export/coverage-picture.ts";
import { csvInCells, csvInMetres } from "../replay/export/csv.ts";
import { geoJsonTracks } from "../replay/export/geojson.ts";
import { discoveredMap, logLines } from "../replay/export/log-copy.ts";
import { mapfSolution } from "../replay/export/mapf.ts";
import { svgOf } from "../replay/export/svg.ts";
import { InputError } from "../src/errors.ts";
import type { Batches } from "../src/log/events.ts";
import type { GeoPoint } from "../src/maps/geodesy.ts";
import { geoOriginOption } from "./options/geo-origin.ts";
import { addLogSource, type LogSourceOptions, openLog } from "./options/log-source.ts";
import { positiveNumber } from "./options/parsers.ts";
import { note } from "./terminal/print.ts";

interface Options extends LogSourceOptions {
  readonly format?: string;
  readonly out?: string;
  readonly cell?: number;
  readonly geoOrigin?: GeoPoint;
  readonly force?: boolean;
}

interface Format {
  readonly about: string;
  readonly isBinary?: boolean;
  readonly write: (batches: Batches, options: Options) => Chunks | Promise<Chunks>;
}

const formats: Readonly<Record<string, Format>> = {
  csv: { about: "step,robot,x,y,heading, in cells", write: csvInCells },
  "csv-metres": {
    about: "step,robot,x_m,y_m,yaw_rad, in the world frame",
    write: (batches, { cell }) => csvInMetres(batches, cell),
  },
  jsonl: { about: "the log itself, checked: to save a stream, or to pack a file", write: logLines },
  mcap: {
    about: "the grid and the robots, for Foxglove",
    isBinary: true,
    write: async (batches, { cell }) => (await import("../replay/export/mcap.ts")).mcapOf(batches, cell),
  },
  mapf: { about: "a solution for mapf-visualizer", write: mapfSolution },
  map: { about: "what the robots found, as a Moving AI map", write: discoveredMap },
  geojson: {
    about: "a track for each robot; needs --geo-origin",
    write: (batches, { geoOrigin, cell }) => {
      if (geoOrigin) return geoJsonTracks(batches, { geoOrigin, cellMetres: cell });
      throw new InputError("GeoJSON needs --geo-origin LAT,LON, the place of x = 0, y = 0");
    },
  },
  html: {
    about: "the inspector with the mission inside, as one page that needs no server",
    write: async (batches) => (await import("../replay/inspector/html.ts")).inspectorHtml(batches),
  },
  png: {
    about: "a picture of the coverage",
    isBinary: true,
    write: async (batches) => [(await import("../replay/export/png.ts")).pngOf(await coveragePicture(batches))],
  },
  svg: {
    about: "the same, with a caption and a legend",
    write: async (batches) => svgOf(await coveragePicture(batches)),
  },
};

export function register(program: Command): void {
  const command = program.command("export").description("write a mission's trajectories or coverage for another tool");
  const list = Object.entries(formats).map(([name, { about }]) => `  ${name.padEnd(12)}${about}`);
  addLogSource(command);
  command
    .addOption(
      new Option("--format <name>", "what to write (default: by the ending of --out)").choices(Object.keys(formats)),
    )
    .option("--out <file>", "where to write, gzipped if it ends in .gz (default: stdout)")
    .option("--cell <metres>", "the side of a cell, for a log that has none", positiveNumber)
    .addOption(geoOriginOption())
    .option("--force", "replace the output file if it exists")
    .addHelpText("after", `\nFormats:\n${list.join("\n")}`)
    .action(exportLog);
}

async function exportLog(log: string | undefined, options: Options): Promise<void> {
  const out = options.out === "-" ? undefined : options.out;
  const name = options.format ?? /\.(\w+?)(\.gz)?$/i.exec(out ?? "")?.[1].toLowerCase() ?? "";
  if (!Object.hasOwn(formats, name)) throw new InputError(`give --format ${Object.keys(formats).join("|")}`);
  const format = formats[name];
  if (name === "csv" && options.cell !== undefined) {
    throw new InputError("--format csv is in cells, so it takes no --cell; for metres, give --format csv-metres");
  }
  if (out === undefined && format.isBinary && process.stdout.isTTY)
    throw new InputError(`${name} is not text; give --out FILE`);
  const output = { force: options.force, inputs: [log] };
  if (out !== undefined) await checkOutput(out, output);
  const chunks = await format.write(openLog(log, options).batches, options);
  if (out === undefined) return printChunks(chunks);
  await writeOutput(out, chunks, output);
  note(`Wrote ${out}.`);
}
