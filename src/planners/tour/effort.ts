import { hasTour, type Outlook } from "./baseline.ts";
import type { Fleet } from "./fleet.ts";
import { tuning } from "./tuning.ts";

/** The work of a full search, in changes tried. */
export function fullWorkFor(goals: number): number {
  const work = tuning.workPerGoal * goals * Math.min(1, goals / tuning.fewGoals);
  return Math.min(work, tuning.workOfManyGoals + tuning.workPerFurtherGoal * goals, tuning.mostWork);
}

/**
 * The share of a full search that the tours are due, or 0. It follows the goals done since the last search, which
 * bounds the work of a whole mission by a few full searches.
 */
export function effortDue(baseline: Outlook, now: Outlook, { members, request: { timing } }: Fleet): number {
  // Trips that others follow need not end together.
  if (baseline.later > 0) return 0;
  const left = now.goals / Math.max(1, baseline.goals);
  const imbalance = now.longest - now.mean - (baseline.longest - baseline.mean);
  const waste = Math.max(0, now.mean - baseline.mean * Math.min(1, left));
  const regret = imbalance + waste / 2;
  const change = Math.min(1, Math.abs(1 - left) + 0.01);
  const isDue =
    regret >= tuning.leastRegret[timing ?? "lockstep"] && (regret / now.longest) * change >= tuning.regretThreshold;
  if (isDue)
    return Math.min(0.5, Math.max(tuning.leastEffort, change / tuning.laterSearchDivisor, regret / now.longest));
  // A cell that has turned out free may be a way by which others can help the longest tour.
  const { unevenShare, leastChange, effort } = tuning.opening;
  const mayHelp = now.longest - now.mean >= unevenShare * now.longest && change >= leastChange;
  return mayHelp && members.some(({ reason }) => reason.kind === "inserted") ? effort : 0;
}

/** The share of a full search that it takes to find robots for missed goals, and goals for robots that have joined. */
export function effortToShare({ goals, request: { robots } }: Fleet, missed: number): number {
  const newcomers = robots.length - robots.filter(hasTour).length;
  const share = missed / Math.max(1, goals) + newcomers / robots.length;
  return share > 0 ? Math.min(1, Math.max(tuning.leastEffort, 2 * share)) : 0;
}
