import { availableParallelism } from "node:os";
import { interruptSignal } from "../cli/terminal/interrupt.ts";
import { note, printResult, warn } from "../cli/terminal/print.ts";
import type { MapOptions } from "../files/load-map.ts";
import { CoveyError, InputError } from "../src/errors.ts";
import { listSettings, type SettingChoices, type Trial, trialOf } from "./experiments/experiment.ts";
import { findMaps } from "./experiments/find-maps.ts";
import { choosePlanners, plannersToReport } from "./experiments/planners.ts";
import type { BenchPlanner } from "./experiments/result.ts";
import { runTrials } from "./experiments/run-trials.ts";
import { failuresOf, rowsOf } from "./experiments/summary.ts";
import { jsonReport } from "./reports/data-report.ts";
import { openFolder, reportNames, writeReports } from "./reports/output-folder.ts";
import { terminalReport } from "./reports/text-report.ts";

export interface BenchOptions extends SettingChoices, MapOptions {
  readonly maps?: string;
  readonly map?: readonly string[];
  readonly planner?: readonly string[];
  readonly runs: number;
  readonly seed: number;
  readonly jobs?: number;
  readonly out: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export async function runBench(options: BenchOptions): Promise<void> {
  const seeds = Array.from({ length: options.runs }, (_, run) => options.seed + run);
  if (options.seed + options.runs > 2 ** 32)
    throw new InputError(`the last seed must be below ${2 ** 32}; lower --seed`);
  const planners = await choosePlanners(options.planner);
  const settings = listSettings(await findMaps(options.maps, options.map, options), options, warn);
  const trialsOf = (planners: readonly BenchPlanner[]): Trial[] =>
    settings.flatMap((setting) => planners.map((planner) => trialOf(setting, planner, seeds)));
  const journal = openFolder(options.out, options.force ?? false);

  const cores = availableParallelism();
  const jobs = options.jobs ?? cores;
  if (jobs > cores) warn(`${jobs} jobs on ${cores} cores make planning look slower than it is`);
  const undone = await runTrials(trialsOf(planners), journal, jobs, interruptSignal());
  if (undone > 0) {
    if (options.json) printResult(true, { status: "interrupted", left: undone }, () => "");
    throw new CoveyError(`interrupted with ${undone} left to run; the same command goes on from here`);
  }

  const rows = rowsOf(trialsOf(plannersToReport(planners, journal.results.values())), journal.results);
  printResult(options.json, jsonReport(rows), () => terminalReport(rows, mapFlagsOf(options)));
  writeReports(options.out, rows);
  note(`Wrote to ${options.out}: ${reportNames.join(", ")}`);
  if (rows.some((row) => failuresOf(row).length > 0)) process.exitCode = 1;
}

function mapFlagsOf({ cell, zone, keepOut, geoOrigin }: MapOptions): string[] {
  const origin = geoOrigin && `${geoOrigin.latitude},${geoOrigin.longitude}`;
  return Object.entries({ "--cell": cell, "--zone": zone, "--keep-out": keepOut, "--geo-origin": origin }).flatMap(
    ([flag, values]) => [values ?? []].flat().flatMap((value) => [flag, `${value}`]),
  );
}
