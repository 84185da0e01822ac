import { headings } from "../../../grid.ts";
import type { PlanRequest } from "../../planner.ts";
import { dispatch } from "../dispatch.ts";
import { rebalance } from "../rebalance.ts";
import { reviewRoutes } from "../review-routes.ts";
import { type Agent, Situation } from "../situation.ts";
import { sweep } from "../sweep.ts";
import { tuning } from "../tuning.ts";
import { type Memo, readMemo, readNote } from "./memo.ts";
import { isStalled, measureProgress, type Progress } from "./progress.ts";
import { directTraffic } from "./traffic.ts";

/** One step for the whole fleet; `undefined` when the fleet has stalled. */
export function planStep(request: PlanRequest): { situation: Situation; progress: Progress } | undefined {
  const { horizon, robots, view } = request;
  const memo = readMemo(request.memo);
  const situation = situationOf(request, memo);
  reviewRoutes(situation, situation.agents, tuning.extendedRoute);
  if (horizon % tuning.rebalanceHorizons === 1 && robots.length >= tuning.smallestBalancedFleet) rebalance(situation);
  sweep(situation);
  dispatch(situation, seekersOf(situation, horizon));
  directTraffic(situation);
  const progress = measureProgress(situation, memo, view.counts.covered);
  return isStalled(situation, progress) ? undefined : { situation, progress };
}

/** Gives each robot back its route. */
function situationOf({ view, model, robots }: PlanRequest, memo: Memo | undefined): Situation {
  const situation = new Situation(view, model, false);
  const notes = memo?.notes.split(",");
  for (const { id, pose } of robots) {
    const cell = situation.terrain.indexOf(pose.x, pose.y);
    const note = readNote(notes?.[id]);
    const heading = situation.hasTurns || !note ? headings.indexOf(pose.heading) : note.heading;
    const wasResting = notes !== undefined && !note;
    situation.agents.push({ id, cell, heading, wasResting, route: note?.route ?? [], reason: { kind: "rest" } });
  }
  return situation;
}

function seekersOf({ agents }: Situation, horizon: number): Agent[] {
  const mayRest = horizon % tuning.restHorizons !== 0 && agents.some(({ route }) => route.length > 0);
  return agents.filter(({ route, wasResting }) => route.length === 0 && !(wasResting && mayRest));
}
