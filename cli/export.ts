import { stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { type Command, Option } from "commander";
import { checkOutput, printChunks, writeOutput } from "../files/write-output.ts";
import { type ExportedFile, type ExportFormat, exportFormats, exportLog } from "../replay/export/formats.ts";
import { InputError } from "../src/errors.ts";
import { limits } from "../src/limits.ts";
import type { GeoPoint } from "../src/maps/geodesy.ts";
import { geoOriginOption } from "./options/geo-origin.ts";
import { addLogSource, type LogSourceOptions, openLog } from "./options/log-source.ts";
import { positiveNumber, wholeNumber } from "./options/parsers.ts";
import { note, warn } from "./terminal/print.ts";

interface Options extends LogSourceOptions {
  readonly format?: ExportFormat;
  readonly out?: string;
  readonly cell?: number;
  readonly geoOrigin?: GeoPoint;
  readonly altitude?: number;
  readonly altitudeStep?: number;
  readonly robot?: number;
  readonly force?: boolean;
}

const names = Object.keys(exportFormats) as ExportFormat[];

export function register(program: Command): void {
  const command = program.command("export").description("write a mission's trajectories or coverage for another tool");
  const list = names.map((name) => `  ${name.padEnd(12)}${exportFormats[name].about}`);
  addLogSource(command)
    .addOption(new Option("--format <name>", "what to write (default: by the ending of --out)").choices(names))
    .option("--out <file>", "where to write, gzipped if it ends in .gz (default: stdout)")
    .option("--cell <metres>", "the side of a cell, for a log that has none", positiveNumber)
    .addOption(geoOriginOption())
    .option("--altitude <metres>", "for flights: the lowest vehicle's height (default: 20)", positiveNumber)
    .option("--altitude-step <metres>", "for flights: the height between two vehicles (default: 5)", positiveNumber)
    .option("--robot <id>", "for flights: write only this vehicle's file", wholeNumber(0, limits.robots - 1))
    .option("--force", "replace output files that exist")
    .addHelpText("after", `\nFormats:\n${list.join("\n")}`)
    .action(writeExport);
}

async function writeExport(log: string | undefined, options: Options): Promise<void> {
  const given = options.out === "-" ? undefined : options.out;
  const format = formatOf(given, options);
  const { isBinary, isFlight } = exportFormats[format];
  if (given === undefined && isBinary && process.stdout.isTTY)
    throw new InputError(`${format} is not text; give --out FILE`);
  const out = given !== undefined && isFlight && (await isFolder(given)) ? join(given, `robot.${format}`) : given;
  const output = { force: options.force, inputs: [log] };
  // The names of flights are known only after the work.
  if (out !== undefined && !isFlight) await checkOutput(out, output);
  const { cell: cellMetres, geoOrigin, altitude: altitudeMetres, altitudeStep: altitudeStepMetres, robot } = options;
  const name = out === undefined ? undefined : basename(out);
  const choices = { name, cellMetres, geoOrigin, altitudeMetres, altitudeStepMetres, robot, onWarning: warn };
  const files = await exportLog(openLog(log, options).batches, format, choices);
  if (out === undefined) {
    if (files.length === 1) return printChunks(files[0].chunks);
    throw new InputError(`this makes ${files.length} files; give --out FILE${isFlight ? ", or --robot ID" : ""}`);
  }
  const pathOf = (file: ExportedFile): string => out.slice(0, out.lastIndexOf(basename(out))) + file.name;
  for (const file of files) await checkOutput(pathOf(file), output);
  for (const file of files) {
    await writeOutput(pathOf(file), file.chunks, output);
    note(`Wrote ${pathOf(file)}${file.summary ? `: ${file.summary}` : ""}.`);
  }
}

/** One that is missing counts if its name ends in a slash, so that the error names it. */
async function isFolder(path: string): Promise<boolean> {
  return /[\\/]$/.test(path) || (await stat(path).catch(() => undefined))?.isDirectory() === true;
}

/** Refuses the flags that the format would ignore. */
function formatOf(out: string | undefined, options: Options): ExportFormat {
  const ending = /\.(\w+?)(\.gz)?$/i
    .exec(out ?? "")?.[1]
    .toLowerCase()
    .replace(/^ya?ml$/, "ros");
  const format = options.format ?? names.find((name) => name === ending);
  if (!format) throw new InputError(`give --format ${names.join("|")}`);
  if (format === "csv" && options.cell !== undefined) {
    throw new InputError("--format csv is in cells, so it takes no --cell; for metres, give --format csv-metres");
  }
  if (!exportFormats[format].isFlight && (options.altitude ?? options.altitudeStep ?? options.robot) !== undefined) {
    throw new InputError("--altitude, --altitude-step and --robot go only with --format plan or waypoints");
  }
  return format;
}
