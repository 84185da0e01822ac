import { forecastRegions } from "./forecast.ts";
import { NearestEdge } from "./nearest-edge.ts";
import type { Region } from "./regions.ts";
import { type Agent, type Round, regionAt } from "./round.ts";
import { type Quest, routeTo, searchFrom } from "./route-search.ts";
import { Ground } from "./terrain.ts";
import { tuning } from "./tuning.ts";
import { spreadWave } from "./wave.ts";

/** Up to this many robots search faster one by one than `withinCall` can sift them. */
const fewSeekers = 32;

/** Sends the robots that have no route to the regions that need them most. Each sees where the ones before it went. */
export function dispatch(round: Round): void {
  const { agents, horizon, terrain } = round;
  const isAnyoneBusy = agents.some(({ route }) => route.length > 0);
  const mayRest = isAnyoneBusy && horizon % tuning.restHorizons !== 0;
  const seekers = agents.filter(({ route, wasResting }) => route.length === 0 && !(wasResting && mayRest));
  if (seekers.length === 0) return;
  forecastRegions(round);
  const isSmall = agents.length < tuning.smallestBalancedFleet;
  for (const agent of nearestFirst(round, seekers.length > fewSeekers ? withinCall(round, seekers) : seekers)) {
    const choice = isSmall ? new NearestEdge(round) : new RegionChoice(round, agent);
    searchFrom(round, agent, choice);
    if (choice.goal < 0) continue;
    const region = regionAt(round, choice.goal);
    agent.route = routeTo(terrain, agent.cell, choice.goal);
    agent.reason = isSmall
      ? { kind: "nearest" }
      : { kind: "dispatch", crew: region.starts.length, finish: region.finish };
    region.enlist(choice.start);
    round.claimed.add(choice.goal);
  }
}

/** Leaves out the robots that would be late everywhere, with one wave in place of a vain search by each. */
function withinCall(round: Round, agents: readonly Agent[]): Agent[] {
  const unreached = new Set(agents.map(({ cell }) => cell));
  const sources = Array.from(round.goals, (cell) => ({ cell, step: -regionAt(round, cell).latestStart }));
  spreadWave(round.terrain, sources, (cell, step) => {
    unreached.delete(cell);
    return step <= 1 && unreached.size > 0;
  });
  return agents.filter(({ cell }) => !unreached.has(cell));
}

/** So that a far robot does not take what a near one could do sooner. */
function nearestFirst({ terrain, regions }: Round, agents: readonly Agent[]): Agent[] {
  const ranked = agents.map((agent) => {
    const [x, y] = terrain.cellAt(agent.cell);
    let distance = Number.POSITIVE_INFINITY;
    for (const region of regions) distance = Math.min(distance, region.leastDistanceFrom(x, y));
    return { agent, distance };
  });
  return ranked.sort((first, second) => first.distance - second.distance).map(({ agent }) => agent);
}

/** The search's radius is worked out again at most once in this many steps, because that looks at every region. */
const radiusInterval = 8;

/** Finds the region whose end lies farthest off, less the cost of the trip, among those that the robot can help. */
class RegionChoice implements Quest {
  readonly coveredToll = 0;
  goal = -1;
  start = 0;
  readonly #round: Round;
  readonly #agent: Agent;
  readonly #seen = new Set<Region>();
  #score = Number.NEGATIVE_INFINITY;
  #radius = Number.POSITIVE_INFINITY;
  #isRadiusStale = true;

  constructor(round: Round, agent: Agent) {
    this.#round = round;
    this.#agent = agent;
  }

  reaches(steps: number): boolean {
    if (this.#isRadiusStale && steps % radiusInterval === 3) this.#narrowRadius();
    return steps - 1 <= this.#radius;
  }

  visit(cell: number, steps: number): void {
    if (this.#round.terrain.ground[cell] !== Ground.goal) return;
    const region = regionAt(this.#round, cell);
    if (this.#seen.has(region)) return;
    const isClaimed = this.#round.claimed.has(cell);
    if (!isClaimed) this.#seen.add(region);
    this.#isRadiusStale = true;
    const start = steps - 1 + (isClaimed ? tuning.claimedSteps : 0);
    const score = region.finish - tuning.tripCost * start;
    if (start < region.latestStart && score > this.#score) [this.goal, this.start, this.#score] = [cell, start, score];
  }

  /** Past the radius, no region that is still unseen could beat the best so far. */
  #narrowRadius(): void {
    const [x, y] = this.#round.terrain.cellAt(this.#agent.cell);
    this.#isRadiusStale = false;
    this.#radius = 0;
    for (const region of this.#round.regions) {
      const earliest = region.leastDistanceFrom(x, y) - 1;
      const latest = Math.min(region.latestStart, (region.finish - this.#score) / tuning.tripCost);
      if (earliest < latest && latest > this.#radius && !this.#seen.has(region)) this.#radius = latest;
    }
  }
}
