import type { PlanningRobot } from "../planner.ts";
import type { Fleet } from "./fleet.ts";
import { tuning } from "./tuning.ts";

/** How the tours stand. */
export interface Outlook {
  readonly goals: number;
  /** The latest finish and the mean one, in steps of a robot of speed 1. */
  readonly longest: number;
  readonly mean: number;
}

export function outlookOf(fleet: Fleet): Outlook {
  let [longest, steps, speeds] = [0, 0, 0];
  for (const member of fleet.members) {
    const finish = fleet.finishOf(member);
    longest = Math.max(longest, finish);
    steps += finish * member.speed;
    speeds += member.speed;
  }
  return { goals: fleet.goals, longest, mean: steps / speeds };
}

/** The outlook after a search is the baseline. Every robot's note has it, since a fault drops the memo. */
export function writeBaseline({ goals, longest, mean }: Outlook): string {
  return `tour ${goals} ${longest.toFixed(1)} ${mean.toFixed(1)}`;
}

export function hasTour({ note }: PlanningRobot): boolean {
  return note?.startsWith("tour ") ?? false;
}

/** `undefined` unless every robot took part in the last search. */
export function readBaseline(robots: readonly PlanningRobot[]): Outlook | undefined {
  if (!robots.every(hasTour)) return undefined;
  const [goals, longest, mean] = (robots[0].note as string).split(" ").slice(1).map(Number);
  return Number.isFinite(goals + longest + mean) ? { goals, longest, mean } : undefined;
}

/**
 * The share of a full search that the tours are due, or 0. It follows the goals done since the last search, which
 * bounds the work of a whole mission by a few full searches.
 */
export function effortDue(baseline: Outlook, now: Outlook, timing: keyof typeof tuning.leastRegret): number {
  const left = now.goals / Math.max(1, baseline.goals);
  const imbalance = now.longest - now.mean - (baseline.longest - baseline.mean);
  const waste = Math.max(0, now.mean - baseline.mean * Math.min(1, left));
  const regret = imbalance + waste / 2;
  const change = Math.min(1, Math.abs(1 - left) + 0.01);
  const isDue = regret >= tuning.leastRegret[timing] && (regret / now.longest) * change >= tuning.regretThreshold;
  return isDue ? Math.min(0.5, Math.max(tuning.leastEffort, change, regret / now.longest)) : 0;
}
