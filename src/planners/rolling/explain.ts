import { formatCell } from "../../grid.ts";
import type { Explanation, Plan, PlanRequest } from "../planner.ts";
import { type Agent, destinationOf, type Hold, regionAt, type Situation, stepsAlong } from "./situation.ts";
import { surroundingsOf } from "./sweep.ts";
import { tuning } from "./tuning.ts";

const directionNames = ["east", "north", "west", "south"];

export function explainStep(situation: Situation): Explanation {
  const { agents } = situation;
  const { regions } = situation.survey();
  const work = regions.reduce((sum, region) => sum + region.work, 0);
  const sweeping = agents.filter(({ reason }) => reason.kind === "sweep").length;
  const resting = agents.filter(({ route }) => route.length === 0).length;
  const waiting = agents.filter(({ hold }) => hold).length;
  return {
    summary: [
      `About ${count(work, "step")} of work in sight, in ${count(regions.length, "region")}.`,
      `Robots: ${sweeping} sweeping, ${agents.length - sweeping - resting} travelling, ${resting} at rest; ${waiting} held up.`,
    ],
    robots: agents.map((agent) => ({
      robot: agent.id,
      reasons: [whyThisGoal(situation, agent), ...whyThisMove(situation, agent)],
    })),
  };
}

export function explainFallback({ robots }: PlanRequest, { length, paths }: Plan): Explanation {
  const goals = new Map(paths.map(({ robot, goal }) => [robot, goal]));
  const summary =
    length === 0
      ? "No robot can get to any goal."
      : `The fleet has stalled, so this horizon is a round of replan-all, which covers a goal in ${count(length, "step")}.`;
  return {
    summary: [summary],
    robots: robots.map(({ id }) => {
      const goal = goals.get(id);
      const reason = goal ? `The replan-all round sends it to ${formatCell(goal)}.` : "It gets no path, and halts.";
      return { robot: id, reasons: [reason] };
    }),
  };
}

function whyThisGoal(situation: Situation, agent: Agent): string {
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

function whyThisMove({ terrain }: Situation, { cell, route, move, hold }: Agent): string[] {
  if (route.length === 0) return [];
  const next = formatCell(terrain.cellAt(cell + terrain.offsets[route[0]]));
  if (hold) return [`It waits, because ${whyHeld(hold, next)}.`];
  if (move === "L" || move === "R")
    return [`It turns ${move === "L" ? "left" : "right"}, because ${next} lies to the ${directionNames[route[0]]}.`];
  return [`It moves ${directionNames[route[0]]} to ${next}.`];
}

function whyHeld(hold: Hold, next: string): string {
  switch (hold.kind) {
    case "occupied":
      return `robot ${hold.other} stays in ${next}`;
    case "taken":
      return `robot ${hold.other} enters ${next} first`;
    case "train":
      return `robot ${hold.other} already ends a train of ${tuning.longestTrain}`;
    case "unknown":
      return `${next} is not known to be free`;
  }
}

function count(amount: number, noun: string): string {
  return `${Math.round(amount)} ${noun}${Math.round(amount) === 1 ? "" : "s"}`;
}
