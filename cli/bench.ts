import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { benchDefaults } from "../bench/defaults.ts";
import type { BenchOptions } from "../bench/index.ts";
import { CoveyError } from "../src/errors.ts";
import { limits } from "../src/limits.ts";
import { deployments } from "../src/maps/deploy.ts";
import { models } from "../src/motion.ts";
import { timings } from "../src/planners/planner.ts";
import { speedsOption } from "./options/choices.ts";
import { addMapOptions } from "./options/map.ts";
import { parseSeed, wholeNumber } from "./options/parsers.ts";
import { jitterOption, moveSecondsOption } from "./options/simulation.ts";
import { benchProgressPrinter } from "./terminal/bench-progress.ts";
import { interruptSignal } from "./terminal/interrupt.ts";
import { endProgress, note, printResult, warn } from "./terminal/print.ts";

export function register(program: Command): void {
  const command = program
    .command("bench")
    .description("run the paper's experiment, or your own, and compare the planners")
    .option("--maps <dir>", "a folder: runs the paper's maps in it, or all its maps if it has none of those")
    .addOption(listOption("--map <names...>", "run these maps: names in the folder, or files", String))
    .addOption(listOption("--robots <counts...>", "fleet sizes", wholeNumber(1, limits.robots), benchDefaults.robots))
    .addOption(
      listOption("--planner <planners...>", "built-in names, modules or programs (default: all built-in)", String),
    )
    .addOption(
      listOption("--model <models...>", `${models.join(", ")} (default: the paper's, else quadcopter)`, oneOf(models)),
    )
    .addOption(listOption("--deploy <kinds...>", deployments.join(", "), oneOf(deployments), benchDefaults.deploy))
    .addOption(listOption("--timing <timings...>", timings.join(", "), oneOf(timings), benchDefaults.timing))
    .addOption(moveSecondsOption())
    .addOption(jitterOption())
    .addOption(speedsOption())
    .option("--known", "give the planners each map as its own prior")
    .option("--runs <count>", "deployments a row", wholeNumber(1, benchDefaults.mostRuns), benchDefaults.runs)
    .option("--seed <seed>", "the first deployment's seed; the others count up from it", parseSeed, 0)
    .option("--jobs <count>", "missions at a time (default: one for each core)", wholeNumber(1, benchDefaults.mostJobs))
    .option("--out <dir>", "the folder for results; what it holds already is not run again", benchDefaults.out)
    .option("--force", "overwrite files in that folder that are not the bench's own")
    .option("--json", "print one JSON object");
  addMapOptions(command);
  command.action(bench);
}

async function bench({ json, ...options }: BenchOptions & { readonly json?: boolean }): Promise<void> {
  const { runBench } = await import("../bench/index.ts");
  const listener = { onNote: note, onWarning: warn, onProgress: benchProgressPrinter() };
  const result = await runBench({ ...options, ...listener, signal: interruptSignal() }).finally(endProgress);
  if (result.status === "interrupted") {
    if (json) printResult(true, result, () => "");
    throw new CoveyError(`interrupted with ${result.left} left to run; the same command goes on from here`);
  }
  printResult(json, result.report, () => result.text);
  note(`Wrote to ${dirname(result.files[0])}: ${result.files.map((path) => basename(path)).join(", ")}`);
  if (result.status === "failed") process.exitCode = 1;
}

/** Takes its values with spaces, with commas, or by repeating the flag. A file's name may hold a comma. */
function listOption<Value>(
  flags: string,
  description: string,
  parse: (text: string) => Value,
  defaults?: readonly Value[],
): Option {
  const option = new Option(flags, description).argParser((text: string, before: readonly Value[] | undefined) => {
    const words = existsSync(text) ? [text] : text.split(",").flatMap((word) => word.trim() || []);
    if (words.length === 0) throw new InvalidArgumentError("It must not be empty.");
    return [...new Set([...(before === defaults ? [] : (before ?? [])), ...words.map((word) => parse(word))])];
  });
  return defaults ? option.default(defaults, defaults.join(" ")) : option;
}

function oneOf<Choice extends string>(choices: readonly Choice[]): (text: string) => Choice {
  return (text) => {
    const choice = choices.find((choice) => choice === text.toLowerCase());
    if (choice) return choice;
    throw new InvalidArgumentError(`It must be ${choices.join(" or ")}.`);
  };
}
