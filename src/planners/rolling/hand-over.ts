import type { Agent } from "./situation.ts";

/** A robot with a route, which has one entry for each cell. */
interface Relay extends Pick<Agent, "id" | "route"> {
  reason: { readonly kind: string; readonly other?: number };
}

/** The robot that stands in the next cell of another's route. */
export type Ahead<Robot extends Relay = Agent> = (agent: Robot) => Robot | undefined;

/** Robots are alike, so one at rest that is in the way takes the route on from there. */
export function relayThroughResting<Robot extends Relay>(agents: readonly Robot[], ahead: Ahead<Robot>): void {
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
export function untangleRings<Robot extends Relay>(agents: readonly Robot[], ahead: Ahead<Robot>): void {
  const seen = new Set<Robot>();
  for (const first of agents) {
    const chain: Robot[] = [];
    let agent: Robot | undefined = first;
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
