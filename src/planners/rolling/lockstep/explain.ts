import { formatCell } from "../../../grid.ts";
import type { Explanation, Plan, PlanRequest } from "../../planner.ts";
import { count, whyThisGoal } from "../reasons.ts";
import type { Agent, Hold, Situation } from "../situation.ts";
import { tuning } from "../tuning.ts";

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
