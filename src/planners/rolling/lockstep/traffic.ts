import { headings } from "../../../grid.ts";
import { type Ahead, relayThroughResting, untangleRings } from "../hand-over.ts";
import type { Agent, Situation } from "../situation.ts";
import { isKnownFree } from "../terrain.ts";
import { tuning } from "../tuning.ts";

/** Turns the routes into one step for each robot, without collisions, whatever the routes are. */
export function directTraffic(situation: Situation): void {
  const occupants = new Map(situation.agents.map((agent) => [agent.cell, agent]));
  const ahead: Ahead = ({ cell, route }) =>
    route.length > 0 ? occupants.get(cell + situation.terrain.offsets[route[0]]) : undefined;
  relayThroughResting(situation.agents, ahead);
  untangleRings(situation.agents, ahead);
  chooseMoves(situation, ahead);
}

/** A robot moves only once the one ahead of it is known to move, which rules out swaps and rotating rings. */
function chooseMoves({ agents, terrain, hasTurns }: Situation, ahead: Ahead): void {
  const entering = new Map<number, Agent>();
  /** Each robot's place in its train, from 1; 0 if it stays or is still being decided. */
  const places = new Map<Agent, number>();
  const decide = (agent: Agent): void => {
    const [direction] = agent.route;
    const next = agent.cell + terrain.offsets[direction];
    const leader = ahead(agent);
    const rival = entering.get(next);
    const place = leader ? (places.get(leader) ?? 0) + 1 : 1;
    if (hasTurns && direction !== agent.heading) agent.move = direction === (agent.heading + 3) % 4 ? "R" : "L";
    else if (!isKnownFree(terrain.ground[next])) agent.hold = { kind: "unknown" };
    else if (leader && place === 1) agent.hold = { kind: "occupied", other: leader.id };
    else if (rival) agent.hold = { kind: "taken", other: rival.id };
    else if (leader && place > tuning.longestTrain) agent.hold = { kind: "train", other: leader.id };
    else {
      agent.move = hasTurns ? "F" : headings[direction];
      entering.set(next, agent);
      places.set(agent, place);
    }
  };
  // Short routes go first: a sweep is not cut off by a robot that is passing through.
  for (const last of agents.toSorted((first, second) => first.route.length - second.route.length)) {
    const train: Agent[] = [];
    for (let agent: Agent | undefined = last; agent?.route.length && !places.has(agent); agent = ahead(agent)) {
      places.set(agent, 0);
      train.push(agent);
    }
    for (const agent of train.reverse()) decide(agent);
  }
}
