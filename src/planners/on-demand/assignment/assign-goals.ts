import { partsAround } from "../parts.ts";
import { type Problem, participantAt } from "../problem.ts";
import { goalOf, type Routes } from "../route.ts";
import type { NearFirst } from "../rules.ts";
import { FlowNetwork } from "./flow-network.ts";
import { Matcher } from "./matcher.ts";
import { Side } from "./node-flags.ts";
import { farPeriodOf, rangeOf } from "./pacing.ts";
import { splitFlow } from "./split-flow.ts";

// Kept between plans for their arrays alone: nothing in them outlasts `open`.
const network = new FlowNetwork();
const matcher = new Matcher(network);

/**
 * Shortest routes that pair as many participants with free goals as can be, at the least total cost. In a horizon for
 * short trips only, the cost is the least if doing without a pair counts as the longest short trip.
 */
export function assignGoals(problem: Problem): Routes {
  const { search } = problem.rules;
  const routes: Routes = problem.participants.map(() => undefined);
  network.open(problem, problem.participants.length <= problem.freeGoalCount ? Side.robots : Side.goals);
  if ("nearbyNodes" in search) assignAtOnce(problem, search.nearbyNodes, routes);
  else assignNearFirst(problem, search, routes);
  return routes;
}

function assignAtOnce(problem: Problem, budget: number, routes: Routes): void {
  const contested = matcher.match(network.terminalsOf(network.seekingSide), budget);
  splitFlow(network, routes);
  if (contested.size === 0) return;

  // The known cells fall into parts, and in some of them the other side is the smaller one.
  routes.forEach((route, participant) => {
    if (route && (contested.has(route[0] >> 2) || contested.has(goalOf(route)))) routes[participant] = undefined;
  });
  network.open(problem, -network.seekingSide);
  matcher.match(terminalsAt([...contested]), budget);
  splitFlow(network, routes);
}

function assignNearFirst(problem: Problem, search: NearFirst, routes: Routes): void {
  const range = rangeOf(problem, search);
  const seekers = network.terminalsOf(network.seekingSide);
  const distant = matcher.matchWithin(seekers, range).map((seeker) => network.terminals.cellOf(seeker));
  const period = farPeriodOf(problem, range, seekers.length - distant.length, distant.length);
  const isFar = problem.horizon % period === 0;
  if (!isFar && distant.length > 0) problem.listener?.postponed(range, period);

  // Each part is solved by itself, from its smaller side.
  const parts = isFar ? [...new Set(partsAround(problem, distant))] : [];
  const sides = parts.map(({ robots, goals }) =>
    network.seekingSide === Side.robots ? { own: robots, others: goals } : { own: goals, others: robots },
  );
  for (const { own, others } of sides) {
    if (own.length <= others.length) matcher.matchPart(terminalsAt(own), terminalsAt(others), search.fewSeekers);
  }
  splitFlow(network, routes);
  const crowded = sides.filter(({ own, others }) => own.length > others.length && others.length > 0);
  if (crowded.length === 0) return;

  network.open(problem, -network.seekingSide);
  for (const { own, others } of crowded) {
    for (const cell of network.seekingSide === Side.robots ? others : own)
      routes[participantAt(problem, cell)] = undefined;
    matcher.matchWithin(terminalsAt(others), range);
    matcher.matchPart(terminalsAt(others), terminalsAt(own), search.fewSeekers);
  }
  splitFlow(network, routes);
}

function terminalsAt(cells: readonly number[]): number[] {
  return cells.map((cell) => network.terminals.at(cell));
}
