import { forecastRegions } from "./forecast.ts";
import { Latecomers } from "./latecomers.ts";
import { NearestEdge } from "./nearest-edge.ts";
import { RegionChoice } from "./region-choice.ts";
import { routeTo, searchFrom } from "./route-search.ts";
import { type Agent, regionAt, type Situation } from "./situation.ts";
import { tuning } from "./tuning.ts";
import { spreadWave } from "./wave.ts";

/** Up to this many robots search faster one by one than `withinCall` can sift them. */
const fewSeekers = 32;

/** Sends robots that have no route to the regions that need them most. Each sees where the ones before it went. */
export function dispatch(situation: Situation, seekers: readonly Agent[]): void {
  if (seekers.length === 0) return;
  const { agents, terrain } = situation;
  const regionsFor = forecastRegions(situation, seekers);
  const isSmall = agents.length < tuning.smallestBalancedFleet;
  const inTime = seekers.length > fewSeekers ? withinCall(situation, seekers) : seekers;
  const latecomers = new Latecomers(situation, inTime);
  for (const agent of nearestFirst(situation, inTime)) {
    if (latecomers.has(agent)) continue;
    const regions = regionsFor(agent);
    const choice = isSmall ? new NearestEdge(situation, regions) : new RegionChoice(situation, agent, regions);
    const effort = searchFrom(situation, agent, choice);
    if (choice.goal < 0) {
      latecomers.noteVainSearch(effort);
      continue;
    }
    const region = regionAt(situation, choice.goal);
    agent.route = routeTo(terrain, choice.goal);
    agent.reason = isSmall
      ? { kind: "nearest" }
      : { kind: "dispatch", crew: region.starts.length, finish: region.finish };
    const { latestStart } = region;
    region.enlist(choice.start);
    if (region.latestStart > latestStart) latecomers.forget();
    situation.claimed.add(choice.goal);
  }
}

/** Leaves out the robots that would be late everywhere, with one wave in place of a vain search by each. */
function withinCall(situation: Situation, agents: readonly Agent[]): Agent[] {
  const unreached = new Set(agents.map(({ cell }) => cell));
  const sources = Array.from(situation.survey().goals, (cell) => ({
    cell,
    step: -regionAt(situation, cell).latestStart,
  }));
  spreadWave(situation.terrain, sources, (cell, step) => {
    unreached.delete(cell);
    return step <= 1 && unreached.size > 0;
  });
  return agents.filter(({ cell }) => !unreached.has(cell));
}

/** So that a far robot does not take what a near one could do sooner. */
function nearestFirst(situation: Situation, agents: readonly Agent[]): Agent[] {
  const { regions } = situation.survey();
  const ranked = agents.map((agent) => {
    const [x, y] = situation.terrain.cellAt(agent.cell);
    let distance = Number.POSITIVE_INFINITY;
    for (const region of regions) distance = Math.min(distance, region.leastDistanceFrom(x, y));
    return { agent, distance };
  });
  return ranked.sort((first, second) => first.distance - second.distance).map(({ agent }) => agent);
}
