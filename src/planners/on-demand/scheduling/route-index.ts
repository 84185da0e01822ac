import { CellTable } from "../cell-table.ts";
import { type Problem, participantAt } from "../problem.ts";
import { goalOf, isLastInCell, type Route, type Routes } from "../route.ts";

/** The other participants whose starts, and whose goals, lie on a route, in the order in which it meets them. */
export interface Encounters {
  readonly starts: readonly number[];
  readonly goals: readonly number[];
}

const none: Encounters = { starts: [], goals: [] };
const goalOwners = new CellTable();

/** The participants' routes, with who meets whom. Two routes that share neither a start nor a goal need no order. */
export class RouteIndex {
  readonly #problem: Problem;

  constructor(problem: Problem, routes: Routes) {
    this.#problem = problem;
    goalOwners.reset(problem.cells.length);
    routes.forEach((route, participant) => {
      if (route) this.setOwner(route, participant);
    });
  }

  /** Records who heads for the route's goal; -1 for nobody. */
  setOwner(route: Route, participant: number): void {
    goalOwners.set(goalOf(route), participant + 1);
  }

  encountersOf(route: Route | undefined): Encounters {
    if (!route) return none;
    let found: { starts: number[]; goals: number[] } | undefined;
    const first = route[0] >> 2;
    for (let step = 1; step < route.length - 1; step++) {
      const cell = route[step] >> 2;
      const standing = participantAt(this.#problem, cell);
      const owner = goalOwners.get(cell) - 1;
      if ((standing < 0 && owner < 0) || cell === first || !isLastInCell(route, step)) continue;
      found ??= { starts: [], goals: [] };
      if (standing >= 0) found.starts.push(standing);
      else found.goals.push(owner);
    }
    return found ?? none;
  }
}
