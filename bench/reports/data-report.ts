import { packageVersion } from "../../files/package-version.ts";
import type { Deployment } from "../../src/maps/deploy.ts";
import type { Model } from "../../src/motion.ts";
import type { Timing } from "../../src/planners/planner.ts";
import { type Comparison, compareRows } from "../experiments/comparisons.ts";
import type { MoveTimes, Setting } from "../experiments/experiment.ts";
import { counterpartOf, type Published, paperCredit } from "../experiments/paper.ts";
import { coverageShares, type Figures, figuresSchema } from "../experiments/result.ts";
import { averaged, coverageOf, failuresOf, type Row, type Run, type Summary } from "../experiments/summary.ts";
import { machinesOf } from "./text-report.ts";

interface SettingFields {
  readonly map: string;
  readonly model: Model;
  readonly deploy: Deployment;
  readonly robots: number;
  readonly timing: Timing;
}

interface TrialFields extends SettingFields {
  readonly planner: string;
  readonly revision: number;
}

type RowFields = TrialFields & { readonly runs: number; readonly failed: number };
type RunFields = TrialFields & Partial<Figures> & Pick<Run, "seed" | "status" | "problem">;

/** The content of results.json. A row with a failed run has no means. */
export interface BenchReport {
  readonly status: "complete" | "failed";
  readonly failed: number;
  readonly version: string;
  readonly machines: readonly string[];
  readonly paper: string;
  readonly moveTimes: MoveTimes;
  readonly comparisons: readonly (Omit<Comparison, "label" | "worst"> & {
    readonly worst: SettingFields & { readonly value: number };
  })[];
  readonly rows: readonly (RowFields & Partial<Summary> & { readonly paper: Published | null })[];
  readonly runs: readonly RunFields[];
}

export function jsonReport(rows: readonly Row[]): BenchReport {
  const failed = rows.flatMap(failuresOf).length;
  return {
    status: failed === 0 ? "complete" : "failed",
    failed,
    version: packageVersion(),
    machines: machinesOf(rows),
    paper: paperCredit,
    moveTimes: rows[0].setting.moveTimes,
    comparisons: compareRows(rows).map(({ label: _label, worst, ...comparison }) => ({
      ...comparison,
      worst: { value: worst.value, ...settingFields(worst.setting) },
    })),
    rows: rows.map((row) => ({ ...rowFields(row), ...row.summary, paper: row.setting.published ?? null })),
    runs: runsOf(rows),
  };
}

export function runsCsv(rows: readonly Row[]): string {
  return csvOf(runsOf(rows));
}

export function rowsCsv(rows: readonly Row[]): string {
  return csvOf(
    rows.map((row) => {
      const { summary, setting, planner } = row;
      const paper = counterpartOf(planner.name, setting.published);
      const participants = planner.name === "ondemand" ? setting.published?.participants : undefined;
      const spreads = averaged.flatMap((name) => [
        [name, summary?.[name].mean],
        [`${name}Deviation`, summary?.[name].deviation],
      ]);
      return {
        ...rowFields(row),
        ...Object.fromEntries(spreads),
        floor: summary?.floor,
        longestHorizonMs: summary?.longestHorizonMs,
        paperSteps: paper?.steps.mean,
        paperStepsDeviation: paper?.steps.deviation,
        paperParticipants: participants?.mean,
        paperParticipantsDeviation: participants?.deviation,
        paperPlanningSeconds: paper?.planningSeconds,
        paperMissionSeconds: paper?.missionSeconds,
      };
    }),
  );
}

/** The points of the coverage curves. A row that failed has no figures. */
export function coverageCsv(rows: readonly Row[]): string {
  return csvOf(
    rows.flatMap((row) => {
      const [steps, seconds] = [coverageOf(row, "steps"), coverageOf(row, "seconds")];
      return coverageShares.map((share, at) => ({
        ...trialFields(row),
        share,
        steps: steps[at]?.mean,
        stepsDeviation: steps[at]?.deviation,
        seconds: seconds[at]?.mean,
        secondsDeviation: seconds[at]?.deviation,
      }));
    }),
  );
}

function settingFields({ map, model, deploy, robots, timing }: Setting): SettingFields {
  return { map: map.name, model, deploy, robots, timing };
}

function trialFields({ setting, planner }: Row): TrialFields {
  return { ...settingFields(setting), planner: planner.name, revision: planner.revision };
}

function rowFields(row: Row): RowFields {
  return { ...trialFields(row), runs: row.runs.length, failed: failuresOf(row).length };
}

function runsOf(rows: readonly Row[]): RunFields[] {
  return rows.flatMap((row) =>
    row.runs.map(({ seed, status, figures, problem }) => ({
      ...trialFields(row),
      seed,
      status,
      ...Object.fromEntries(figuresSchema.keyof().options.map((name) => [name, figures?.[name]])),
      problem,
    })),
  );
}

/** These stand last, so that a script that counts the other columns finds them where it always has. */
const laterColumns = /^(timing|elapsedSeconds|movingShare)/;

function csvOf(records: readonly object[]): string {
  const first = Object.keys(records[0]).filter((column) => !laterColumns.test(column));
  const columns = [...first, ...Object.keys(records[0]).filter((column) => laterColumns.test(column))];
  const lines = [columns, ...records.map((record) => columns.map((column) => csvField(Reflect.get(record, column))))];
  const text = lines.map((fields) => `${fields.join(",")}\n`).join("");
  // Excel needs the mark to read UTF-8; plain ASCII goes without, which suits every other reader.
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}

function csvField(value: string | number | null | undefined): string {
  if (typeof value === "number") return `${Number(value.toFixed(6))}`;
  const line = (value ?? "").replace(/\p{Cc}/gu, " ");
  // A spreadsheet would run text that opens like a formula.
  const text = /^\s*[=+\-@]/.test(line) ? `'${line}` : line;
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
