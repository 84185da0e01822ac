import { limits } from "../../limits.ts";
import type { Guess } from "./guess.ts";
import { isWork, type Terrain } from "./terrain.ts";
import { tuning } from "./tuning.ts";

/** Goals that hang together, with the likely cells behind them, and the robots that are bound for them. */
export class Region {
  /** The steps that one robot would need. */
  work = 0;
  /** Whether the unexplored goes on past what was guessed, so that `work` may be far too low. */
  isOpenEnded = false;
  /** In how many steps each robot of its crew starts on it, ascending. */
  readonly starts: number[] = [];
  /** In how many steps a robot that first finishes another region could be here. */
  relief = 10_000;
  /** The box around its goals. */
  left: number = limits.cellsPerSide;
  top: number = limits.cellsPerSide;
  right = -1;
  bottom = -1;
  #finish: number | undefined;

  enclose(x: number, y: number): void {
    this.left = Math.min(this.left, x);
    this.right = Math.max(this.right, x);
    this.top = Math.min(this.top, y);
    this.bottom = Math.max(this.bottom, y);
  }

  enlist(start: number): void {
    this.starts.splice(this.starts.findLastIndex((other) => other <= start) + 1, 0, start);
    this.#finish = undefined;
  }

  /** In how many steps it is done if nobody else comes. A robot that arrives after that is no help. */
  get finish(): number {
    if (this.starts.length === 0) return this.relief + this.work;
    if (this.#finish !== undefined) return this.#finish;
    let finish = Number.POSITIVE_INFINITY;
    let steps = this.work;
    for (let helpers = 0; helpers < this.starts.length && this.starts[helpers] < finish; helpers++) {
      steps += this.starts[helpers];
      finish = steps / (helpers + 1);
    }
    this.#finish = finish;
    return finish;
  }

  /** An open-ended region may turn out to need many more robots, so some with nothing else to do follow it. */
  get latestStart(): number {
    const takesFollowers = this.isOpenEnded && this.starts.length * tuning.workPerFollower < this.work;
    return this.finish + (takesFollowers ? tuning.followSteps : 0);
  }

  /** No route from (x, y) to one of its goals is shorter. */
  leastDistanceFrom(x: number, y: number): number {
    return Math.max(0, this.left - x, x - this.right) + Math.max(0, this.top - y, y - this.bottom);
  }
}

/** Groups the work cells, and notes each one's region in the terrain. */
export function findRegions(terrain: Terrain, goals: Int32Array, guess: Guess, stepsPerCell: number): Region[] {
  const { regionIds, gates } = terrain;
  const regions: Region[] = [];
  for (const goal of goals) {
    if (regionIds[goal] < 0) {
      const region = new Region();
      region.work = floodRegion(terrain, goal, regions.length) * stepsPerCell;
      regions.push(region);
    }
    const region = regions[regionIds[goal]];
    const y = terrain.yOf(goal);
    region.enclose(goal - terrain.indexOf(0, y), y);
  }
  for (const cell of guess.doubtful) regions[regionIds[gates[cell]]].work += tuning.doubtfulShare * stepsPerCell;
  for (const cell of guess.rim) regions[regionIds[gates[cell]]].isOpenEnded = true;
  return regions;
}

/** Returns how many cells the region has. */
function floodRegion({ ground, offsets, regionIds, queue }: Terrain, goal: number, id: number): number {
  let length = 0;
  queue[length++] = goal;
  regionIds[goal] = id;
  for (let head = 0; head < length; head++) {
    for (let side = 0; side < 4; side++) {
      const next = queue[head] + offsets[side];
      if (!isWork(ground[next]) || regionIds[next] >= 0) continue;
      regionIds[next] = id;
      queue[length++] = next;
    }
  }
  return length;
}
