import { Ground, isUnexplored, type Terrain } from "./terrain.ts";
import { tuning } from "./tuning.ts";

/** The goals that hang together with this one, counted no further than it takes to rule out a scrap. */
export function countGoalsAround(terrain: Terrain, goal: number): number {
  return floodFrom(terrain, goal, false);
}

/** The same with the unexplored behind them, except for what lies behind a gap in a wall. */
export function estimateCellsAround(terrain: Terrain, goal: number): number {
  return floodFrom(terrain, goal, true);
}

function floodFrom(terrain: Terrain, goal: number, entersUnexplored: boolean): number {
  const { ground, offsets, marks, queue } = terrain;
  const mark = terrain.newMark();
  let length = 1;
  queue[0] = goal;
  marks[goal] = mark;
  for (let head = 0; head < length && length < tuning.scrapWork; head++) {
    const cell = queue[head];
    const isGoal = ground[cell] === Ground.goal;
    for (let side = 0; side < 4; side++) {
      const next = cell + offsets[side];
      if (marks[next] === mark) continue;
      const isLikely = entersUnexplored && isUnexplored(ground[next]) && (isGoal || !touchesObstacle(terrain, next));
      if (ground[next] !== Ground.goal && !isLikely) continue;
      marks[next] = mark;
      queue[length++] = next;
    }
  }
  return length;
}

function touchesObstacle({ ground, stride }: Terrain, cell: number): boolean {
  const { obstacle } = Ground;
  const acrossRows = ground[cell - stride] === obstacle || ground[cell + stride] === obstacle;
  return acrossRows || ground[cell - 1] === obstacle || ground[cell + 1] === obstacle;
}
