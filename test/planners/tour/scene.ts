import type { Plan, PlanningRobot, PlanRequest } from "../../../src/planners/planner.ts";
import { tour } from "../../../src/planners/tour/planner.ts";
import { scene } from "../rolling/scene.ts";

type Options = Partial<Pick<PlanRequest, "model" | "timing" | "memo" | "horizon">> & {
  robots?: Record<number, Partial<PlanningRobot>>;
};

/** The first request of a mission, from a picture of the view. */
export function start(picture: string, { robots = {}, ...options }: Options = {}): PlanRequest {
  const request = scene(picture, { horizon: 1 });
  return { ...request, ...options, robots: request.robots.map((robot) => ({ ...robot, ...robots[robot.id] })) };
}

/** A later request, after so calm a mission that horizons are long. Its baseline leaves no cause for a search. */
export function later(picture: string, routes: string[], options: Options = {}): PlanRequest {
  const memo = { steps: 1000, surprises: 0, covered: 0, nearest: 0, stalled: 0 };
  const request = start(picture, { horizon: 9, memo, ...options });
  const note = `tour ${request.view.counts.goal} 1000 100`;
  return { ...request, robots: request.robots.map((robot) => ({ route: routes[robot.id], note, ...robot })) };
}

/** The routes that a plan replaces, by robot. */
export function routesOf({ paths }: Plan) {
  return Object.fromEntries(paths.flatMap(({ robot, route }) => (route === undefined ? [] : [[robot, route]])));
}

export function movesOf({ paths }: Plan) {
  return Object.fromEntries(paths.flatMap(({ robot, moves }) => (moves ? [[robot, moves]] : [])));
}

export function reasonsOf(request: PlanRequest, robot: number) {
  return tour.explain?.(request).robots[robot].reasons;
}
