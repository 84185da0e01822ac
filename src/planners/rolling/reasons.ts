import { formatCell } from "../../grid.ts";
import { plural } from "../../plural.ts";
import { type Agent, destinationOf, regionAt, type Situation, stepsAlong } from "./situation.ts";
import { surroundingsOf } from "./sweep.ts";
import { tuning } from "./tuning.ts";

/** A sentence on how the robot came by its route. */
export function whyThisGoal(situation: Situation, agent: Agent): string {
  const { reason } = agent;
  const end = destinationOf(situation.terrain, agent);
  const trip = `${formatCell(situation.terrain.cellAt(end))}, ${count(stepsAlong(situation, agent), "step")} away`;
  switch (reason.kind) {
    case "sweep":
      return whySwept(situation, end);
    case "kept":
      return `It is still on its way to ${trip}.`;
    case "nearest":
      return `No free goal is beside it, so it heads for ${trip}: the nearest work that it can help with, taken from its edge.`;
    case "dispatch": {
      const work = `a region with about ${count(regionAt(situation, end).work, "step")} of work`;
      const crew = `${count(reason.crew, "robot")} on it, who alone would need ${count(reason.finish, "step")}`;
      return `No free goal is beside it, so it heads for ${trip}: ${work} and ${reason.crew > 0 ? crew : "nobody on it"}.`;
    }
    case "transfer":
      return `It is transferred to ${trip}: a robot there has about ${count(reason.loadThere, "step")} of work ahead, against ${Math.round(reason.loadHere)} here.`;
    case "nearby":
      return `No free goal is beside it, so it heads for ${trip}: the best goal close by that nobody is bound for.`;
    case "last-resort":
      return `Hardly any robot is underway, and it is the nearest to a goal that it can get to now, so it heads for ${trip}.`;
    case "stalled":
      return `The fleet has stalled, and it is the nearest to a goal, so it is cleared all the way to ${trip}.`;
    case "took-over":
      return `It stands in the way of robot ${reason.other}, so it takes over the route to ${trip}.`;
    case "handed-over":
      return `Robot ${reason.other} was at rest in its way and takes over its route, so it halts.`;
    case "rest":
      return `It rests: when it last looked, every region was out of its reach or would be done before it got there. It looks every ${tuning.restHorizons} horizons.`;
  }
}

function whySwept(situation: Situation, goal: number): string {
  const { uncovered, tracesWall } = surroundingsOf(situation.terrain, goal);
  const merits: string[] = [];
  if (tracesWall) merits.push(" That follows a wall into the unexplored.");
  if (situation.workAround(goal) < tuning.scrapWork) merits.push(" Its region is small enough to finish now.");
  return `It sweeps ${formatCell(situation.terrain.cellAt(goal))}, the best free goal beside it, which has ${count(uncovered, "uncovered neighbour")}.${merits.join("")}`;
}

export function count(amount: number, noun: string): string {
  return plural(Math.round(amount), noun);
}
