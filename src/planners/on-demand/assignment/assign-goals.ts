import type { Problem } from "../problem.ts";
import { goalOf, type Routes } from "../route.ts";
import { FlowNetwork } from "./flow-network.ts";
import { Matcher } from "./matcher.ts";
import { Side } from "./node-flags.ts";
import { splitFlow } from "./split-flow.ts";

// Kept between plans for their arrays alone: nothing in them outlasts `open`.
const network = new FlowNetwork();
const matcher = new Matcher(network);

/** Shortest routes that pair as many participants with free goals as can be, at the least total cost. */
export function assignGoals(problem: Problem): Routes {
  const budget = problem.rules.nearbyNodes;
  const routes: Routes = problem.participants.map(() => undefined);
  const smallerSide = problem.participants.length <= problem.freeGoalCount ? Side.robots : Side.goals;
  network.open(problem, smallerSide);
  const contested = matcher.match(network.terminalsOf(smallerSide), budget);
  splitFlow(network, routes);
  if (contested.size === 0) return routes;

  // The known cells fall into parts, and in some of them the other side is the smaller one.
  routes.forEach((route, participant) => {
    if (route && (contested.has(route[0] >> 2) || contested.has(goalOf(route)))) routes[participant] = undefined;
  });
  network.open(problem, -smallerSide);
  matcher.match(
    Array.from(contested, (cell) => network.terminals.at(cell)),
    budget,
  );
  splitFlow(network, routes);
  return routes;
}
