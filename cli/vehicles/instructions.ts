import type { GridMap } from "../../src/maps/grid-map.ts";
import type { Model } from "../../src/motion.ts";
import { plural } from "../../src/plural.ts";
import { type MapOptions, mapInputs } from "../options/map.ts";

interface Fleet {
  readonly model: Model;
  readonly count: number;
  readonly isBlind: boolean;
  /** The map, its file and the options that it was read with. */
  readonly map: GridMap;
  readonly path: string;
  readonly placing: MapOptions;
  /** The drivers' configuration. */
  readonly file: string;
}

/** The commands that run a mission with a simulated fleet. */
export function instructions(fleet: Fleet): string {
  const { model, count, file, map } = fleet;
  const mission = `--nats nats://127.0.0.1:4222 --mission dry-run-${process.pid}`;
  const ids = count === 1 ? "0" : `0-${count - 1}`;
  const [driver, arm] = model === "turtlebot" ? ["rosbridge", ""] : ["mavlink", " --arm"];
  const size = `--size ${map.width}x${map.height}`;
  return [
    `Simulating ${plural(count, model)} on loopback. Their configuration is in ${file}.`,
    "Run each of these in a terminal of its own:",
    "",
    "  covey server",
    `  covey coordinator ${mission} ${groundFlags(fleet) ?? size} --robots ${count} --model ${model}`,
    `  covey robot ${mission} --id ${ids} --model ${model} --driver ${driver}${arm} --config ${quoted(file)}`,
    "",
    "Before that, this checks the vehicles and moves nothing:",
    "",
    `  covey robot --check ${size} --driver ${driver} --config ${quoted(file)}`,
    "",
    "When the mission has ended, this compares the measured motion with the plan:",
    "",
    `  covey replay ${mission}`,
    "",
    "Ctrl-C stops the vehicles here, and reports how close they came to each other and to walls.",
  ].join("\n");
}

/** For a coordinator that needs more than the grid's size. */
function groundFlags({ map, path, placing, isBlind }: Fleet): string | undefined {
  if (!map.isField && !isBlind && mapInputs(placing).length === 0) return undefined;
  const { cell, zone, keepOut, margin, transit, geoOrigin } = placing;
  const flags = {
    map: path,
    prior: isBlind && !map.isField ? path : undefined,
    cell,
    zone,
    "keep-out": keepOut,
    margin,
    transit,
    "geo-origin": geoOrigin && `${geoOrigin.latitude},${geoOrigin.longitude}`,
  };
  return Object.entries(flags)
    .flatMap(([flag, values]) => [values ?? []].flat().map((value) => `--${flag} ${quoted(String(value))}`))
    .join(" ");
}

function quoted(text: string): string {
  return /^[\w./:@+,-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
