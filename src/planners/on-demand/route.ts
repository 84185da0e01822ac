import { headings, type Pose } from "../../grid.ts";
import { halt, type Model } from "../../motion.ts";
import type { PlanningRobot } from "../planner.ts";

/**
 * A path without halts: the start, then the pose after each step. A pose is packed as `4 * cell + heading`, and a
 * quadcopter's heading is the direction in which it last moved.
 */
export type Route = readonly number[];

/** By participant; `undefined` for one that is inactive. */
export type Routes = (Route | undefined)[];

export function packPose(width: number, pose: Pose): number {
  return 4 * (pose.y * width + pose.x) + headings.indexOf(pose.heading);
}

/** The cell in which a robot is after each step of its remaining path, up to `mostSteps`. */
export function cellsAhead(width: number, { pose, remaining }: PlanningRobot, mostSteps = remaining.length): number[] {
  const strides = [1, -width, -1, width];
  const cells: number[] = new Array(Math.min(remaining.length, mostSteps));
  let heading = headings.indexOf(pose.heading);
  let cell = pose.y * width + pose.x;
  for (let step = 0; step < cells.length; step++) {
    const move = remaining[step];
    if (move === "F") cell += strides[heading];
    else if (move === "L" || move === "R") heading = (heading + (move === "L" ? 1 : 3)) & 3;
    else if (move !== halt) cell += strides["ENWS".indexOf(move)];
    cells[step] = cell;
  }
  return cells;
}

export function goalOf(route: Route): number {
  return route[route.length - 1] >> 2;
}

/** Whether the route leaves its cell, or ends, after `step` steps. It is true once for each cell of a route. */
export function isLastInCell(route: Route, step: number): boolean {
  return step === route.length - 1 || route[step] >> 2 !== route[step + 1] >> 2;
}

/** The rest of `route` for a robot at `start`, in the cell that the route leaves after `step` steps. */
export function takeOver(model: Model, start: number, route: Route, step: number): Route {
  const turns = [start];
  if (model === "turtlebot") turnTo(turns, route[step] & 3);
  return turns.concat(route.slice(step + 1));
}

/** Adds the fewest turns that leave a TurtleBot facing `heading`. */
export function turnTo(route: number[], heading: number): void {
  const last = route[route.length - 1];
  const leftTurns = (heading - last) & 3;
  if (leftTurns === 2) route.push((last & ~3) | ((last + 1) & 3));
  if (leftTurns > 0) route.push((last & ~3) | heading);
}

const compassCodes = headings.map((heading) => heading.charCodeAt(0));
const turnCodes = [..."FL?R"].map((move) => move.charCodeAt(0));
/** Keeps the arguments of one call well below the engine's limit. */
const movesPerCall = 8192;

export function movesAlong(model: Model, route: Route): string {
  let moves = "";
  for (let first = 1; first < route.length; first += movesPerCall) {
    const codes: number[] = new Array(Math.min(movesPerCall, route.length - first));
    for (let at = 0, step = first; at < codes.length; at++, step++) {
      codes[at] =
        model === "turtlebot" ? turnCodes[(route[step] - route[step - 1]) & 3] : compassCodes[route[step] & 3];
    }
    moves += String.fromCharCode(...codes);
  }
  return moves;
}
