import { dispatch } from "../dispatch.ts";
import { rebalance } from "../rebalance.ts";
import { reviewRoutes } from "../review-routes.ts";
import type { Agent } from "../situation.ts";
import { bestDirection } from "../sweep.ts";
import { isWork } from "../terrain.ts";
import { continuousTuning, tuning } from "../tuning.ts";
import type { Fleet } from "./fleet.ts";
import { agentOf } from "./member.ts";

/**
 * Dispatches and rebalances as in lockstep. That takes a survey of all the work, so a large fleet does it at most once
 * a tick, for every robot at once: one that is underway gets its next route before it arrives.
 */
export function shareWorkIfDue(fleet: Fleet, goals: number): void {
  const { situation, members, standing, movingCount, roster, memo, tick } = fleet;
  const isTurnOf = (ticks: number): boolean => !memo || Math.floor(tick / ticks) > Math.floor(memo.tick / ticks);
  // With much work in sight a survey is dear, and the balance shifts slowly.
  const spacing = Math.ceil(goals / members.length / continuousTuning.goalsPerRobot) || 1;
  const rebalances = members.length >= tuning.smallestBalancedFleet && isTurnOf(spacing * tuning.rebalanceHorizons);
  const wakes = isTurnOf(spacing * tuning.restHorizons);
  const seeks = ({ route, wasResting }: Agent): boolean => route.length === 0 && (wakes || !wasResting);
  const mayDispatch = isTurnOf(continuousTuning.surveyTicks) || movingCount < continuousTuning.fewMoving;
  const hasSeekers = (wakes && roster.restingCount > 0) || standing.some(seeks);
  if (!rebalances && !(mayDispatch && hasSeekers)) return;

  fleet.wakeAll();
  situation.survey();
  const arriving = members.filter((member) => member.isUnderway && !fleet.isOverdue(member)).map(agentOf);
  situation.agents.push(...arriving);
  reviewRoutes(situation, situation.agents, continuousTuning.extendedRoute);
  for (const agent of arriving) if (agent.route.length === 0) expectSweep(fleet, agent);
  if (rebalances) rebalance(situation);
  const seekers = situation.agents.filter(seeks);
  dispatch(situation, seekers);
  for (const agent of seekers) if (agent.route.length === 0) fleet.resting.add(agent);
}

/** A robot whose path ends beside work counts toward it. It chooses its next goal only once it has sensed there. */
function expectSweep({ situation, roster }: Fleet, agent: Agent): void {
  const { ground } = situation.terrain;
  const direction = bestDirection(situation, agent, (cell) => isWork(ground[cell]) && roster.holders[cell] === 0);
  if (direction < 0) return;
  agent.route = [direction];
  agent.reason = { kind: "sweep" };
}
