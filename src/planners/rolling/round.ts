import { headings } from "../../grid.ts";
import type { PlanRequest } from "../planner.ts";
import { type Guess, guessUnexplored } from "./guess.ts";
import { type Memo, readMemo, readNote } from "./memo.ts";
import { findRegions, type Region } from "./regions.ts";
import { type Terrain, terrainOf } from "./terrain.ts";
import { tuning } from "./tuning.ts";

/** How a robot came by its route, or by having none. */
export type Reason =
  | { readonly kind: "kept" | "sweep" | "nearest" | "rest" }
  | { readonly kind: "dispatch"; readonly crew: number; readonly finish: number }
  | { readonly kind: "transfer"; readonly loadHere: number; readonly loadThere: number }
  | { readonly kind: "took-over" | "handed-over"; readonly other: number };

/** Why a robot that faces its next cell stays where it is. */
export type Hold =
  { readonly kind: "occupied" | "taken" | "train"; readonly other: number } | { readonly kind: "unknown" };

/** A robot, as the stages of one plan see and change it. */
export interface Agent {
  readonly id: number;
  readonly cell: number;
  /** An index into `headings`. For a quadcopter, the way that it last went. */
  readonly heading: number;
  /** Whether it had no work in the horizon before. */
  readonly wasResting: boolean;
  /** The direction of each move to its goal; empty if it has none. */
  route: readonly number[];
  reason: Reason;
  /** Its letter for this step, if it does not halt. */
  move?: string;
  hold?: Hold;
}

/** The state of one plan in the making. Valid until the next round opens. */
export interface Round {
  readonly horizon: number;
  readonly hasTurns: boolean;
  readonly stepsPerCell: number;
  readonly memo: Memo | undefined;
  readonly terrain: Terrain;
  readonly goals: Int32Array;
  readonly guess: Guess;
  readonly regions: readonly Region[];
  readonly agents: readonly Agent[];
  /** Goals that a robot is about to enter, or has just been sent to. */
  readonly claimed: Set<number>;
}

/** Surveys the work that is left, and gives each robot back its route. */
export function openRound(request: PlanRequest): Round {
  const { horizon, model, view } = request;
  const terrain = terrainOf(view);
  const goals = view.goals().map((goal) => terrain.indexOf(goal % view.width, Math.floor(goal / view.width)));
  const guess = guessUnexplored(terrain, goals);
  const stepsPerCell = tuning.stepsPerCell[model];
  const regions = findRegions(terrain, goals, guess, stepsPerCell);
  const hasTurns = model === "turtlebot";
  const memo = readMemo(request.memo);
  const notes = memo?.notes.split(",");
  const agents = request.robots.map(({ id, pose }): Agent => {
    const cell = terrain.indexOf(pose.x, pose.y);
    const note = readNote(notes?.[id]);
    const heading = hasTurns || !note ? headings.indexOf(pose.heading) : note.heading;
    const wasResting = notes !== undefined && !note;
    return { id, cell, heading, wasResting, route: note?.route ?? [], reason: { kind: "rest" } };
  });
  return { horizon, hasTurns, stepsPerCell, memo, terrain, goals, guess, regions, agents, claimed: new Set() };
}

/** Where a robot's route ends. */
export function destinationOf({ offsets }: Terrain, { cell, route }: Agent): number {
  let end = cell;
  for (const direction of route) end += offsets[direction];
  return end;
}

export function regionAt({ regions, terrain }: Round, workCell: number): Region {
  return regions[terrain.regionIds[workCell]];
}

/** The quarter turns from one direction to another. */
export function turnsBetween(from: number, to: number): number {
  return (from ^ to) === 2 ? 2 : (from ^ to) & 1;
}

/** The steps that a robot's route takes if nobody is in the way. */
export function stepsAlong({ hasTurns }: Round, { heading, route }: Agent): number {
  let steps = route.length;
  if (hasTurns)
    for (let at = 0; at < route.length; at++) steps += turnsBetween(at ? route[at - 1] : heading, route[at]);
  return steps;
}
