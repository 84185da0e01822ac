import type { Setting, Trial } from "./experiment.ts";
import { type BenchPlanner, coverageShares, type Figures, type Result } from "./result.ts";
import { type Spread, spreadOf } from "./statistics.ts";

/** The figures that a row gives as mean and deviation. */
export const averaged = [
  "steps",
  "moves",
  "halts",
  "horizons",
  "participants",
  "planningSeconds",
  "missionSeconds",
  "elapsedSeconds",
  "movingShare",
] as const;

export interface Summary extends Readonly<Record<(typeof averaged)[number], Spread>> {
  /** Reachable cells ÷ robots. */
  readonly floor: number;
  /** The slowest horizon of any run. */
  readonly longestHorizonMs: number;
}

export interface Run extends Result {
  readonly seed: number;
}

/** A trial with its results. */
export interface Row {
  readonly setting: Setting;
  readonly planner: BenchPlanner;
  readonly runs: readonly Run[];
  /** Absent if any run failed: a mean of the rest would flatter the planner. */
  readonly summary?: Summary;
}

/** The trials that have a result for every seed, so that all rows stand on the same deployments. */
export function rowsOf(trials: readonly Trial[], results: ReadonlyMap<string, Result>): Row[] {
  return trials.flatMap(({ setting, planner, runs: wanted }) => {
    if (!wanted.every(({ key }) => results.has(key))) return [];
    const runs = wanted.map(({ seed, key }) => ({ ...(results.get(key) as Result), seed }));
    const passed = runs.flatMap(({ status, figures }) => (status === "complete" && figures ? [figures] : []));
    const summary = passed.length === runs.length ? summarise(passed, setting.robots) : undefined;
    return [{ setting, planner, runs, summary }];
  });
}

export function failuresOf(row: Row): Run[] {
  return row.runs.filter(({ status }) => status !== "complete");
}

export function findRow(rows: readonly Row[], setting: Setting, planner: string): Row | undefined {
  return rows.find((row) => row.setting === setting && row.planner.name === planner);
}

export function settingsOf(rows: readonly Row[]): Setting[] {
  return [...new Set(rows.map(({ setting }) => setting))];
}

export function plannersOf(rows: readonly Row[]): string[] {
  return [...new Set(rows.map(({ planner }) => planner.name))];
}

/** What a setting's fleet is, how it starts and how it is timed. */
export function fleetOf({ model, deploy, timing }: Setting): string {
  return `${model}, ${deploy}${timing === "lockstep" ? "" : `, ${timing}`}`;
}

/** When a row's runs reached each of `coverageShares`. Empty for a row that failed. */
export function coverageOf({ runs, summary }: Row, unit: "steps" | "seconds"): Spread[] {
  return summary ? coverageShares.map((_, at) => spreadOf(runs.map(({ coverage }) => coverage?.[unit][at] ?? 0))) : [];
}

function summarise(runs: readonly Figures[], robots: number): Summary {
  const spread = (name: keyof Figures): Spread => spreadOf(runs.map((run) => run[name]));
  const spreads = Object.fromEntries(averaged.map((name) => [name, spread(name)]));
  return {
    ...(spreads as Record<(typeof averaged)[number], Spread>),
    floor: spread("reachable").mean / robots,
    longestHorizonMs: Math.max(...runs.map((run) => run.longestHorizonMs)),
  };
}
