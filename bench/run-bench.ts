import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { MapOptions } from "../files/map-options.ts";
import { listSettings, type Trial, trialOf } from "./experiments/experiment.ts";
import { findMaps } from "./experiments/find-maps.ts";
import { choosePlanners, plannersToReport, plansIn } from "./experiments/planners.ts";
import type { BenchPlanner } from "./experiments/result.ts";
import { runTrials } from "./experiments/run-trials.ts";
import { rowsOf } from "./experiments/summary.ts";
import { type BenchOptions, checkOptions } from "./options.ts";
import { type BenchReport, jsonReport } from "./reports/data-report.ts";
import { openFolder, reportNames, writeReports } from "./reports/output-folder.ts";
import { terminalReport } from "./reports/text-report.ts";

export type BenchResult =
  | {
      readonly status: BenchReport["status"];
      readonly report: BenchReport;
      /** The tables that `covey bench` prints. */
      readonly text: string;
      /** The paths of the reports that were written. */
      readonly files: readonly string[];
    }
  | { readonly status: "interrupted"; readonly left: number };

/** Does what `covey bench` does. A failed mission is in the result; bad options or maps throw an `InputError`. */
export async function runBench(options: BenchOptions): Promise<BenchResult> {
  const chosen = checkOptions(options);
  const warn = (text: string): void => options.onWarning?.(text);
  const seeds = Array.from({ length: chosen.runs }, (_, run) => chosen.seed + run);
  const planners = await choosePlanners(chosen.planner, chosen.timing);
  const settings = listSettings(await findMaps(chosen.maps, chosen.map, options), chosen, warn);
  const trialsOf = (planners: readonly BenchPlanner[]): Trial[] =>
    settings.flatMap((setting) =>
      planners.filter((planner) => plansIn(planner, setting.timing)).map((planner) => trialOf(setting, planner, seeds)),
    );
  for (const timing of chosen.timing) {
    const unfit = planners.filter((planner) => !plansIn(planner, timing)).map(({ name }) => name);
    if (unfit.length > 0)
      options.onNote?.(`Left out of ${timing} timing, which they cannot plan in: ${unfit.join(", ")}`);
  }
  const journal = openFolder(chosen.out, chosen.force, warn);

  const cores = availableParallelism();
  const jobs = chosen.jobs ?? cores;
  if (jobs > cores) warn(`${jobs} jobs on ${cores} cores make planning look slower than it is`);
  const left = await runTrials(trialsOf(planners), journal, jobs, options);
  if (left > 0) return { status: "interrupted", left };

  const rows = rowsOf(trialsOf(plannersToReport(planners, journal.results.values())), journal.results);
  writeReports(chosen.out, rows);
  const report = jsonReport(rows);
  const files = reportNames.map((name) => join(chosen.out, name));
  return { status: report.status, report, text: terminalReport(rows, mapFlagsOf(options)), files };
}

function mapFlagsOf({ cell, zone, keepOut, margin, transit, geoOrigin }: MapOptions): string[] {
  const origin = geoOrigin && `${geoOrigin.latitude},${geoOrigin.longitude}`;
  const areas = { "--zone": zone, "--keep-out": keepOut, "--margin": margin, "--transit": transit };
  return Object.entries({ "--cell": cell, ...areas, "--geo-origin": origin }).flatMap(([flag, values]) =>
    [values ?? []].flat().flatMap((value) => [flag, `${value}`]),
  );
}
