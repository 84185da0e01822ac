import { destinationOf, type Round, regionAt, stepsAlong } from "./round.ts";
import { Ground, isPassable } from "./terrain.ts";

/** Works out when each region is done if only the robots that have a route do any work. */
export function forecastRegions(round: Round): void {
  const busy = round.agents
    .filter(({ route }) => route.length > 0)
    .map((agent) => ({ cell: destinationOf(round.terrain, agent), start: stepsAlong(round, agent) - 1 }));
  for (const { cell, start } of busy) regionAt(round, cell).enlist(start);
  const releases = busy.map(({ cell, start }) => ({ cell, step: Math.max(regionAt(round, cell).finish, start) }));
  findRelief(
    round,
    releases.sort((first, second) => first.step - second.step),
  );
}

/** Spreads a wave from each busy robot's goal, starting when that robot is free, to the regions without a crew. */
function findRelief({ terrain, regions }: Round, releases: readonly { cell: number; step: number }[]): void {
  const { ground, offsets, marks, queue, regionIds } = terrain;
  const mark = terrain.newMark();
  const isWaiting = regions.map(({ starts }) => starts.length === 0);
  let waiting = isWaiting.filter(Boolean).length;
  let [head, length, released] = [0, 0, 0];
  for (let step = 0; waiting > 0 && (head < length || released < releases.length); step++) {
    if (head === length) step = Math.ceil(releases[released].step);
    for (; released < releases.length && releases[released].step <= step; released++) {
      const { cell } = releases[released];
      if (marks[cell] !== mark) queue[length++] = cell;
      marks[cell] = mark;
    }
    for (const end = length; head < end; head++) {
      const cell = queue[head];
      if (ground[cell] === Ground.goal && isWaiting[regionIds[cell]]) {
        regions[regionIds[cell]].relief = step;
        isWaiting[regionIds[cell]] = false;
        waiting--;
      }
      for (let side = 0; side < 4; side++) {
        const next = cell + offsets[side];
        if (!isPassable(ground[next]) || marks[next] === mark) continue;
        marks[next] = mark;
        queue[length++] = next;
      }
    }
  }
}
