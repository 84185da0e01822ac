import { destinationOf, type Round, regionAt, stepsAlong } from "./round.ts";
import { Ground } from "./terrain.ts";
import { spreadWave, type WaveSource } from "./wave.ts";

/** Works out when each region is done if only the robots that have a route do any work. */
export function forecastRegions(round: Round): void {
  const busy = round.agents
    .filter(({ route }) => route.length > 0)
    .map((agent) => ({ cell: destinationOf(round.terrain, agent), start: stepsAlong(round, agent) - 1 }));
  for (const { cell, start } of busy) regionAt(round, cell).enlist(start);
  const releases = busy.map(({ cell, start }) => ({ cell, step: Math.max(regionAt(round, cell).finish, start) }));
  findRelief(round, releases);
}

/** For each region without a crew, finds when a busy robot could be there, setting out once it is free. */
function findRelief(round: Round, releases: readonly WaveSource[]): void {
  const { ground } = round.terrain;
  const waiting = new Set(round.regions.filter(({ starts }) => starts.length === 0));
  spreadWave(round.terrain, releases, (cell, step) => {
    if (ground[cell] === Ground.goal && waiting.delete(regionAt(round, cell))) regionAt(round, cell).relief = step;
    return waiting.size > 0;
  });
}
