import { headings } from "../../grid.ts";
import type { Agent, Round } from "./round.ts";
import { Ground } from "./terrain.ts";
import { tuning } from "./tuning.ts";

/** The robot that stands in the next cell of another's route. */
type Ahead = (agent: Agent) => Agent | undefined;

/** Turns the routes into one step for each robot, without collisions, whatever the routes are. */
export function directTraffic(round: Round): void {
  const occupants = new Map(round.agents.map((agent) => [agent.cell, agent]));
  const ahead: Ahead = ({ cell, route }) =>
    route.length > 0 ? occupants.get(cell + round.terrain.offsets[route[0]]) : undefined;
  relayThroughResting(round.agents, ahead);
  untangleRings(round.agents, ahead);
  chooseMoves(round, ahead);
}

/** Robots are alike, so one at rest that is in the way takes the route on from there. */
function relayThroughResting(agents: readonly Agent[], ahead: Ahead): void {
  for (const agent of agents) {
    for (let giver = agent, taker = ahead(giver); taker?.route.length === 0; giver = taker, taker = ahead(giver)) {
      taker.route = giver.route.slice(1);
      taker.reason = { kind: "took-over", other: giver.id };
      giver.route = [];
      giver.reason = { kind: "handed-over", other: taker.id };
    }
  }
}

/** Where robots wait for each other in a ring, or head on, each passes its route to the one ahead. */
function untangleRings(agents: readonly Agent[], ahead: Ahead): void {
  const seen = new Set<Agent>();
  for (const first of agents) {
    const chain: Agent[] = [];
    let agent: Agent | undefined = first;
    for (; agent && !seen.has(agent); agent = ahead(agent)) {
      seen.add(agent);
      chain.push(agent);
    }
    if (!agent || !chain.includes(agent)) continue;
    const ring = chain.slice(chain.indexOf(agent));
    const routes = ring.map(({ route }) => route.slice(1));
    ring.forEach((giver, place) => {
      const taker = ring[(place + 1) % ring.length];
      taker.route = routes[place];
      taker.reason = { kind: "took-over", other: giver.id };
    });
  }
}

/** A robot moves only once the one ahead of it is known to move, which rules out swaps and rotating rings. */
function chooseMoves({ agents, terrain, hasTurns }: Round, ahead: Ahead): void {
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
    else if (terrain.ground[next] !== Ground.goal && terrain.ground[next] !== Ground.covered)
      agent.hold = { kind: "unknown" };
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
