import { type Command, InvalidArgumentError } from "commander";
import { InputError } from "../../src/errors.ts";
import type { CellRun } from "../../src/log/events.ts";
import { runsOf } from "../../src/maps/cell-runs.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import type { MissionState } from "../../src/mission/state.ts";
import { geoOriginOption } from "../options/geo-origin.ts";
import { openLog } from "../options/log-source.ts";
import { loadAreaCells, type MapOptions, marginOption } from "../options/map.ts";
import type { MissionOptions } from "../options/nats.ts";

interface Rectangle {
  readonly text: string;
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface AreaOptions extends Pick<MapOptions, "geoOrigin" | "margin"> {
  readonly cells?: readonly Rectangle[];
}

export function addAreaOptions(command: Command): Command {
  return command
    .argument("[files...]", "the area's shapes, in any format that --keep-out takes")
    .option("--cells <x,y[:x,y]>", "a cell, or a rectangle by two corner cells; may be repeated", addRectangle)
    .addOption(marginOption())
    .addOption(geoOriginOption());
}

function addRectangle(text: string, earlier: readonly Rectangle[] = []): Rectangle[] {
  const [, x1, y1, x2 = x1, y2 = y1] = /^(\d+),(\d+)(?::(\d+),(\d+))?$/.exec(text.replace(/[\s()]/g, "")) ?? [];
  if (x1 === undefined) {
    throw new InvalidArgumentError("It must be a cell, such as 10,4, or two opposite corners, such as 10,4:14,9.");
  }
  const [[left, right], [top, bottom]] = [
    [x1, x2],
    [y1, y2],
  ].map((ends) => ends.map(Number).toSorted((first, second) => first - second));
  return [...earlier, { text, left, top, right, bottom }];
}

/** The cells of a live mission's grid that the files and rectangles take in. */
export async function areaOf(files: readonly string[], options: AreaOptions & MissionOptions): Promise<CellRun[]> {
  if (files.length === 0 && !options.cells) throw new InputError("give the area as a file, or as --cells X,Y:X,Y");
  const { settings, frame } = await readGrid(options, files.length > 0);
  const { width, height } = settings;
  const chosen = new Uint8Array(width * height);
  for (const { text, left, top, right, bottom } of options.cells ?? []) {
    if (right >= width || bottom >= height) {
      throw new InputError(`--cells ${text} leaves the grid, whose cells go from 0,0 to ${width - 1},${height - 1}`);
    }
    for (let y = top; y <= bottom; y++) chosen.fill(1, y * width + left, y * width + right + 1);
  }
  for (const file of files) {
    const runs = await loadAreaCells(file, { width, height, frame }, options);
    for (const [x, y, length] of runs) chosen.fill(1, y * width + x, y * width + x + length);
  }
  if (!chosen.includes(1)) throw new InputError(`${files.join(", ")}: this area takes in no cell of the mission`);
  return [...runsOf(settings, chosen, 1)];
}

/** Reads no further than it must: the frame is in the settings, or comes with the first robot that has one. */
async function readGrid(options: MissionOptions, needsFrame: boolean): Promise<MissionState> {
  let state: MissionState | undefined;
  for await (const batch of openLog(undefined, options).batches) {
    state = foldEvents(state, batch);
    if (state.frame || !needsFrame) break;
  }
  if (!state) throw new InputError(`mission ${options.mission} has not begun`);
  return state;
}
