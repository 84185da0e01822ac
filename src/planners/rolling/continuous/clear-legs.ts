import { type Ahead, relayThroughResting, untangleRings } from "../hand-over.ts";
import type { Agent } from "../situation.ts";
import { bestDirection } from "../sweep.ts";
import { Ground, isUnexplored } from "../terrain.ts";
import { continuousTuning } from "../tuning.ts";
import { findDetour } from "./detour.ts";
import type { Fleet } from "./fleet.ts";

/** Clears each standing robot for a leg: the first few cells of its route, and then of its sweep. */
export function clearLegs(fleet: Fleet): void {
  const { standing, situation } = fleet;
  const nextOf = ({ cell, route }: Agent): number => cell + situation.terrain.offsets[route[0]];
  if (standing.some((agent) => agent.route.length > 0 && fleet.isHeld(nextOf(agent)))) {
    const occupants = new Map<number, Agent>();
    for (const agent of standing) occupants.set(agent.cell, agent);
    const ahead: Ahead = (agent) =>
      agent.route.length > 0 ? (occupants.get(nextOf(agent)) ?? fleet.wakeAt(nextOf(agent))) : undefined;
    relayThroughResting(standing, ahead);
    untangleRings(standing, ahead);
  }
  for (const agent of standing) {
    if (agent.route.length === 0) continue;
    if (!fleet.isOpen(nextOf(agent))) agent.route = findDetour(fleet, agent) ?? agent.route;
    if (fleet.isOpen(nextOf(agent))) fleet.clear(agent, legOf(fleet, agent));
  }
}

/** A longer leg saves messages and log lines, but shuts more cells to others and heeds fewer readings. */
function legOf(fleet: Fleet, agent: Agent): number[] {
  const { situation, roster } = fleet;
  const { terrain, claimed } = situation;
  const { ground, offsets } = terrain;
  const { speed = 1 } = roster.member(agent.id).robot;
  const isOnOffer = (cell: number): boolean =>
    isUnexplored(ground[cell]) || (ground[cell] === Ground.goal && !fleet.isHeld(cell) && !claimed.has(cell));
  const leg: number[] = [];
  let { cell, heading } = agent;
  do {
    const direction = agent.route[leg.length] ?? bestDirection(situation, { cell, heading }, isOnOffer);
    if (direction < 0 || !fleet.isOpen(cell + offsets[direction])) break;
    [cell, heading] = [cell + offsets[direction], direction];
    leg.push(direction);
    terrain.pretend(cell, Ground.covered);
  } while (leg.length < continuousTuning.longestLeg * speed && !isCrowded(fleet, cell, heading));
  terrain.stopPretending(leg.length);
  return leg;
}

/** Whether another robot holds a cell ahead of this one or beside it. */
function isCrowded(fleet: Fleet, cell: number, heading: number): boolean {
  const { offsets } = fleet.situation.terrain;
  return [0, 1, 3].some((turn) => fleet.isHeld(cell + offsets[(heading + turn) % 4]));
}
