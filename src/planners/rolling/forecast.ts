import type { Region } from "./regions.ts";
import { type Agent, destinationOf, regionAt, type Situation, stepsAlong } from "./situation.ts";
import { Ground } from "./terrain.ts";
import { spreadWave, type WaveSource } from "./wave.ts";

/**
 * Works out when each region is done if only the robots that have a route do any work. Returns the regions that a
 * seeker may be able to reach: one that nobody reaches never ends, and would draw every search across the whole map.
 */
export function forecastRegions(situation: Situation, seekers: readonly Agent[]): (seeker: Agent) => readonly Region[] {
  const { regions } = situation.survey();
  const busy = situation.agents
    .filter(({ route }) => route.length > 0)
    .map((agent) => ({ cell: destinationOf(situation.terrain, agent), start: stepsAlong(situation, agent) - 1 }));
  for (const { cell, start } of busy) regionAt(situation, cell).enlist(start);
  const releases = busy.map(({ cell, start }) => ({ cell, step: Math.max(regionAt(situation, cell).finish, start) }));
  const cutOff = findRelief(situation, releases);
  if (cutOff.size === 0) return () => regions;
  const inReach = regions.filter((region) => !cutOff.has(region));
  const nearBusy = new Set(seekers.filter(({ cell }) => situation.terrain.wasJustSeen(cell)));
  return (seeker) => (nearBusy.has(seeker) ? inReach : regions);
}

/**
 * For each region without a crew, finds when a busy robot could be there, setting out once it is free.
 * Returns those that none can reach; the wave has then seen every cell that one can.
 */
function findRelief(situation: Situation, releases: readonly WaveSource[]): Set<Region> {
  const { ground } = situation.terrain;
  const waiting = new Set(situation.survey().regions.filter(({ starts }) => starts.length === 0));
  spreadWave(situation.terrain, releases, (cell, step) => {
    if (ground[cell] === Ground.goal && waiting.delete(regionAt(situation, cell)))
      regionAt(situation, cell).relief = step;
    return waiting.size > 0;
  });
  return waiting;
}
