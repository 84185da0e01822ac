import type { Agent } from "./situation.ts";

/** The robot that stands in the next cell of another's route. */
export type Ahead = (agent: Agent) => Agent | undefined;

/** Robots are alike, so one at rest that is in the way takes the route on from there. */
export function relayThroughResting(agents: readonly Agent[], ahead: Ahead): void {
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
export function untangleRings(agents: readonly Agent[], ahead: Ahead): void {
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
