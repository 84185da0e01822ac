import { type Call, type CallIn, findCalls } from "./calls.ts";
import { findDistricts } from "./districts.ts";
import { LoadField } from "./load-field.ts";
import { routeTo, searchFrom } from "./route-search.ts";
import { type Agent, destinationOf, regionAt, type Situation } from "./situation.ts";
import { Ground } from "./terrain.ts";
import { tuning } from "./tuning.ts";

interface Transfer {
  readonly agent: Agent;
  readonly gain: number;
  readonly call: Call;
  readonly loadHere: number;
}

/** Moves robots from where the fleet will finish early to where it will finish late. */
export function rebalance(situation: Situation): void {
  const { terrain, agents } = situation;
  const districts = findDistricts(situation);
  const field = new LoadField(districts);
  const mark = terrain.marks[agents[0].cell];
  const districtOf = (agent: Agent): number => {
    const end = destinationOf(terrain, agent);
    // A route that was planned across a guess may end where no district reaches any more.
    return terrain.districtIds[terrain.marks[end] === mark ? end : agent.cell];
  };
  for (const agent of agents) field.addRobot(districtOf(agent), agent.route.length);
  const candidates = new Set(agents.filter((agent) => mayLeave(situation, agent)));
  const transfers: Transfer[] = [];
  // A peak takes one robot a pass, so that the next sees the load that is left.
  for (let pass = 0; pass < tuning.rebalancePasses; pass++) {
    field.solve();
    const chosen = chooseTransfers(situation, candidates, field.loads, findCalls(districts, field.loads));
    if (chosen.length === 0) break;
    for (const { agent, call } of chosen) {
      candidates.delete(agent);
      field.removeRobot(districtOf(agent), agent.route.length);
      field.addRobot(call.target, call.distance);
    }
    field.solve();
    for (const transfer of chosen) {
      const { agent, call } = transfer;
      // A robot that leaves a higher load behind than it goes to would soon be called back.
      if (field.loads[districtOf(agent)] + tuning.transferSteps < call.load) transfers.push(transfer);
      else {
        field.removeRobot(call.target, call.distance);
        field.addRobot(districtOf(agent), agent.route.length);
      }
    }
  }
  for (const transfer of transfers) send(situation, transfer);
}

/** A robot stays on a long trip, and stays to finish the last of a scrap. */
function mayLeave(situation: Situation, { cell, route }: Agent): boolean {
  const { ground, offsets } = situation.terrain;
  const isLastOfScrap = (next: number): boolean =>
    ground[next] === Ground.goal && regionAt(situation, next).work < tuning.scrapWork / 2;
  return route.length <= tuning.longRoute && !offsets.some((offset) => isLastOfScrap(cell + offset));
}

/** For each district that calls, the robot that gains the most by coming. */
function chooseTransfers(
  { terrain }: Situation,
  candidates: ReadonlySet<Agent>,
  loads: Float64Array,
  callIn: CallIn,
): Transfer[] {
  const best = new Map<number, Transfer>();
  for (const agent of candidates) {
    const district = terrain.districtIds[agent.cell];
    const call = callIn(district);
    if (!call || call.distance < tuning.districtSide || call.distance > call.load) continue;
    const loadHere = loads[district];
    const gain = gainOf(call, loadHere);
    if (gain > (best.get(call.target)?.gain ?? 0)) best.set(call.target, { agent, gain, call, loadHere });
  }
  return [...best.values()];
}

function gainOf({ load, distance }: Call, loadHere: number): number {
  return load - tuning.transferFactor * loadHere - tuning.transferTripCost * distance - tuning.transferSteps;
}

function send(situation: Situation, { agent, call, loadHere }: Transfer): void {
  let goal = -1;
  searchFrom(situation, agent, {
    coveredToll: 1,
    reaches: () => goal < 0,
    visit: (cell) => {
      if (goal < 0 && situation.terrain.districtIds[cell] === call.target) goal = cell;
    },
  });
  if (goal < 0) return;
  agent.route = routeTo(situation.terrain, goal);
  agent.reason = { kind: "transfer", loadHere, loadThere: call.load };
}
