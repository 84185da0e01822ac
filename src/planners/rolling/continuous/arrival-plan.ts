import type { Plan, PlannedPath } from "../../planner.ts";
import { type Agent, destinationOf } from "../situation.ts";
import type { Fleet } from "./fleet.ts";
import { restNote, writeNote, writeRoute } from "./notes.ts";
import { nextMemo } from "./progress.ts";

/** The new paths, and the routes and notes that differ from what the log has. */
export function arrivalPlanOf(fleet: Fleet): Plan {
  if (fleet.legs.size === 0) return { length: 0, paths: [] };
  const paths: PlannedPath[] = [];
  let length = 0;
  for (const agent of fleet.situation.agents) {
    const leg = fleet.legs.get(agent);
    const path = leg ? departure(fleet, agent, leg) : amendment(fleet, agent);
    if (path) paths.push(path);
    length = Math.max(length, path?.moves.length ?? 0);
  }
  return { length, paths: paths.sort((first, second) => first.robot - second.robot), memo: nextMemo(fleet) };
}

function departure({ situation, roster, tick }: Fleet, agent: Agent, leg: readonly number[]): PlannedPath {
  const { terrain } = situation;
  const { id, cell, move: moves = "" } = agent;
  const goesOn = agent.route.length > leg.length;
  const goal = terrain.cellAt(destinationOf(terrain, { cell, route: goesOn ? agent.route : leg }));
  const note = writeNote({ heading: leg[leg.length - 1], due: tick + moves.length });
  const before = roster.member(id).robot.route ?? "";
  const route = goesOn ? writeRoute(agent.route) : "";
  // A route lapses by itself once the robot has used it up or left it.
  const lapses = !goesOn && (before.length <= leg.length || !before.startsWith(writeRoute(leg)));
  return route === before || lapses ? { robot: id, moves, goal, note } : { robot: id, moves, goal, route, note };
}

/** For a robot that gets no moves. */
function amendment({ situation, roster, resting }: Fleet, agent: Agent): PlannedPath | undefined {
  const { terrain } = situation;
  const { route: before, underway, isUnderway, isResting } = roster.member(agent.id);
  // A sweep is chosen afresh each time.
  const route = agent.reason.kind === "sweep" ? [] : agent.route;
  const rests = !isResting && !isUnderway && route.length === 0 && resting.has(agent);
  const isSame = route.length === before.length && (route === before || route.every((way, at) => way === before[at]));
  if (isSame && !rests) return undefined;
  const goal = route.length > 0 || isUnderway ? terrain.cellAt(destinationOf(terrain, { ...agent, route })) : null;
  const change = isSame ? {} : { route: route.length > 0 ? writeRoute([...underway, ...route]) : "" };
  return { robot: agent.id, moves: "", goal, ...change, ...(rests ? { note: restNote } : {}) };
}
