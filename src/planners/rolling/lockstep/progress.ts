import type { Situation } from "../situation.ts";
import { tuning } from "../tuning.ts";
import type { Memo } from "./memo.ts";

export type Progress = Omit<Memo, "notes">;

/**
 * Progress is a newly covered cell, or a route shorter than any since the last such cell. Neither can go on for
 * ever, so a fleet that covers nothing is soon found to be stalled.
 */
export function measureProgress({ agents }: Situation, memo: Memo | undefined, covered: number): Progress {
  const lengths = agents.map(({ route }) => route.length).filter((length) => length > 0);
  const shortestRoute = lengths.length > 0 ? Math.min(...lengths) : 0;
  if (!memo || covered > memo.covered || shortestRoute < memo.shortestRoute) {
    return { covered, shortestRoute, stalledSteps: 0 };
  }
  return { covered: memo.covered, shortestRoute: memo.shortestRoute, stalledSteps: memo.stalledSteps + 1 };
}

export function isStalled({ agents }: Situation, { stalledSteps }: Progress): boolean {
  return stalledSteps > tuning.patience || agents.every(({ move }) => move === undefined);
}
