import type { Pose } from "../../../src/grid.ts";
import { type GridLayout, sides } from "./grid-layout.ts";
import type { DatedLaneCheck, Perception } from "./perception.ts";
import type { WorldPose } from "./world-pose.ts";

/**
 * Judges the neighbours of one cell from readings taken after `since`. An obstacle must show in two of them, since one
 * stray echo would take a cell out of the mission. A side beyond the grid's edge may stay unknown.
 */
export class NeighbourSurvey {
  /** By side. */
  readonly checks: DatedLaneCheck[] = [];
  readonly #perception: Perception;
  readonly #layout: GridLayout;
  readonly #at: Pose;
  readonly #since: number;
  readonly #open: Set<number>;
  readonly #firstEchoAt = new Map<number, number>();

  constructor(perception: Perception, layout: GridLayout, at: Pose, since: number, wanted: readonly number[] = sides) {
    this.#perception = perception;
    this.#layout = layout;
    this.#at = at;
    this.#since = since;
    this.#open = new Set(wanted);
  }

  /** A side that is not settled yet, if there is one. */
  get openSide(): number | undefined {
    return [...this.#open].find((side) => this.#layout.hasNeighbour(this.#at, side));
  }

  /** Takes the latest readings, and says whether every side is settled. */
  update(here: WorldPose): boolean {
    for (const side of this.#open) {
      const check = this.#perception.checkLane(this.#layout.laneEnd(this.#at, side), here);
      this.checks[side] = check;
      if (check.measuredAt <= this.#since || check.verdict === "unknown") continue;
      if (!this.#firstEchoAt.has(side)) this.#firstEchoAt.set(side, check.measuredAt);
      if (check.verdict === "clear" || this.#firstEchoAt.get(side) !== check.measuredAt) this.#open.delete(side);
    }
    return this.openSide === undefined;
  }

  isFree(side: number): boolean {
    return this.#layout.hasNeighbour(this.#at, side) && this.checks[side].verdict === "clear";
  }
}
