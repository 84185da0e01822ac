import type { Command } from "commander";
import { resolvePlanner } from "../files/planners/load-planner.ts";
import { checkOutput, writeOutput } from "../files/write-output.ts";
import { caseOf, formatCase } from "../replay/case.ts";
import { describeDifference } from "../replay/difference.ts";
import type { MotionSummary } from "../replay/measured.ts";
import { builtInPlannerFor, plannerFor } from "../replay/replan.ts";
import { type Replay, replayLog } from "../replay/replay.ts";
import { InputError } from "../src/errors.ts";
import type { Planner } from "../src/planners/planner.ts";
import { plural } from "../src/plural.ts";
import { addLogSource, openLog } from "./options/log-source.ts";
import { positiveNumber } from "./options/parsers.ts";
import { hasFailed, reportHorizon } from "./replay/horizon-report.ts";
import { describeHorizon } from "./replay/horizon-text.ts";
import { type HorizonOptions, parseHorizon, parseRobot, type ReadHorizon, readHorizon } from "./replay/read-horizon.ts";
import { reportingDamage } from "./replay/report-damage.ts";
import { namePlanner } from "./replay/wording.ts";
import { endProgress, note, printResult, showProgress } from "./terminal/print.ts";

interface ReplayOptions extends HorizonOptions {
  readonly saveCase?: string;
  readonly force?: boolean;
  /** In metres. */
  readonly tolerance?: number;
}

export function register(program: Command): void {
  addLogSource(program.command("replay"))
    .description("plan a log or a saved case again, and compare with the record")
    .option("--horizon <number>", "show this horizon, and plan only it again", parseHorizon)
    .option("--robot <id>", "with --horizon, show the cells and robots around this one", parseRobot)
    .option("--planner <name|path>", "plan with this planner instead of the recorded one")
    .option("--save-case <file>", "with --horizon, save it as a self-contained test case")
    .option("--force", "let --save-case replace a file")
    .option("--tolerance <metres>", "the measured error that leaves the plan (default: half a cell)", positiveNumber)
    .option("--json", "print the result as one JSON object")
    .action((log: string | undefined, options: ReplayOptions) =>
      reportingDamage(options.json, () => replay(log, options), { identical: false, complete: false }),
    );
}

async function replay(log: string | undefined, options: ReplayOptions): Promise<void> {
  if (options.saveCase !== undefined)
    await checkOutput(options.saveCase, { force: options.force, inputs: [log, options.planner] });
  const planner = options.planner === undefined ? undefined : await resolvePlanner(options.planner);
  const read = await readHorizon(log, options);
  if (options.saveCase !== undefined) await saveCase(options.saveCase, read, options);
  if (read) return showHorizon(read, planner, options);
  if (options.robot !== undefined) throw new InputError("--robot needs --horizon");
  const { name, batches } = openLog(log, options);
  const onProgress = (horizon: number): void => showProgress(`replaying horizon ${horizon}`);
  const result = await replayLog(batches, { planner, toleranceMetres: options.tolerance, onProgress }).finally(
    endProgress,
  );
  printResult(options.json, result, () => describeReplay(name, result));
  if (!result.identical) process.exitCode = 1;
}

/** Before anything is planned, so that a horizon on which the planner fails can be saved too. */
async function saveCase(path: string, read: ReadHorizon | undefined, options: ReplayOptions): Promise<void> {
  if (!read?.moment) throw new InputError("--save-case needs a log and --horizon");
  await writeOutput(path, [formatCase(caseOf(read.moment.state, read.moment.plan))], { force: options.force });
  const planner = builtInPlannerFor(read.decision.planner) ? "" : ` --planner ${options.planner ?? "PATH"}`;
  note(`Saved horizon ${read.moment.horizon} as ${path}; run it with: covey replay ${path}${planner}`);
}

function showHorizon(read: ReadHorizon, given: Planner | undefined, options: ReplayOptions): void {
  // A case is a test, which must not pass for want of its planner.
  const planner = read.moment ? given : plannerFor(read.decision.planner, given);
  const report = reportHorizon(read, planner, { toleranceMetres: options.tolerance });
  printResult(options.json, report, () => describeHorizon(read, report, options.robot));
  if (hasFailed(report)) process.exitCode = 1;
}

function describeReplay(name: string, result: Replay): string {
  const { difference, status, recordedPlanner, replayedPlanner } = result;
  const [recorded, replayed] = [recordedPlanner, replayedPlanner].map(namePlanner);
  const ending = status === "unfinished" ? "the log stops before its mission ends" : `the mission ended as ${status}`;
  return [
    difference
      ? `${name}: DIFFERENT at ${describeDifference(difference)}`
      : `${name}: identical; ${replayed} makes every recorded decision again`,
    ...(recorded === replayed ? [] : [`The log was planned by ${recorded}, and replayed with ${replayed}.`]),
    `${plural(result.horizons, "horizon")}, ${plural(result.steps, "step")}; ${ending}.`,
    ...(result.reason ? [`The reason: ${result.reason}`] : []),
    ...describeMotion(result.motion),
  ].join("\n");
}

function describeMotion({ samples, meanErrorMetres, worst, firstDeparture }: MotionSummary): string[] {
  const lines: string[] = [];
  if (worst) {
    const most = `${worst.errorMetres.toFixed(3)} m at most (robot ${worst.robot}, horizon ${worst.horizon})`;
    lines.push(
      `${plural(samples, "measured pose")}: ${meanErrorMetres.toFixed(3)} m from the plan on average, ${most}.`,
    );
  }
  if (firstDeparture) {
    const { horizon, step, robot, reason } = firstDeparture;
    lines.push(`The run first left its plan in horizon ${horizon}, step ${step}, with robot ${robot}: ${reason}`);
  } else if (worst) {
    lines.push("The run never left its plan.");
  }
  return lines;
}
