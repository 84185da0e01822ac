import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CoveyError, InputError, messageOf } from "../../src/errors.ts";
import { Journal } from "../experiments/journal.ts";
import type { Row } from "../experiments/summary.ts";
import { activeRobotsChart } from "./active-robots-chart.ts";
import { coverageChart } from "./coverage-chart.ts";
import { coverageCsv, jsonReport, rowsCsv, runsCsv } from "./data-report.ts";
import { missionTimeChart } from "./mission-time-chart.ts";
import { markdownReport } from "./text-report.ts";

const journalName = "covey-bench.jsonl";

const reports: Readonly<Record<string, (rows: readonly Row[]) => string>> = {
  "runs.csv": runsCsv,
  "rows.csv": rowsCsv,
  "coverage.csv": coverageCsv,
  "results.json": (rows) => `${JSON.stringify(jsonReport(rows), null, 2)}\n`,
  "results.md": markdownReport,
  "mission-time.svg": missionTimeChart,
  "coverage.svg": coverageChart,
  "active-robots.svg": activeRobotsChart,
};

export const reportNames: readonly string[] = Object.keys(reports);

/** Makes the folder ready. Reports are the bench's own to rewrite only beside its journal. */
export function openFolder(folder: string, force: boolean, onWarning: (text: string) => void): Journal {
  const journalPath = join(folder, journalName);
  const taken = reportNames.map((name) => join(folder, name)).find((path) => existsSync(path));
  if (taken && !force && !existsSync(journalPath)) {
    throw new InputError(`${taken}: this file exists already; choose another folder with --out, or add --force`);
  }
  try {
    mkdirSync(folder, { recursive: true });
    return new Journal(journalPath, onWarning);
  } catch (error) {
    throw new InputError(`${folder}: cannot use this as the folder for results (${messageOf(error)})`);
  }
}

export function writeReports(folder: string, rows: readonly Row[]): void {
  for (const [name, render] of Object.entries(reports)) {
    const [path, content] = [join(folder, name), render(rows)];
    try {
      writeFileSync(path, content);
    } catch (error) {
      throw new CoveyError(`${path}: cannot be written (${messageOf(error)}); the results are kept, so run this again`);
    }
  }
}
