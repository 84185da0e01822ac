import { turnsBetween } from "../../motion.ts";
import type { Place, Situation } from "./situation.ts";
import { Ground, isUnexplored, type Terrain } from "./terrain.ts";
import { tuning } from "./tuning.ts";

/** Gives each robot that has no route the best of the goals beside it. */
export function sweep(situation: Situation): void {
  const { terrain, agents, claimed } = situation;
  const isFreeGoal = (cell: number): boolean => terrain.ground[cell] === Ground.goal && !claimed.has(cell);
  for (const { cell, route } of agents) if (route.length === 1) claimed.add(cell + terrain.offsets[route[0]]);
  for (const agent of agents) {
    if (agent.route.length > 0) continue;
    const direction = bestDirection(situation, agent, isFreeGoal);
    if (direction < 0) continue;
    agent.route = [direction];
    agent.reason = { kind: "sweep" };
    claimed.add(agent.cell + terrain.offsets[direction]);
  }
}

/** The way to the neighbour of lowest cost among those on offer, or -1. */
export function bestDirection(situation: Situation, from: Place, isOnOffer: (cell: number) => boolean): number {
  let best = -1;
  let lowestCost: number | undefined;
  // Straight ahead comes first, so it wins a tie.
  for (let turn = 0; turn < 4; turn++) {
    const direction = (from.heading + turn) % 4;
    if (!isOnOffer(from.cell + situation.terrain.offsets[direction])) continue;
    // A lone neighbour needs no cost, which might take a survey.
    if (best < 0) best = direction;
    else {
      lowestCost ??= sweepCost(situation, from, best);
      const cost = sweepCost(situation, from, direction);
      if (cost < lowestCost) [best, lowestCost] = [direction, cost];
    }
  }
  return best;
}

function sweepCost(situation: Situation, from: Place, direction: number): number {
  const goal = from.cell + situation.terrain.offsets[direction];
  const { uncovered, splits, tracesWall } = surroundingsOf(situation.terrain, goal);
  const work = situation.workAround(goal);
  let cost = uncovered;
  if (splits) cost += tuning.splitCost;
  if (tracesWall) cost -= tuning.wallBonus;
  // Of two scraps, the smaller comes first.
  if (work < tuning.scrapWork) cost -= tuning.scrapBonus * (1 - work / (2 * tuning.scrapWork));
  if (situation.hasTurns) cost += tuning.turnCost * turnsBetween(from.heading, direction);
  return cost;
}

export interface Surroundings {
  /** How many of the four neighbours may still need a visit. */
  readonly uncovered: number;
  /** Whether those neighbours touch each other only through this cell, as far as its eight neighbours show. */
  readonly splits: boolean;
  /** Whether it lies by an obstacle and next to the unexplored, where a passage may open. */
  readonly tracesWall: boolean;
}

export function surroundingsOf({ ground, offsets }: Terrain, cell: number): Surroundings {
  let uncovered = 0;
  let groups = 0;
  let byObstacle = false;
  let byUnexplored = false;
  for (let side = 0; side < 4; side++) {
    const nextOffset = offsets[(side + 1) % 4];
    const beside = ground[cell + offsets[side]];
    const corner = ground[cell + offsets[side] + nextOffset];
    byObstacle ||= beside === Ground.obstacle || corner === Ground.obstacle;
    byUnexplored ||= isUnexplored(beside);
    if (!mayNeedVisit(beside)) continue;
    uncovered++;
    if (!mayNeedVisit(corner) || !mayNeedVisit(ground[cell + nextOffset])) groups++;
  }
  return { uncovered, splits: groups > 1, tracesWall: byObstacle && byUnexplored };
}

function mayNeedVisit(ground: number): boolean {
  return ground === Ground.goal || isUnexplored(ground);
}
