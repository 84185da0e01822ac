import { basename, extname } from "node:path";
import { type Command, Option } from "commander";
import type { LoadedMap } from "../files/load-map.ts";
import { type Chunks, checkOutput, writeOutput } from "../files/write-output.ts";
import { mapPicture } from "../replay/export/map-picture.ts";
import { pngOf } from "../replay/export/png.ts";
import { svgOf } from "../replay/export/svg.ts";
import { InputError, inputErrorAt } from "../src/errors.ts";
import { formatMovingAiMap } from "../src/formats/moving-ai.ts";
import type { GridSize, Pose } from "../src/grid.ts";
import { limits } from "../src/limits.ts";
import { type Deployment, deployments } from "../src/maps/deploy.ts";
import { generateMap, type MapKind, mapKinds } from "../src/maps/generate.ts";
import { type Survey, surveyMap } from "../src/maps/survey.ts";
import { addMapOptions, applyMapOptions, chooseStarts, loadMap, type MapOptions, mapInputs } from "./options/map.ts";
import { parseSeed, parseSize, wholeNumber } from "./options/parsers.ts";
import { groundRows } from "./terminal/ground-rows.ts";
import { mapPreview } from "./terminal/map-preview.ts";
import { formatNumber, formatRows, note, printResult } from "./terminal/print.ts";

interface Options extends MapOptions {
  readonly generate?: MapKind;
  readonly size?: GridSize;
  readonly seed: number;
  readonly starts?: string;
  readonly robots?: number;
  readonly deploy?: Deployment;
  readonly out?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

interface Subject {
  readonly name: string;
  readonly map: LoadedMap;
  readonly survey: Survey;
  readonly starts: readonly Pose[];
}

const writers: Readonly<Record<string, (subject: Subject) => Chunks>> = {
  ".map": ({ map }) => [formatMovingAiMap(map)],
  ".png": ({ name, map, survey, starts }) => [pngOf(mapPicture(name, map, survey, starts))],
  ".svg": ({ name, map, survey, starts }) => svgOf(mapPicture(name, map, survey, starts)),
  ".csv": ({ starts }) => ["x,y,heading\n", ...starts.map(({ x, y, heading }) => `${x},${y},${heading}\n`)],
};

export function register(program: Command): void {
  const command = program
    .command("map")
    .description("check, preview, convert or generate a map")
    .argument(
      "[map]",
      "a Moving AI .map, a ROS map .yaml, a PGM or PNG image, an OnDemCPP workspace, or a field's outline",
    );
  addMapOptions(command)
    .addOption(new Option("--generate <kind>", "make a map instead of reading one").choices(mapKinds))
    .option("--size <WxH>", "the generated map's size in cells (default: 64x40)", parseSize)
    .option("--seed <number>", "the seed of a generated map, and of seeded starts", parseSeed, 0)
    .option("--starts <file>", "check and show the starts in a CSV or .scen file")
    .option("--robots <count>", "show where this many robots would start", wholeNumber(1, limits.robots))
    .addOption(new Option("--deploy <kind>", "how seeded starts are spread").choices(deployments))
    .option("--out <file>", "write the grid (.map), a picture (.png, .svg) or the starts (.csv)")
    .option("--force", "replace the output file if it exists")
    .option("--json", "print one JSON object")
    .action(showMap);
}

async function showMap(path: string | undefined, options: Options): Promise<void> {
  const { out, force } = options;
  const extension = extname(out ?? "").toLowerCase();
  const inputs = [path, options.starts, ...mapInputs(options)];
  if (out !== undefined) {
    if (!Object.hasOwn(writers, extension))
      throw inputErrorAt(out, undefined, "the name must end in .map, .png, .svg or .csv");
    await checkOutput(out, { force, inputs });
  }
  const name = path === undefined ? `${options.generate}, seed ${options.seed}` : basename(path);
  const map = await obtainMap(path, name, options);
  const { fit, fieldFit, imagePath, frame, zoneLeftOutSquareMetres, zoneLeftOutCells } = map;
  const wantsStarts = (options.starts ?? options.robots ?? options.deploy) !== undefined || extension === ".csv";
  const starts = wantsStarts ? await chooseStarts(map, options) : (map.starts ?? []);
  const subject = { name, map, survey: surveyMap(map), starts };
  if (out !== undefined) {
    await writeOutput(out, writers[extension](subject), { force, inputs: [...inputs, imagePath] });
    const isLossy = extension === ".map" && (map.frame ?? map.starts) !== undefined;
    note(`Wrote ${out}${isLossy ? "; a .map file keeps no cell size, origin or starts" : ""}.`);
  }
  const { terrain, transit, ...counts } = subject.survey;
  const areas = { ...(map.transit && { transit }), zoneLeftOutSquareMetres, zoneLeftOutCells, ...fieldFit };
  const result = { width: map.width, height: map.height, ...counts, starts: starts.length, frame, ...fit, ...areas };
  printResult(
    options.json,
    result,
    () => `${mapPreview(map, terrain, starts, process.stdout.columns || 100)}\n\n${summaryOf(subject)}`,
  );
}

async function obtainMap(path: string | undefined, name: string, options: Options): Promise<LoadedMap> {
  const { generate: kind, size, seed } = options;
  if (path !== undefined) {
    if ((kind ?? size) !== undefined)
      throw new InputError("--generate and --size make a new map, so they take no map file");
    return loadMap(path, options);
  }
  if (kind === undefined) throw new InputError(`give a map file, or --generate ${mapKinds.join("|")}`);
  return applyMapOptions(generateMap({ kind, seed, ...(size ?? { width: 64, height: 40 }) }), name, options);
}

function summaryOf({ name, map, survey, starts }: Subject): string {
  const { width, height, frame } = map;
  const metres = (cells: number): string => formatNumber(cells * (frame?.cellMetres ?? 0), 2);
  const cells = (count: number): string =>
    formatNumber(count) + (frame ? ` (${formatNumber(count * frame.cellMetres ** 2, 2)} m²)` : "");
  const rows: [string, string][] = [
    [
      "size",
      `${width}×${height} cells${frame ? ` of ${frame.cellMetres} m (${metres(width)} × ${metres(height)} m)` : ""}`,
    ],
  ];
  if (frame) {
    const [x, y, yaw] = [frame.originX, frame.originY, frame.yaw].map((value) => Number(value.toFixed(4)));
    rows.push(["lower-left corner", `(${x}, ${y}) m, yaw ${yaw} rad`]);
  }
  if (frame?.geoOrigin) rows.push(["--geo-origin", `${frame.geoOrigin.latitude},${frame.geoOrigin.longitude}`]);
  rows.push(["free cells", cells(survey.free)]);
  if (map.keepOut) rows.push(["off limits", cells(survey.offLimits)]);
  if (map.transit) rows.push(["only to cross", cells(survey.transit)]);
  rows.push(...groundRows({ ...map, ...map.fieldFit }));
  if (map.zoneLeftOutSquareMetres)
    rows.push([
      "left out",
      `${formatNumber(map.zoneLeftOutSquareMetres, 1)} m² of the zone, which lie outside the grid`,
    ]);
  rows.push(["components", formatNumber(survey.components)]);
  if (survey.components > 1) rows.push(["largest component", cells(survey.largestComponent)]);
  if (starts.length > 0) rows.push(["starts", formatNumber(starts.length)]);
  return `${name}\n${formatRows(rows)}`;
}
