import type { Json, PlanRequest } from "../planner.ts";
import type { Fleet } from "./fleet.ts";
import { nextWorkOn } from "./mending/relink.ts";
import { tuning } from "./tuning.ts";

/** What one plan leaves for the next. It is lost at each fault, so the tours themselves are kept in the routes. */
export type Memo = {
  /** In lockstep: the steps so far, and the plans among them that had to mend a tour. */
  readonly steps: number;
  readonly surprises: number;
  readonly covered: number;
  /** The fewest cells that any robot has had before its next goal, since a cell was last covered. */
  readonly nearest: number;
  /** The plans since either of those improved, each by its `weightOf`. */
  readonly stalled: number;
};

/** The memo as it stands before the robots get their moves. */
export function updateMemo({ floor, members, request }: Fleet, isSurprised: boolean, isBetweenTrips: boolean): Memo {
  const { covered } = request.view.counts;
  let nearest = 2 ** 30;
  for (const { route, trail } of members) {
    const place = nextWorkOn(floor, route);
    if (place < route.length) nearest = Math.min(nearest, place + trail.length);
  }
  const before = readMemo(request.memo);
  if (!before) return { steps: 0, surprises: request.horizon > 1 ? 1 : 0, covered, nearest, stalled: 0 };
  const surprises = before.surprises + Number(isSurprised);
  const progresses = isBetweenTrips || covered !== before.covered || nearest < before.nearest;
  return progresses
    ? { steps: before.steps, surprises, covered, nearest, stalled: 0 }
    : { ...before, surprises, stalled: before.stalled + weightOf(request) };
}

/**
 * In continuous timing there is a plan for each arrival, so a step of the fleet takes as many plans as robots are
 * moving. The weights of those add up to about the fleet's size, however many of its robots are at rest.
 */
function weightOf({ timing, robots }: PlanRequest): number {
  return timing ? Math.ceil(robots.length / (1 + robots.filter(({ underway }) => underway).length)) : 1;
}

function readMemo(json: Json | undefined): Memo | undefined {
  const memo = json as Partial<Memo> | null | undefined;
  const fields = [memo?.steps, memo?.surprises, memo?.covered, memo?.nearest, memo?.stalled];
  return fields.every(Number.isSafeInteger) ? (memo as Memo) : undefined;
}

export function isStalled({ stalled }: Memo, { timing, robots }: PlanRequest): boolean {
  return stalled > tuning.patience * (timing ? robots.length : 1);
}

/** The steps of a lockstep horizon: few while the prior is untried or often wrong, and near the end. */
export function horizonFor({ steps, surprises }: Memo, longestTour: number): number {
  const trusted = surprises === 0 ? steps / 2 : (tuning.calmShare * steps) / surprises;
  return Math.floor(Math.min(1 + trusted, Math.max(4, longestTour / 3), tuning.longestPath));
}
