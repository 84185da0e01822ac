import { type Model, turnsBetween } from "../../motion.ts";
import type { View } from "../../view.ts";
import type { Region } from "./regions.ts";
import { countGoalsAround, estimateCellsAround } from "./scraps.ts";
import { type Survey, surveyWork } from "./survey.ts";
import { Ground, type Terrain, terrainOf } from "./terrain.ts";
import { tuning } from "./tuning.ts";

/** How a robot came by its route, or by having none. */
export type Reason =
  | { readonly kind: "kept" | "sweep" | "nearest" | "rest" }
  | { readonly kind: "nearby" | "last-resort" | "stalled" }
  | { readonly kind: "dispatch"; readonly crew: number; readonly finish: number }
  | { readonly kind: "transfer"; readonly loadHere: number; readonly loadThere: number }
  | { readonly kind: "took-over" | "handed-over"; readonly other: number };

/** Why a robot that faces its next cell stays where it is. */
export type Hold =
  { readonly kind: "occupied" | "taken" | "train"; readonly other: number } | { readonly kind: "unknown" };

export interface Place {
  readonly cell: number;
  /** An index into `headings`. For a quadcopter, the way that it last went. */
  readonly heading: number;
}

/** A robot, as the stages of one plan see and change it. */
export interface Agent extends Place {
  readonly id: number;
  /** Whether it had no work in the horizon before. */
  readonly wasResting: boolean;
  /** The direction of each move to its goal; empty if it has none. */
  route: readonly number[];
  reason: Reason;
  /** The moves that this plan gives it, if any. */
  move?: string;
  hold?: Hold;
}

/** The state of one plan in the making. Valid until the next one is made. */
export class Situation {
  readonly model: Model;
  readonly hasTurns: boolean;
  readonly stepsPerCell: number;
  readonly terrain: Terrain;
  readonly agents: Agent[] = [];
  /** Goals that a robot is about to enter, or has just been sent to. */
  claimed: Pick<Set<number>, "has"> & { add(cell: number): void } = new Set();
  readonly #view: View;
  readonly #mayEstimate: boolean;
  #survey: Survey | undefined;

  /** With `mayEstimate`, a question about one place is answered from the cells around it, and starts no survey. */
  constructor(view: View, model: Model, mayEstimate: boolean) {
    this.model = model;
    this.hasTurns = model === "turtlebot";
    this.stepsPerCell = tuning.stepsPerCell[model];
    this.terrain = terrainOf(view);
    this.#view = view;
    this.#mayEstimate = mayEstimate;
  }

  /** Costs as much as all the work in sight, so it is made only once a stage asks. It marks its guesses in the terrain. */
  survey(): Survey {
    this.#survey ??= surveyWork(this.terrain, this.#view, this.stepsPerCell);
    return this.#survey;
  }

  /** To be called before a search that should see the guesses. */
  surveyUnlessEstimating(): void {
    if (!this.#mayEstimate) this.survey();
  }

  /** The cell's state, or the guess at it. */
  groundAt(cell: number): number {
    if (this.terrain.ground[cell] !== Ground.unexplored) return this.terrain.ground[cell];
    this.surveyUnlessEstimating();
    return this.#survey ? this.terrain.ground[cell] : Ground.likely;
  }

  /** The steps of work in a goal's region if that is a scrap, or else `scrapWork` or more. */
  workAround(goal: number): number {
    if (this.#mayEstimate) return estimateCellsAround(this.terrain, goal) * this.stepsPerCell;
    if (!this.#survey && countGoalsAround(this.terrain, goal) >= tuning.scrapWork) return tuning.scrapWork;
    return regionAt(this, goal).work;
  }
}

/** Where a robot's route ends. */
export function destinationOf({ offsets }: Terrain, { cell, route }: Pick<Agent, "cell" | "route">): number {
  let end = cell;
  for (const direction of route) end += offsets[direction];
  return end;
}

export function regionAt(situation: Situation, workCell: number): Region {
  return situation.survey().regions[situation.terrain.regionIds[workCell]];
}

/** The steps that a robot's route takes if nobody is in the way. */
export function stepsAlong({ hasTurns }: Situation, { heading, route }: Pick<Agent, "heading" | "route">): number {
  let steps = route.length;
  if (hasTurns)
    for (let at = 0; at < route.length; at++) steps += turnsBetween(at ? route[at - 1] : heading, route[at]);
  return steps;
}
