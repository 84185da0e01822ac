import { packageVersion } from "../../files/package-version.ts";
import { compareRows } from "../experiments/comparisons.ts";
import type { Setting } from "../experiments/experiment.ts";
import { counterpartOf, paperCredit } from "../experiments/paper.ts";
import { figuresSchema } from "../experiments/result.ts";
import { averaged, failuresOf, type Row } from "../experiments/summary.ts";
import { machinesOf } from "./text-report.ts";

type Fields = Readonly<Record<string, string | number | null | undefined>>;

export function jsonReport(rows: readonly Row[]): object {
  const failed = rows.flatMap(failuresOf).length;
  return {
    status: failed === 0 ? "complete" : "failed",
    failed,
    version: packageVersion(),
    machines: machinesOf(rows),
    paper: paperCredit,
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

function settingFields({ map, model, deploy, robots }: Setting): Fields {
  return { map: map.name, model, deploy, robots };
}

function trialFields({ setting, planner }: Row): Fields {
  return { ...settingFields(setting), planner: planner.name, revision: planner.revision };
}

function rowFields(row: Row): Fields {
  return { ...trialFields(row), runs: row.runs.length, failed: failuresOf(row).length };
}

function runsOf(rows: readonly Row[]): Fields[] {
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

function csvOf(records: readonly Fields[]): string {
  const lines = [Object.keys(records[0]), ...records.map((record) => Object.values(record).map(csvField))];
  const text = lines.map((fields) => `${fields.join(",")}\n`).join("");
  // Excel needs the mark to read UTF-8; plain ASCII goes without, which suits every other reader.
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}

function csvField(value: Fields[string]): string {
  if (typeof value === "number") return `${Number(value.toFixed(6))}`;
  const line = (value ?? "").replace(/\p{Cc}/gu, " ");
  // A spreadsheet would run text that opens like a formula.
  const text = /^\s*[=+\-@]/.test(line) ? `'${line}` : line;
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
