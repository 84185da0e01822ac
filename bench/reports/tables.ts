import type { Comparison } from "../experiments/comparisons.ts";
import { isTimed, type Setting } from "../experiments/experiment.ts";
import { counterpartOf, type PublishedPlanner } from "../experiments/paper.ts";
import { groupBy, type Spread } from "../experiments/statistics.ts";
import { findRow, fleetOf, plannersOf, type Row, type Summary, settingsOf } from "../experiments/summary.ts";

export interface Column {
  readonly heading: string;
  readonly align: "left" | "right";
  /** One for each line of the table; empty where there is no figure. */
  readonly cells: readonly string[];
}

export interface Table {
  readonly title: string;
  /** For each line, the heading that it stands under. */
  readonly sections: readonly string[];
  /** The columns that name a line. They are repeated when a table is split to fit. */
  readonly labels: readonly Column[];
  /** A group of columns is never split. */
  readonly groups: readonly (readonly Column[])[];
}

/** Three significant digits or so. Thousands go unmarked, which lets the paper's table fit a terminal. */
export function formatFigure(value: number): string {
  return value.toFixed(decimalsFor(value));
}

function decimalsFor(value: number): number {
  if (value >= 99.95 || value === 0) return 0;
  return value >= 9.995 ? 1 : value >= 0.0995 ? 2 : 3;
}

function formatSpread({ mean, deviation }: Spread, decimals: number = decimalsFor(mean)): string {
  return mean.toFixed(decimals) + (deviation === null ? "" : ` ± ${deviation.toFixed(decimals)}`);
}

/** A line for each setting, with the planners side by side and the paper's figure beside each. */
export function figureTables(rows: readonly Row[]): Table[] {
  const inLockstep = rows.filter(({ setting }) => setting.timing === "lockstep");
  const timed = rows.filter(({ setting }) => isTimed(setting));
  const { steps, missionTime } = tablesOf(inLockstep);
  const { moves, planning } = tablesOf(rows);
  const { elapsed, moving } = tablesOf(timed);
  return [steps, elapsed, moving, moves, planning, missionTime].filter(({ sections }) => sections.length > 0);
}

function tablesOf(
  rows: readonly Row[],
): Record<"steps" | "elapsed" | "moving" | "moves" | "planning" | "missionTime", Table> {
  const settings = [...groupBy(settingsOf(rows), fleetOf).values()].flat();
  const planners = plannersOf(rows);
  const column = (heading: string, cell: (setting: Setting) => string | undefined): Column => ({
    heading,
    align: "right",
    cells: settings.map((setting) => cell(setting) ?? ""),
  });
  const ours = (planner: string, cell: (summary: Summary) => string, heading: string = planner): Column =>
    column(heading, (setting) => {
      const row = findRow(rows, setting, planner);
      return row && (row.summary ? cell(row.summary) : "FAILED");
    });
  const beside = (own: (summary: Summary) => string, theirs: (paper: PublishedPlanner) => string): Column[][] =>
    planners.map((planner) => [
      ours(planner, own),
      column("paper", ({ published }) => {
        const paper = counterpartOf(planner, published);
        return paper && theirs(paper);
      }),
    ]);
  const table = (title: string, groups: readonly Column[][]): Table => ({
    title,
    sections: settings.map(fleetOf),
    labels: [{ ...column("map", ({ map }) => map.name), align: "left" }, column("robots", ({ robots }) => `${robots}`)],
    groups: groups.map((group) => group.filter(({ cells }) => cells.some(Boolean))).filter(({ length }) => length > 0),
  });
  const floor = column("floor", (setting) => {
    const summary = rows.find((row) => row.setting === setting && row.summary)?.summary;
    return summary?.floor.toFixed(0);
  });
  const participants = [
    ours("ondemand", (summary) => formatSpread(summary.participants, 1), "participants"),
    column("paper", ({ published }) =>
      published && planners.includes("ondemand") ? formatSpread(published.participants, 1) : undefined,
    ),
  ];
  const steps = ({ steps }: Summary | PublishedPlanner): string => formatSpread(steps, 0);
  const each = (cell: (summary: Summary) => string): Column[][] => planners.map((planner) => [ours(planner, cell)]);
  return {
    steps: table("Steps", [[floor], ...beside(steps, steps)]),
    elapsed: table(
      "Elapsed time, simulated seconds",
      each(({ elapsedSeconds }) => formatSpread(elapsedSeconds)),
    ),
    moving: table(
      "Share of the fleet's time spent moving",
      each(({ movingShare }) => formatSpread(movingShare, 2)),
    ),
    moves: table(
      planners.includes("ondemand") ? "Moves a robot, and ondemand's participants a horizon" : "Moves a robot",
      [...each(({ moves }) => formatSpread(moves, 0)), participants],
    ),
    planning: table(
      "Planning, seconds",
      beside(
        (summary) => formatSpread(summary.planningSeconds),
        (paper) => formatFigure(paper.planningSeconds),
      ),
    ),
    missionTime: table(
      "Mission time (planning, and a second a step), seconds",
      beside(
        (summary) => formatSpread(summary.missionSeconds, 0),
        (paper) => paper.missionSeconds.toFixed(0),
      ),
    ),
  };
}

export function comparisonTable(comparisons: readonly Comparison[]): Table {
  const column = (heading: string, align: Column["align"], cell: (comparison: Comparison) => string): Column => ({
    heading,
    align,
    cells: comparisons.map(cell),
  });
  return {
    title: "Geometric means and worst rows",
    sections: comparisons.map(
      ({ planner, deploy, timing }) => `${planner}, ${deploy}${timing === "lockstep" ? "" : `, ${timing}`}`,
    ),
    labels: [column("measure", "left", ({ label }) => label)],
    groups: [
      [
        column("rows", "right", ({ rows }) => `${rows}`),
        column("mean", "right", ({ geometricMean }) => formatFigure(geometricMean)),
        column("worst", "right", ({ worst }) => formatFigure(worst.value)),
        column("on map", "left", ({ worst }) => worst.setting.map.name),
        column("robots", "right", ({ worst }) => `${worst.setting.robots}`),
      ],
    ],
  };
}
