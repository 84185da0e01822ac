import { compareRows } from "../experiments/comparisons.ts";
import type { Setting } from "../experiments/experiment.ts";
import { paperCredit } from "../experiments/paper.ts";
import { referenceOf } from "../experiments/planners.ts";
import { failuresOf, fleetOf, type Row } from "../experiments/summary.ts";
import { markdownTable, markdownText, terminalTable } from "./table-formats.ts";
import { comparisonTable, figureTables, type Table } from "./tables.ts";

/** runs.csv lists them all. */
const failuresShown = 10;

/** `mapFlags` are the options that shaped the maps, which a repeated run needs too. */
export function terminalReport(rows: readonly Row[], mapFlags: readonly string[]): string {
  const failures = rows.flatMap((row) =>
    failuresOf(row).map(({ seed, status, problem }) => {
      const { map, robots, model, deploy, timing, known } = row.setting;
      const choices = {
        timing: timing === "lockstep" ? undefined : timing,
        prior: known && !map.grid.isField ? map.path : undefined,
      };
      const flags = flagsOf({ robots, model, deploy, ...choices, planner: referenceOf(row.planner), seed });
      const words = [map.path, ...mapFlags, ...moveFlagsOf(row.setting), ...flags];
      return [
        `FAILED (${status}): ${row.planner.name} on ${map.name}, robots ${robots}, ${fleetOf(row.setting)}, seed ${seed}`,
        `  ${problem}`,
        `  covey run ${words.map(shellWord).join(" ")}`,
      ].join("\n");
    }),
  );
  const more =
    failures.length > failuresShown ? [`${failures.length - failuresShown} more failures are in runs.csv.`] : [];
  const tables = tablesOf(rows).map(terminalTable);
  return [...tables, ...failures.slice(0, failuresShown), ...more, notesOf(rows).join("\n")].join("\n\n");
}

export function markdownReport(rows: readonly Row[]): string {
  return `${[...tablesOf(rows).map(markdownTable), notesOf(rows).map(markdownText).join("\n")].join("\n\n")}\n`;
}

export function machinesOf(rows: readonly Row[]): string[] {
  return [...new Set(rows.flatMap(({ runs }) => runs.map(({ machine }) => machine)))];
}

function tablesOf(rows: readonly Row[]): Table[] {
  const comparisons = compareRows(rows);
  return [...figureTables(rows), ...(comparisons.length > 0 ? [comparisonTable(comparisons)] : [])];
}

function notesOf(rows: readonly Row[]): string[] {
  const seeds = rows[0].runs.map(({ seed }) => seed);
  const missions = rows.length * seeds.length;
  const failed = rows.flatMap(failuresOf).length;
  const method =
    seeds.length === 1
      ? `One deployment a row, seed ${seeds[0]}.`
      : `Mean ± standard deviation over seeds ${seeds[0]} to ${seeds.at(-1)}.`;
  const credit = [
    "The paper's figures are means of ten deployments, timed on an Intel i7-4770, from",
    `${paperCredit}.`,
  ];
  const moveFlags = moveFlagsOf(rows[0].setting);
  return [
    `${method} The floor is reachable cells ÷ robots.`,
    ...(moveFlags.length > 0 ? [`Simulated time: ${moveFlags.join(" ")}.`] : []),
    ...(rows.every(({ setting }) => setting.known) ? ["The planners knew each map beforehand."] : []),
    ...machinesOf(rows).map((machine) => `Timed on ${machine}.`),
    ...(rows.some(({ setting }) => setting.published) ? credit : []),
    `Verified and complete: ${missions - failed} of ${missions} missions.`,
  ];
}

function moveFlagsOf({ moveTimes: { moveSeconds, jitter, speeds } }: Setting): string[] {
  return flagsOf({ "move-seconds": moveSeconds, jitter, speeds });
}

function flagsOf(values: Readonly<Record<string, unknown>>): string[] {
  return Object.entries(values).flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag}`, `${value}`]));
}

function shellWord(word: string): string {
  return /^[\w./:,=+@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
