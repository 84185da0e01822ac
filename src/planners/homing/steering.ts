import { headings } from "../../grid.ts";
import { type Model, posesAlong } from "../../motion.ts";
import type { PlanningRobot } from "../planner.ts";
import type { Floor } from "./floor.ts";

const directionOfLetter = new Uint8Array(128);
for (const [direction, letter] of headings.entries()) directionOfLetter[letter.charCodeAt(0)] = direction;

/** The index into `headings` of one letter of a route. */
export function directionAt(route: string, place: number): number {
  return directionOfLetter[route.charCodeAt(place)];
}

/** The route along a path that begins with the robot's own cell. */
export function routeAlong(floor: Floor, path: readonly number[]): string {
  const letters: string[] = [];
  for (let at = 1; at < path.length; at++) letters.push(headings[floor.directionOf(path[at - 1], path[at])]);
  return letters.join("");
}

/** The quarter turns from one direction to another. */
export function turnsBetween(from: number, to: number): number {
  return (from ^ to) === 2 ? 2 : (from ^ to) & 1;
}

/** The moves that take a robot into the next cell in a direction. */
export function movesToward(model: Model, heading: number, direction: number): string {
  return model === "quadcopter" ? headings[direction] : ["F", "LF", "LLF", "RF"][(direction - heading) & 3];
}

/** The moves that follow a route with no halt. */
export function movesAlong(model: Model, heading: number, route: string): string {
  let moves = "";
  for (let at = 0; at < route.length; at++) {
    moves += movesToward(model, at === 0 ? heading : directionAt(route, at - 1), directionAt(route, at));
  }
  return moves;
}

/** The cell that a robot stands in, and then those that it is on its way through. */
export function cellsHeldBy(floor: Floor, { pose, underway }: PlanningRobot): number[] {
  if (!underway) return [floor.indexOf(pose.x, pose.y)];
  return posesAlong(pose, underway)
    .map(({ x, y }) => floor.indexOf(x, y))
    .filter((cell, at, cells) => at === 0 || cell !== cells[at - 1]);
}
