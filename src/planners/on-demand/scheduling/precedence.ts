import type { PrecedenceCause } from "../listener.ts";
import type { Problem } from "../problem.ts";
import type { Routes } from "../route.ts";
import { RouteIndex } from "./route-index.ts";

const Visit = { notYet: 0, underWay: 1, done: 2 } as const;

/**
 * The active participants, each after all that must move before it. If there is no such order, it inactivates a
 * participant of each cycle, never all of them, and returns `undefined`.
 */
export function orderByPrecedence(problem: Problem, routes: Routes): number[] | undefined {
  const leaders = leadersOf(problem, routes);
  const visits = new Uint8Array(routes.length);
  const order: number[] = [];
  const chain: number[] = [];
  let isAcyclic = true;
  for (let root = 0; root < routes.length; root++) {
    if (routes[root] && visits[root] === Visit.notYet) chain.push(root);
    while (chain.length > 0) {
      const participant = chain[chain.length - 1];
      visits[participant] = Visit.underWay;
      const leader = leaders[participant]?.pop();
      if (leader !== undefined && visits[leader] !== Visit.underWay) {
        if (visits[leader] === Visit.notYet) chain.push(leader);
        continue;
      }
      if (leader === undefined) order.push(participant);
      else {
        problem.listener?.cycleBroken(participant, chain.slice(chain.indexOf(leader)));
        routes[participant] = undefined;
        isAcyclic = false;
      }
      visits[participant] = Visit.done;
      chain.pop();
    }
  }
  return isAcyclic ? order : undefined;
}

/** For each participant, those that start on its route and those whose routes pass its goal. */
function leadersOf(problem: Problem, routes: Routes): (number[] | undefined)[] {
  const index = new RouteIndex(problem, routes);
  const leaders: (number[] | undefined)[] = routes.map(() => undefined);
  const add = (first: number, second: number, cause: PrecedenceCause): void => {
    leaders[second] ??= [];
    leaders[second].push(first);
    problem.listener?.precedes(first, second, cause);
  };
  routes.forEach((route, participant) => {
    const { starts, goals } = index.encountersOf(route);
    for (const other of starts) add(other, participant, "start");
    for (const other of goals) add(participant, other, "goal");
  });
  return leaders;
}
