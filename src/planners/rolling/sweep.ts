import { type Agent, type Round, regionAt, turnsBetween } from "./round.ts";
import { Ground, isUnexplored, type Terrain } from "./terrain.ts";
import { tuning } from "./tuning.ts";

/** Gives each robot that has no route the best of the goals beside it. */
export function sweep(round: Round): void {
  const { terrain, agents, claimed } = round;
  for (const { cell, route } of agents) if (route.length === 1) claimed.add(cell + terrain.offsets[route[0]]);
  for (const agent of agents) {
    if (agent.route.length > 0) continue;
    let best = -1;
    let lowestCost = Number.POSITIVE_INFINITY;
    // Straight ahead comes first, so it wins a tie.
    for (let turn = 0; turn < 4; turn++) {
      const direction = (agent.heading + turn) % 4;
      const cell = agent.cell + terrain.offsets[direction];
      if (terrain.ground[cell] !== Ground.goal || claimed.has(cell)) continue;
      const cost = sweepCost(round, agent, direction);
      if (cost < lowestCost) [best, lowestCost] = [direction, cost];
    }
    if (best < 0) continue;
    agent.route = [best];
    agent.reason = { kind: "sweep" };
    claimed.add(agent.cell + terrain.offsets[best]);
  }
}

function sweepCost(round: Round, agent: Agent, direction: number): number {
  const goal = agent.cell + round.terrain.offsets[direction];
  const { uncovered, splits, tracesWall } = surroundingsOf(round.terrain, goal);
  const { work } = regionAt(round, goal);
  let cost = uncovered;
  if (splits) cost += tuning.splitCost;
  if (tracesWall) cost -= tuning.wallBonus;
  // Of two scraps, the smaller comes first.
  if (work < tuning.scrapWork) cost -= tuning.scrapBonus * (1 - work / (2 * tuning.scrapWork));
  if (round.hasTurns) cost += tuning.turnCost * turnsBetween(agent.heading, direction);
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
