import type { Heading } from "../../../src/grid.ts";
import type { Model } from "../../../src/motion.ts";
import type { Plan, PlanningRobot, PlanRequest } from "../../../src/planners/planner.ts";
import { tuning } from "../../../src/planners/rolling/tuning.ts";
import { View } from "../../../src/view.ts";
import { rowsOf } from "../../harness/pictures.ts";

interface SceneOptions {
  model?: Model;
  horizon?: number;
  facing?: Record<number, Heading>;
  /** The memo's note for each robot: its heading, then its route. */
  notes?: string[];
  stalledSteps?: number;
  /** Walls enough idle robots in below the picture for the fleet to be balanced. */
  largeFleet?: boolean;
}

/** A request from a picture of the view, in which a digit is that robot on a covered cell. */
export function scene(picture: string, options: SceneOptions = {}): PlanRequest {
  const { model = "quadcopter", horizon = 2, facing = {}, notes, stalledSteps = 0 } = options;
  const rows = rowsOf(picture);
  const robots = rows.flatMap((row, y) =>
    [...row.matchAll(/\d/g)].map((digit) => {
      const id = Number(digit[0]);
      return { id, pose: { x: digit.index, y, heading: facing[id] ?? "E" }, remaining: "", goal: null };
    }),
  );
  if (options.largeFleet) {
    const { length: width } = rows[0];
    rows.push("#".repeat(width));
    while (robots.length < tuning.smallestBalancedFleet) {
      robots.push({ id: robots.length, pose: { x: 0, y: rows.length, heading: "E" }, remaining: "", goal: null });
      rows.push(".".padEnd(width, "#"));
    }
  }
  const view = View.fromRows(rows.map((row) => row.replace(/\d/g, ".")));
  const memo = notes && { notes: notes.join(","), covered: view.counts.covered, shortestRoute: 1, stalledSteps };
  return { horizon, seed: 0, model, view, robots: robots.sort((first, second) => first.id - second.id), memo };
}

interface ArrivalOptions extends Pick<SceneOptions, "model" | "facing"> {
  /** What the log has of each robot. Unless told otherwise, it has arrived on time at `tick`. */
  robots?: Record<number, Partial<PlanningRobot>>;
  tick?: number;
  memo?: { tick?: number; progress?: number };
  /** Walls so many robots in below the picture, all underway and on time. */
  othersUnderway?: number;
}

/** The same in continuous timing. */
export function arrivals(picture: string, options: ArrivalOptions = {}): PlanRequest {
  const { tick = 101, othersUnderway = 8 } = options;
  const rows = rowsOf(picture);
  const pens = Array.from({ length: othersUnderway }, () => "..".padEnd(rows[0].length, "#"));
  const request = scene([...rows, "#".repeat(rows[0].length), ...pens].join(" "), options);
  const robots = request.robots.map((robot) => ({ ...robot, note: `E${tick}`, ...options.robots?.[robot.id] }));
  const underway = options.model === "turtlebot" ? "F" : "E";
  for (const at of pens.keys()) {
    const pose = { x: 0, y: rows.length + 1 + at, heading: "E" as const };
    robots.push({ id: 10 + at, pose, remaining: "", goal: null, underway, note: `E${tick + 1}` });
  }
  return { ...request, robots, timing: "continuous", memo: { tick, progress: tick, shortest: 0, ...options.memo } };
}

/** Each path as "moves → x,y", by robot. */
export function pathsOf(plan: Plan) {
  return Object.fromEntries(plan.paths.map(({ robot, moves, goal }) => [robot, `${moves || "H"} → ${goal}`]));
}
