import type { Round } from "../round.ts";
import { goalOf, type Routes } from "../route.ts";
import { Side } from "./cell-graph.ts";
import { FlowNetwork } from "./flow-network.ts";
import { Matcher } from "./matcher.ts";
import { splitFlow } from "./split-flow.ts";

// Kept between plans for their arrays alone: nothing in them outlasts a reset.
const network = new FlowNetwork();
const matcher = new Matcher(network);

/** Shortest routes that pair as many participants with free goals as can be, at the least total cost. */
export function assignGoals(round: Round): Routes {
  const routes: Routes = round.participants.map(() => undefined);
  const smallerSide = round.participants.length <= round.freeGoalCount ? Side.robots : Side.goals;
  network.reset(round, smallerSide);
  const contested = Array.from(matcher.match(network.terminalsOf(smallerSide)), (slot) => network.graph.cellIn[slot]);
  splitFlow(network, routes);
  if (contested.length === 0) return routes;

  // The known cells fall into parts, and in some of them the other side is the smaller one.
  const isContested = new Set(contested);
  routes.forEach((route, participant) => {
    if (route && (isContested.has(route[0] >> 2) || isContested.has(goalOf(route)))) routes[participant] = undefined;
  });
  network.reset(round, -smallerSide);
  matcher.match(contested.map((cell) => network.graph.slotOf(cell)));
  splitFlow(network, routes);
  return routes;
}
