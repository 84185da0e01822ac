import type { Command } from "commander";
import { InputError } from "../../src/errors.ts";
import { parseMovingAiMap } from "../../src/formats/moving-ai.ts";
import { orThrow } from "../../src/formats/parsing.ts";
import { parseWorkspace } from "../../src/formats/workspace.ts";
import type { Frame } from "../../src/frame.ts";
import type { GridSize } from "../../src/grid.ts";
import type { CellRun } from "../../src/log/events.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import { positiveNumber } from "./option-parsers.ts";
import { readInputText } from "./read-input.ts";

export interface MapOptions {
  readonly cell?: number;
  readonly zone?: string;
  readonly keepOut?: string | readonly string[];
}

export function addMapOptions(command: Command): Command {
  return command
    .option("--cell <metres>", "the side of a cell (default for an image: one pixel)", positiveNumber)
    .option("--zone <file>", "polygons that the mission stays inside")
    .option("--keep-out <file>", "polygons that no robot enters");
}

export async function loadMap(path: string, options: MapOptions = {}): Promise<GridMap> {
  const text = await readInputText(path);
  const map = orThrow(/\.map$/i.test(path) ? parseMovingAiMap(text, path) : parseWorkspace(text, path));
  const frame = options.cell ? { cellMetres: options.cell, originX: 0, originY: 0, yaw: 0 } : undefined;
  return { ...map, frame, keepOut: await loadAreas(map, frame, options) };
}

export async function loadAreas(
  _size: GridSize,
  _frame: Frame | undefined,
  options: MapOptions,
): Promise<CellRun[] | undefined> {
  if (options.zone || options.keepOut) throw new InputError("--zone and --keep-out are not available yet");
  return undefined;
}
