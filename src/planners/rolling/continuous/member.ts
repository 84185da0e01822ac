import { headings } from "../../../grid.ts";
import { posesAlong } from "../../../motion.ts";
import type { PlanningRobot } from "../../planner.ts";
import { type Agent, destinationOf, type Place } from "../situation.ts";
import type { Terrain } from "../terrain.ts";
import { continuousTuning } from "../tuning.ts";
import { readNote, readRoute, restNote } from "./notes.ts";

/** A robot of the request, read once. One that is underway is placed at the end of its path. */
export interface Member extends Place {
  readonly robot: PlanningRobot;
  /** The cells that it holds, and the direction of each move between them. */
  readonly held: readonly number[];
  readonly underway: readonly number[];
  readonly isUnderway: boolean;
  /** Onward from `cell`. */
  readonly route: readonly number[];
  readonly destination: number;
  /** The ticks at which its last path began, if it is still on it, and was to end. */
  readonly start: number;
  readonly due: number;
  /** After this tick, a robot that is still underway may be frozen. */
  readonly deadline: number;
  readonly isResting: boolean;
}

export function memberOf(terrain: Terrain, robot: PlanningRobot, hasTurns: boolean): Member {
  const poses = posesAlong(robot.pose, robot.underway ?? "");
  const held: number[] = [];
  const underway: number[] = [];
  for (const { x, y } of poses) {
    const next = terrain.indexOf(x, y);
    if (next === held.at(-1)) continue;
    if (held.length > 0) underway.push(terrain.offsets.indexOf(next - held[held.length - 1]));
    held.push(next);
  }
  const whole = readRoute(robot.route ?? "");
  const route = underway.every((direction, at) => whole[at] === direction) ? whole.slice(underway.length) : [];
  const cell = held[held.length - 1];
  const note = readNote(robot.note);
  const due = note?.due ?? 0;
  const start = due - (poses.length - 1);
  const expected = (due - start) / (robot.speed ?? 1);
  return {
    robot,
    cell,
    heading: hasTurns || !note ? headings.indexOf(poses[poses.length - 1].heading) : note.heading,
    held,
    underway,
    isUnderway: poses.length > 1,
    route,
    destination: destinationOf(terrain, { cell, route }),
    start,
    due,
    deadline: start + Math.floor(continuousTuning.overdueFactor * expected) + continuousTuning.overdueTicks,
    isResting: robot.note === restNote && route.length === 0,
  };
}

export function agentOf({ robot, cell, heading, route, isResting }: Member): Agent {
  return { id: robot.id, cell, heading, wasResting: isResting, route, reason: { kind: "rest" } };
}
