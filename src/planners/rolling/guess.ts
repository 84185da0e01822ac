import { Ground, type Terrain } from "./terrain.ts";
import { tuning } from "./tuning.ts";

export interface Guess {
  /** The guessed cells that lie no nearer to a goal than to an obstacle. The others are marked likely. */
  readonly doubtful: readonly number[];
  /** The guessed cells at the full depth, past which the unexplored may go on. */
  readonly rim: readonly number[];
}

/** Guesses that an unexplored cell near the goals is like the nearest known cell, and marks the terrain so. */
export function guessUnexplored(terrain: Terrain, goals: Int32Array): Guess {
  const { ground, offsets, depths, gates, regionIds, queue } = terrain;
  const besideObstacles: number[] = [];
  const rim: number[] = [];
  let length = 0;
  for (const goal of goals) {
    queue[length++] = goal;
    depths[goal] = 0;
    gates[goal] = goal;
  }
  for (let head = 0; head < length; head++) {
    const cell = queue[head];
    const depth = depths[cell];
    let touchesObstacle = false;
    regionIds[cell] = -1;
    for (let side = 0; side < 4; side++) {
      const next = cell + offsets[side];
      if (ground[next] === Ground.obstacle) touchesObstacle = true;
      if (ground[next] !== Ground.unexplored || depth === tuning.guessDepth) continue;
      ground[next] = Ground.likely;
      depths[next] = depth + 1;
      gates[next] = gates[cell];
      queue[length++] = next;
    }
    if (touchesObstacle && depth > 1) besideObstacles.push(cell);
    if (depth === tuning.guessDepth) rim.push(cell);
  }
  terrain.guessed = queue.slice(goals.length, length);
  return { doubtful: spreadDoubt(terrain, besideObstacles), rim };
}

/** Grows `doubtful` from the cells beside obstacles for as long as this wave keeps up with the one from the goals. */
function spreadDoubt({ ground, offsets, depths, costs }: Terrain, doubtful: number[]): number[] {
  for (const cell of doubtful) {
    ground[cell] = Ground.doubtful;
    costs[cell] = 1;
  }
  for (let head = 0; head < doubtful.length; head++) {
    const cell = doubtful[head];
    for (let side = 0; side < 4; side++) {
      const next = cell + offsets[side];
      if (ground[next] !== Ground.likely || costs[cell] >= depths[next]) continue;
      ground[next] = Ground.doubtful;
      costs[next] = costs[cell] + 1;
      doubtful.push(next);
    }
  }
  return doubtful;
}
