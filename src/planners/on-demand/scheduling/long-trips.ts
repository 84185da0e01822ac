import { cellAt } from "../../../grid.ts";
import type { Problem } from "../problem.ts";
import { goalOf, type Routes } from "../route.ts";

/**
 * A long trip brings a robot to where the work is, but a mission cannot end before it does. So the lead that a
 * traveller needs grows with the mission: by two steps in three horizons, from this many.
 */
const leastLeadSteps = 20;

/**
 * Drops each route whose goal a traveller could get to much sooner, going straight from the end of its path. The goal
 * stays free for a later horizon. Without a traveller nothing is dropped, so some robot always moves.
 */
export function dropLongTrips(problem: Problem, routes: Routes): void {
  const lead = leastLeadSteps + Math.floor((2 * problem.horizon) / 3);
  routes.forEach((route, participant) => {
    if (!route || route.length <= lead) return;
    const [x, y] = cellAt(problem.view, goalOf(route));
    for (const { id, goal, remaining } of problem.travellers) {
      if (!goal) continue;
      const steps = remaining.length + Math.abs(goal[0] - x) + Math.abs(goal[1] - y);
      if (steps + lead >= route.length) continue;
      problem.listener?.dropped(participant, id, steps);
      routes[participant] = undefined;
      return;
    }
  });
}
