import { type Command, Option } from "commander";
import { type RecheckMode, recheckModes } from "../../src/log/events.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import type { MissionChoices } from "../../src/mission/scenario.ts";
import { type Timing, timings } from "../../src/planners/planner.ts";
import { addBatteryOptions, type BatteryOptions } from "./battery.ts";
import { numberList, positiveNumber } from "./parsers.ts";

/** The flags that choose what kind of mission it is, simulated or live. */
export interface ChoiceOptions extends BatteryOptions {
  readonly timing?: Timing;
  readonly prior?: string;
  readonly return?: boolean;
  readonly recheck?: RecheckMode;
  readonly recheckAfter?: number;
  readonly speeds?: readonly number[];
}

function timingOption(): Option {
  return new Option(
    "--timing <timing>",
    "in continuous timing no robot waits for the fleet (default: lockstep)",
  ).choices(timings);
}

export function speedsOption(): Option {
  return new Option(
    "--speeds <list>",
    "the robots' relative speeds, repeated over the fleet, such as 1,1,0.33",
  ).argParser(numberList);
}

export function addChoiceOptions(command: Command, recheckDefault: string): Command {
  return addBatteryOptions(command)
    .addOption(timingOption())
    .option("--prior <map>", "a map that you have; it may be partial or wrong")
    .option("--return", "end with each robot back at its start")
    .addOption(
      new Option(
        "--recheck <which>",
        `the obstacles that are sensed a second time (default: ${recheckDefault})`,
      ).choices(recheckModes),
    )
    .option("--recheck-after <seconds>", "the least time before a second look (default: 10)", positiveNumber)
    .addOption(speedsOption());
}

export function choicesOf(options: ChoiceOptions, prior: GridMap | undefined): MissionChoices {
  const { timing, recheck, speeds } = options;
  return { timing, prior, returns: options.return, recheck, recheckAfterSeconds: options.recheckAfter, speeds };
}
