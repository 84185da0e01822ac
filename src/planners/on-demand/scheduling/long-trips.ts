import { cellAt } from "../../../grid.ts";
import type { Problem } from "../problem.ts";
import { goalOf, type Routes } from "../route.ts";

const leastLeadSteps = 20;
const leadFactor = 2.5;

/**
 * A long trip brings a robot to where the work is, but a mission cannot end before it does. So the lead that a traveller
 * needs follows the steps that are left, which go with the geometric mean of the horizons so far and the goals for each robot.
 */
function leadOf({ horizon, view, participants, travellers }: Problem): number {
  const goalsPerRobot = view.counts.goal / (participants.length + travellers.length);
  return leastLeadSteps + Math.floor(leadFactor * Math.sqrt(horizon * goalsPerRobot));
}

/**
 * Drops each route whose goal a traveller could get to much sooner, going straight from the end of its path. The goal
 * stays free for a later horizon. Without a traveller nothing is dropped, so some robot always moves.
 */
export function dropLongTrips(problem: Problem, routes: Routes): void {
  const lead = leadOf(problem);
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
