import type { Command } from "commander";
import { type Verification, verifyLog } from "../replay/verify.ts";
import { plural } from "../src/plural.ts";
import { addLogSource, type LogSourceOptions, openLog } from "./options/log-source.ts";
import { addMapOptions, loadMap, type MapOptions } from "./options/map.ts";
import { listSome } from "./replay/wording.ts";
import { printResult } from "./terminal/print.ts";

interface VerifyOptions extends LogSourceOptions, MapOptions {
  readonly map?: string;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = addLogSource(program.command("verify"))
    .description("check a log's hash chain and its safety and coverage invariants")
    .option("--map <file>", "the true map, to check sensing and coverage against");
  addMapOptions(command).option("--json", "print the result as one JSON object").action(verify);
}

async function verify(log: string | undefined, options: VerifyOptions, command: Command): Promise<void> {
  if (options.map === undefined && (options.cell || options.zone || options.keepOut)) {
    command.error("error: --cell, --zone and --keep-out say how to read --map, which is not given");
  }
  const { name, batches } = openLog(log, options);
  const map = options.map === undefined ? undefined : await loadMap(options.map, options);
  const result = await verifyLog(batches, { map });
  const passes = result.ok && result.status !== "unfinished";
  printResult(options.json, { ...result, ok: passes }, () => describe(name, result, map !== undefined));
  if (!passes) process.exitCode = 1;
}

function describe(name: string, result: Verification, hasMap: boolean): string {
  const { violations, violationCount, faults, faultCount } = result;
  const extent = [plural(result.horizons, "horizon"), plural(result.steps, "step"), plural(result.covered, "cell")];
  const violationLines = violations.map(({ check, horizon, line, message }) =>
    line === undefined ? `horizon ${horizon}, ${check}: ${message}` : message,
  );
  const faultLines = faults.map(
    ({ horizon, robot, kind, message }) => `horizon ${horizon}, robot ${robot}, ${kind}: ${message}`,
  );
  return [
    `${name}: ${verdictOf(result)}`,
    ...listSome(violationLines, 20, violationCount),
    `Checked ${extent.join(", ")} covered, ${hasMap ? "against the map" : "without the true map (--map)"}.`,
    ...(faultCount > 0 ? [`The log records ${plural(faultCount, "fault")} of robots, which break no check:`] : []),
    ...listSome(faultLines, 10, faultCount),
  ].join("\n");
}

function verdictOf({ ok, status, violations, violationCount }: Verification): string {
  if (violations.some(({ line }) => line !== undefined)) return "FAILED: the log is damaged";
  if (!ok) return `FAILED with ${plural(violationCount, "violation")}`;
  if (status === "unfinished") return "UNFINISHED: the log stops before its mission ends; no check fails up to there";
  return status === "complete"
    ? "ok; the mission is complete"
    : `ok; the mission is not complete, it ended as ${status}`;
}
