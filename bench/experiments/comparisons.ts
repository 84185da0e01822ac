import type { Deployment } from "../../src/maps/deploy.ts";
import type { Timing } from "../../src/planners/planner.ts";
import type { Setting } from "./experiment.ts";
import { counterpartOf } from "./paper.ts";
import { geometricMeanOf, groupBy } from "./statistics.ts";
import { findRow, type Row, type Summary } from "./summary.ts";

interface Facts extends Setting {
  readonly planner: string;
  readonly ours: Summary;
  readonly other: (planner: string) => Summary | undefined;
  /** The same planner in the same setting, but in lockstep. */
  readonly inLockstep: Summary | undefined;
}

interface Measure {
  /** Its key in the JSON. */
  readonly name: string;
  readonly label: string;
  /** Which end is bad; "farthest" is from 1, either way. */
  readonly worst: "highest" | "lowest" | "farthest";
  /** Steps mean little in continuous timing, so a measure is for lockstep alone unless it has this. */
  readonly inAnyTiming?: true;
  readonly of: (facts: Facts) => number | undefined;
}

const measures: readonly Measure[] = [
  {
    name: "participantsToPaper",
    label: "participants ÷ paper's",
    worst: "farthest",
    of: ({ planner, ours, published }) =>
      planner === "ondemand" ? ratio(ours.participants.mean, published?.participants.mean) : undefined,
  },
  {
    name: "stepsToPaperOnDemand",
    label: "steps ÷ paper's on-demand",
    worst: "highest",
    of: ({ planner, ours, published }) =>
      planner === "ondemand" ? ratio(ours.steps.mean, published?.onDemand.steps.mean) : undefined,
  },
  {
    name: "stepsToPaperBaseline",
    label: "steps ÷ paper's baseline",
    worst: "highest",
    of: ({ planner, ours, published }) =>
      planner === "ondemand" ? undefined : ratio(ours.steps.mean, published?.baseline.steps.mean),
  },
  { name: "stepsToOnDemand", label: "steps ÷ ondemand's", worst: "highest", of: against("ondemand", "steps") },
  { name: "stepsToReplanAll", label: "steps ÷ replan-all's", worst: "highest", of: against("replan-all", "steps") },
  {
    name: "stepsToFloor",
    label: "steps ÷ floor",
    worst: "highest",
    of: ({ ours }) => ratio(ours.steps.mean, ours.floor),
  },
  { name: "movesToOnDemand", label: "moves ÷ ondemand's", worst: "highest", of: against("ondemand", "moves") },
  {
    name: "elapsedToLockstep",
    label: "elapsed time ÷ its own in lockstep",
    worst: "highest",
    inAnyTiming: true,
    of: ({ timing, ours, inLockstep }) =>
      timing === "lockstep" ? undefined : ratio(ours.elapsedSeconds.mean, inLockstep?.elapsedSeconds.mean),
  },
  {
    name: "movingShare",
    label: "share of time moving",
    worst: "lowest",
    inAnyTiming: true,
    of: ({ ours }) => ours.movingShare.mean,
  },
  {
    name: "planningSpeedUp",
    label: "planning speed-up over paper",
    worst: "lowest",
    of: ({ planner, ours, published }) =>
      ratio(counterpartOf(planner, published)?.planningSeconds, ours.planningSeconds.mean),
  },
  {
    name: "missionSpeedUp",
    label: "mission speed-up over paper's on-demand",
    worst: "lowest",
    of: ({ ours, published }) => ratio(published?.onDemand.missionSeconds, ours.missionSeconds.mean),
  },
  {
    name: "planningMsPerStep",
    label: "planning a step, ms",
    worst: "highest",
    of: ({ ours }) => ratio(1000 * ours.planningSeconds.mean, ours.steps.mean),
  },
  {
    name: "longestHorizonMs",
    label: "longest horizon, ms",
    worst: "highest",
    inAnyTiming: true,
    of: ({ ours }) => ours.longestHorizonMs,
  },
];

/** One measure of one planner, over the rows of a deployment and timing that have it. */
export interface Comparison {
  readonly planner: string;
  readonly deploy: Deployment;
  readonly timing: Timing;
  readonly measure: string;
  readonly label: string;
  readonly rows: number;
  readonly geometricMean: number;
  readonly worst: { readonly value: number; readonly setting: Setting };
}

export function compareRows(rows: readonly Row[]): Comparison[] {
  const groups = groupBy(rows, ({ setting, planner }) => `${setting.timing} ${setting.deploy} ${planner.name}`);
  return [...groups.values()].flatMap((group) => measures.flatMap((measure) => compare(measure, group, rows)));
}

function compare(measure: Measure, group: readonly Row[], all: readonly Row[]): Comparison[] {
  const { deploy, timing } = group[0].setting;
  if (timing !== "lockstep" && !measure.inAnyTiming) return [];
  const values = group.flatMap(({ setting, planner, summary }) => {
    const other = (name: string): Summary | undefined => findRow(all, setting, name)?.summary;
    const inLockstep = all.find(
      (row) => row.planner.name === planner.name && isLockstepOf(setting, row.setting),
    )?.summary;
    const value = summary && measure.of({ ...setting, planner: planner.name, ours: summary, other, inLockstep });
    return value ? [{ value, setting }] : [];
  });
  if (values.length === 0) return [];
  const badness = (value: number): number =>
    ({ highest: value, lowest: -value, farthest: Math.abs(Math.log(value)) })[measure.worst];
  return [
    {
      planner: group[0].planner.name,
      deploy,
      timing,
      measure: measure.name,
      label: measure.label,
      rows: values.length,
      geometricMean: geometricMeanOf(values.map(({ value }) => value)),
      worst: values.reduce((worst, next) => (badness(next.value) > badness(worst.value) ? next : worst)),
    },
  ];
}

function isLockstepOf(setting: Setting, other: Setting): boolean {
  const isAlike = (["map", "model", "deploy", "robots"] as const).every((key) => other[key] === setting[key]);
  return isAlike && other.timing === "lockstep";
}

/** Everything is compared with `ondemand`, which is therefore compared with nothing. */
function against(reference: string, figure: "steps" | "moves"): Measure["of"] {
  return ({ planner, ours, other }) =>
    planner === reference || planner === "ondemand"
      ? undefined
      : ratio(ours[figure].mean, other(reference)?.[figure].mean);
}

/** A fleet that starts on every cell takes no step, and so has no ratio. */
function ratio(top: number | undefined, bottom: number | undefined): number | undefined {
  return top && bottom ? top / bottom : undefined;
}
