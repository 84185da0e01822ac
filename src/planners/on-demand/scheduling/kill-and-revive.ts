import { CellState } from "../../../view.ts";
import type { KillCause } from "../listener.ts";
import { type Problem, participantAt } from "../problem.ts";
import { isLastInCell, type Route, type Routes, takeOver } from "../route.ts";
import { type Encounters, RouteIndex } from "./route-index.ts";

/**
 * Removes crossover and nested pairs: kills their routes, then hands the end of each killed route to the idle
 * participant nearest to its goal. If there was a route before, there is one afterwards.
 */
export function killAndRevive(problem: Problem, routes: Routes): void {
  const index = new RouteIndex(problem, routes);
  const encounters = routes.map((route) => index.encountersOf(route));
  const killed = findKilled(problem, routes, encounters).map((owner) => ({ owner, route: routes[owner] as Route }));
  if (killed.length === 0) return;
  for (const { owner, route } of killed) {
    routes[owner] = undefined;
    index.setOwner(route, -1);
  }
  // Far goals first: a robot parked at a near one would shut them off.
  killed.sort((first, second) => encounters[second.owner].goals.length - encounters[first.owner].goals.length);
  for (const { owner, route } of killed) {
    const step = lastIdleStep(problem, routes, route);
    if (step < 0) continue;
    const heir = participantAt(problem, route[step] >> 2);
    const inherited = takeOver(problem.model, problem.starts[heir], route, step);
    const rival = findRival(index, inherited);
    if (rival >= 0) {
      problem.listener?.notRevived(heir, owner, rival);
      continue;
    }
    routes[heir] = inherited;
    index.setOwner(inherited, heir);
    problem.listener?.revived(heir, inherited, owner);
  }
}

function findKilled(problem: Problem, routes: Routes, encounters: readonly Encounters[]): number[] {
  const killed = new Set<number>();
  const kill = (participant: number, cause: KillCause, other: number): void => {
    if (killed.has(participant)) return;
    killed.add(participant);
    problem.listener?.killed(participant, cause, other);
  };
  const passers: (number[] | undefined)[] = routes.map(() => undefined);
  encounters.forEach(({ starts }, participant) => {
    for (const other of starts) {
      passers[other] ??= [];
      passers[other].push(participant);
    }
  });
  const passesStartOf = new Int32Array(routes.length).fill(-1);
  encounters.forEach(({ starts, goals }, participant) => {
    if (starts.length === 0) return;
    for (const other of starts) {
      passesStartOf[other] = participant;
      if (!routes[other]) kill(participant, "inactive", other);
      else if (isOffLimits(problem, problem.starts[other] >> 2)) kill(participant, "off-limits", other);
    }
    for (const other of passers[participant] ?? []) {
      if (passesStartOf[other] === participant) kill(participant, "crossover", other);
    }
    for (const other of goals) {
      if (passesStartOf[other] !== participant) continue;
      kill(participant, "nested", other);
      kill(other, "nested", participant);
    }
  });
  // The loop also visits those that it adds.
  for (const other of killed) for (const participant of passers[other] ?? []) kill(participant, "killed", other);
  return [...killed];
}

/** A robot that has strayed into a kept-out cell may leave it, but no other may follow. */
function isOffLimits(problem: Problem, cell: number): boolean {
  return problem.cells[cell] < CellState.goal;
}

/** The step at which a route leaves the last cell that holds a participant without a route, or -1. */
function lastIdleStep(problem: Problem, routes: Routes, route: Route): number {
  for (let step = route.length - 2; step >= 0; step--) {
    const standing = participantAt(problem, route[step] >> 2);
    if (standing < 0 || !isLastInCell(route, step)) continue;
    if (!routes[standing]) return step;
    if (isOffLimits(problem, route[step] >> 2)) break;
  }
  return -1;
}

/**
 * An active participant with which a revived route would cross over or nest, or -1. No active route passes an idle
 * participant, so the revived route can only be the outer one of a nested pair.
 */
function findRival(index: RouteIndex, route: Route): number {
  const { starts, goals } = index.encountersOf(route);
  if (goals.length === 0) return -1;
  const passed = new Set(starts);
  return goals.find((other) => passed.has(other)) ?? -1;
}
