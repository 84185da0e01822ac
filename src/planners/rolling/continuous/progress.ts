import { continuousTuning } from "../tuning.ts";
import type { Fleet } from "./fleet.ts";
import type { Memo } from "./notes.ts";

/**
 * Progress is a path into a goal, or a robot that sets off on a route shorter than any since the last such path.
 * Neither can go on for ever, so a fleet that moves but covers nothing is soon found to be stalled.
 */
export function nextMemo(fleet: Fleet): Memo {
  const { tick, memo, legs } = fleet;
  if (!memo || fleet.gains) return { tick, progress: tick, shortest: 0 };
  let shortest = memo.shortest || Number.POSITIVE_INFINITY;
  let isShorter = false;
  for (const { route } of legs.keys()) if (route.length < shortest) [shortest, isShorter] = [route.length, true];
  return isShorter && !isStalled(fleet) ? { tick, progress: tick, shortest } : { ...memo, tick };
}

export function isStalled({ tick, memo }: Fleet): boolean {
  return memo !== undefined && tick - memo.progress > continuousTuning.patience;
}
