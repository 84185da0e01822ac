import { indexOf } from "../../../src/grid.ts";
import { type Instant, legOf } from "./instant.ts";
import { forEachEntry, type Leg, progressOf } from "./legs.ts";
import type { Recording } from "./recording.ts";

/** How often each cell has been entered. A seek costs the visits between the two moments. */
export class VisitCounts {
  readonly #recording: Recording;
  readonly #counts: Uint32Array;
  /** By robot, how many of its legs are counted whole. */
  readonly #legsCounted: number[] = [];
  /** The cells counted of the legs under way. */
  #partial: number[] = [];

  constructor(recording: Recording) {
    this.#recording = recording;
    this.#counts = new Uint32Array(recording.settings.width * recording.settings.height);
  }

  /** By cell index, valid until the next call. */
  at(instant: Instant): Readonly<Uint32Array> {
    const counts = this.#counts;
    for (const index of this.#partial) counts[index]--;
    this.#partial = [];
    this.#recording.tracks.legs.forEach((legs, robot) => {
      const current = legOf(instant, robot);
      let counted = this.#legsCounted[robot] ?? 0;
      const wanted = legs.indexOf(current);
      while (counted > wanted) this.#visit(legs[--counted], Infinity, (index) => counts[index]--);
      while (counted < wanted) this.#visit(legs[counted++], Infinity, (index) => counts[index]++);
      this.#legsCounted[robot] = counted;
      this.#visit(current, instant.time, (index) => this.#partial.push(index));
    });
    for (const index of this.#partial) counts[index]++;
    return counts;
  }

  #visit(leg: Leg, time: number, visit: (index: number) => void): void {
    const grid = this.#recording.settings;
    if (leg.isPlaced) visit(indexOf(grid, leg.from.x, leg.from.y));
    forEachEntry(grid, leg, progressOf(leg, time), visit);
  }
}
