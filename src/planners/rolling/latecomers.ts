import { searchFromAll } from "./route-search.ts";
import { type Agent, regionAt, type Situation } from "./situation.ts";
import { isPassable } from "./terrain.ts";

/** Sorting a goal into a search's sources costs about as much as looking at this many cells. */
const effortPerSource = 4;

/**
 * The robots that would be late at every region, as the crews stand now. One search back from the goals finds them all,
 * and is made once their own searches have wasted as much as it costs. This only saves time: it changes no plan.
 */
export class Latecomers {
  readonly #situation: Situation;
  readonly #seekers: readonly Agent[];
  #late = new Set<Agent>();
  #wastedEffort = 0;
  #searchEffort = 0;

  constructor(situation: Situation, seekers: readonly Agent[]) {
    this.#situation = situation;
    this.#seekers = seekers;
  }

  has(agent: Agent): boolean {
    return this.#late.has(agent);
  }

  /** To be called when a region comes to take later robots than it did. */
  forget(): void {
    this.#late.clear();
  }

  noteVainSearch(effort: number): void {
    const situation = this.#situation;
    const { terrain } = situation;
    const { goals, regions } = situation.survey();
    this.#wastedEffort += effort;
    if (this.#wastedEffort <= 2 * (this.#searchEffort + effortPerSource * goals.length)) return;
    // Each goal sets out so early that it reaches by `lastStep` all who can be there in time.
    const lastStep = regions.reduce((latest, { latestStart }) => Math.max(latest, Math.ceil(latestStart)), 0);
    const sources = Array.from(goals, (cell) => ({
      cell,
      step: lastStep - Math.ceil(regionAt(situation, cell).latestStart),
    }));
    this.#searchEffort = searchFromAll(situation, sources, lastStep);
    this.#wastedEffort = 0;
    const isLate = ({ cell }: Agent): boolean =>
      isPassable(terrain.ground[cell]) && !(terrain.wasJustSeen(cell) && terrain.costs[cell] <= lastStep);
    this.#late = new Set(this.#seekers.filter(isLate));
  }
}
