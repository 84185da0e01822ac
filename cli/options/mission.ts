import { Option } from "commander";
import { limits } from "../../src/limits.ts";
import { models } from "../../src/motion.ts";
import { positiveNumber, wholeNumber } from "./parsers.ts";

// Options that several commands which start or join a mission have in common.

export function robotsOption(description: string): Option {
  return new Option("--robots <n>", description).argParser(wholeNumber(1, limits.robots));
}

export function modelOption(description = "how the robots move (default: quadcopter)"): Option {
  return new Option("--model <model>", description).choices(models);
}

export function plannerOption(): Option {
  return new Option(
    "--planner <name>",
    "ondemand (the default), replan-all, rolling, tour, or the path of your own module or program",
  );
}

export function blockedTimeoutOption(): Option {
  return new Option(
    "--blocked-timeout <seconds>",
    "how long to wait for blocked cells to clear (default: 300)",
  ).argParser(positiveNumber);
}

export function stepOption(): Option {
  return new Option("--step-ms <ms>", "the time that a simulated robot takes for a move (default: none)").argParser(
    wholeNumber(0, 3_600_000),
  );
}
