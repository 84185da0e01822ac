import { cellOf, type Heading } from "../../../src/grid.ts";
import { type Model, poseAfter, posesAlong } from "../../../src/motion.ts";
import { poseProblem } from "../../../src/planners/on-demand/problem.ts";
import { packPose } from "../../../src/planners/on-demand/route.ts";
import { onDemandRules } from "../../../src/planners/on-demand/rules.ts";
import type { Plan, PlanRequest } from "../../../src/planners/planner.ts";
import { View } from "../../../src/view.ts";
import { mapOf, rowsOf } from "../../harness/pictures.ts";

interface Details {
  model?: Model;
  seed?: number;
  facing?: Record<number, Heading>;
  remaining?: Record<number, string>;
}

/** A request from a picture of the view, in which a digit is that robot on a covered cell. */
export function scene(
  picture: string,
  { model = "quadcopter", seed = 0, facing = {}, remaining = {} }: Details = {},
): PlanRequest {
  const robots = mapOf(picture).starts.flatMap((start, id) => {
    const pose = { ...start, heading: facing[id] ?? "E" };
    const moves = remaining[id] ?? "";
    return [{ id, pose, remaining: moves, goal: moves ? cellOf(poseAfter(pose, moves)) : null }];
  });
  const view = View.fromRows(rowsOf(picture).map((row) => row.replace(/\d/g, ".")));
  return { horizon: 1, seed, model, view, robots };
}

export function pathsOf({ paths }: Plan) {
  return Object.fromEntries(paths.map(({ robot, moves }) => [robot, moves]));
}

/** A quadcopter problem with given routes in place of an assignment, to test the later stages alone. */
export function routed(picture: string, moves: string[]) {
  const problem = poseProblem(scene(picture), onDemandRules);
  const routes = problem.participants.map(({ pose }, participant) => {
    const letters = moves[participant];
    if (!letters) return undefined;
    return posesAlong(pose, letters).map((at, step) =>
      packPose(problem.view.width, { ...at, heading: (letters[step - 1] ?? "E") as Heading }),
    );
  });
  return { problem, routes };
}
