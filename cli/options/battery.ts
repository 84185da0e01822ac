import type { Command } from "commander";
import { InputError } from "../../src/errors.ts";
import type { GridMap, PlacedGrid } from "../../src/maps/grid-map.ts";
import type { BatteryChoice } from "../../src/mission/scenario.ts";
import { loadDocks } from "./map.ts";
import { wholeNumber } from "./parsers.ts";

export interface BatteryOptions {
  readonly battery?: number;
  readonly recharge?: number;
  readonly reserve?: number;
  readonly docks?: string;
}

const mostSteps = 1_000_000;

export function addBatteryOptions(command: Command): Command {
  return command
    .option("--battery <steps>", "the moves and turns that a full charge buys", wholeNumber(2, mostSteps))
    .option("--recharge <steps>", "how long filling an empty battery takes at a dock", wholeNumber(0, mostSteps))
    .option("--reserve <steps>", "the charge that no plan uses (default: 0)", wholeNumber(0, mostSteps))
    .option("--docks <file>", "a CSV of x,y (default: the starts)");
}

export async function batteryOf(
  { battery: capacity, recharge, reserve, docks }: BatteryOptions,
  grid: (PlacedGrid & Partial<GridMap>) | undefined,
  stepSeconds: number | undefined,
): Promise<BatteryChoice | undefined> {
  if ((capacity ?? recharge ?? reserve ?? docks) === undefined) return undefined;
  if (capacity === undefined || recharge === undefined)
    throw new InputError("a mission with batteries needs both --battery STEPS and --recharge STEPS");
  if (docks === undefined) return { capacity, recharge, reserve, stepSeconds };
  if (!grid) throw new InputError("--docks needs --size or a map");
  return { capacity, recharge, reserve, stepSeconds, docks: await loadDocks(docks, grid) };
}
