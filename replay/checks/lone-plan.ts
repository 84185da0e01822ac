import type { HorizonPlanned } from "../../src/log/events.ts";
import type { Plan, PlannerIdentity, PlanRequest } from "../../src/planners/planner.ts";
import { CellState } from "../../src/view.ts";
import type { Violation } from "./catalogue.ts";
import { Known, Ledger } from "./ledger.ts";
import { takePlan } from "./plans.ts";

const knownOf: Readonly<Record<number, number>> = {
  [CellState.obstacle]: Known.obstacle,
  [CellState.goal]: Known.free,
  [CellState.covered]: Known.covered,
};

/** The checks of a plan, for one that is in no log: the ledger is opened from what the planner was told. */
export function checkLonePlan(
  planner: PlannerIdentity,
  request: PlanRequest,
  plan: Plan & Pick<HorizonPlanned, "errand">,
): Violation[] {
  // With no steps, a planner says that it can get to no goal.
  if (plan.length === 0) return [];
  const { view, model, seed, horizon, timing } = request;
  const robots = Math.max(0, ...request.robots.map(({ id }) => id + 1));
  const settings = { mission: "", width: view.width, height: view.height, robots, model, planner, seed, timing };
  const violations: Violation[] = [];
  const ledger = new Ledger(settings, undefined, (violation) => violations.push(violation));
  ledger.horizon = horizon;
  ledger.waitsAllowed = request.batteries !== undefined;
  view.cells().forEach((state, index) => {
    if (state === CellState.keptOut) ledger.keptOut[index] = 1;
    else if (state !== CellState.unexplored) ledger.known[index] = knownOf[state];
  });
  for (const { id, pose, remaining, goal, underway = "" } of request.robots) {
    Object.assign(ledger.robots[id], { present: true, pose, remaining, goal, owed: underway });
    if (timing) ledger.arrivals.add(ledger.robots[id]);
  }
  takePlan(ledger, plan);
  return violations;
}
