import { type Command, InvalidArgumentError, Option } from "commander";
import { limits } from "../../src/limits.ts";
import type { Door } from "../../src/mission/scenario.ts";
import { positiveNumber, wholeNumber } from "./parsers.ts";

/** The flags of the simulated world. */
export interface SimulationOptions {
  readonly moveSeconds?: number;
  readonly jitter?: number;
  readonly people?: number;
  readonly door?: readonly Door[];
}

export function moveSecondsOption(): Option {
  return new Option("--move-seconds <s>", "the simulated time of a move (default: 1)").argParser(positiveNumber);
}

export function jitterOption(): Option {
  return new Option("--jitter <share>", "each move takes up to this share more or less, such as 0.3").argParser(
    (text) => {
      const share = text.trim() === "" ? Number.NaN : Number(text);
      if (share >= 0 && share < 1) return share;
      throw new InvalidArgumentError("It must be at least 0 and below 1, such as 0.3 for ±30%.");
    },
  );
}

export function addSimulationOptions(command: Command): Command {
  return command
    .addOption(moveSecondsOption())
    .addOption(jitterOption())
    .option("--people <n>", "simulated people who walk about and linger", wholeNumber(0, limits.robots))
    .option("--door <x,y,from,until>", "a cell that is closed between two times in seconds; may be repeated", addDoor);
}

function addDoor(text: string, doors: readonly Door[] = []): Door[] {
  const parts = /^(\d+),(\d+),(\d*\.?\d+),(\d*\.?\d+)$/.exec(text.replaceAll(" ", ""));
  if (!parts) throw new InvalidArgumentError("It must be a cell and two times in seconds, such as 10,4,0,30.");
  const [x, y, closesAtSeconds, opensAtSeconds] = parts.slice(1).map(Number);
  return [...doors, { cell: [x, y], closesAtSeconds, opensAtSeconds }];
}
