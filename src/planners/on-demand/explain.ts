import { formatCell } from "../../grid.ts";
import type { Explanation, Plan, PlanningRobot } from "../planner.ts";
import { countOf, Narrator, robotsNamed } from "./narrator.ts";
import { partsAround } from "./parts.ts";
import { planHorizon } from "./plan-horizon.ts";
import type { Problem } from "./problem.ts";
import { closesCells } from "./rules.ts";

/** Plans again, listening to each stage. */
export function explainHorizon(problem: Problem): Explanation {
  const { keepsPaths } = problem.rules;
  const enclosures = hasClosedCells(problem) ? enclosuresOf(problem) : [];
  const narrator = new Narrator(problem);
  const plan = planHorizon({ ...problem, listener: narrator });
  const paths = new Map(plan.paths.map((path) => [path.robot, path]));
  const participants = problem.participants.map(({ id }, participant) => {
    const path = paths.get(id);
    const outcome = path?.goal
      ? `Its path is ${abridged(path.moves)} to ${formatCell(path.goal)}; ${arrival(path.moves, plan, keepsPaths)}.`
      : "It stays inactive in this horizon and is a participant again in the next.";
    const reasons = problem.freeGoalCount === 0 ? ["No goal is free for it."] : narrator.reasonsOf(participant);
    const bounds = path || problem.freeGoalCount === 0 ? [] : (enclosures[participant] ?? []);
    const closed =
      bounds.length > 0
        ? [`It keeps off the long remaining ${bounds.length > 1 ? "paths" : "path"} of ${robotsNamed(bounds)}.`]
        : [];
    return { robot: id, reasons: [...closed, ...reasons, outcome] };
  });
  const travellers = problem.travellers.map((robot) => ({ robot: robot.id, reasons: travellerReasons(robot, plan) }));
  return {
    summary: [sides(problem), ...stages(problem, narrator), ending(problem, plan)],
    robots: [...participants, ...travellers].sort((first, second) => first.robot - second.robot),
  };
}

/** For each participant, the ids of the non-participants whose paths bound the ground that it can get to. */
function enclosuresOf(problem: Problem): number[][] {
  const cells = problem.starts.map((start) => start >> 2);
  return partsAround(problem, cells).map(({ closedBy }) =>
    Array.from(closedBy, (traveller) => problem.travellers[traveller].id).sort((first, second) => first - second),
  );
}

function hasClosedCells({ rules, travellers }: Problem): boolean {
  return travellers.some((robot) => closesCells(rules, robot));
}

function sides(problem: Problem): string {
  const { participants, travellers, freeGoalCount, view } = problem;
  const robots = `${countOf(participants.length, "participant")} and ${countOf(travellers.length, "non-participant")}`;
  const taken = hasClosedCells(problem) ? "reserved or on long remaining paths" : "reserved";
  return `${robots}; ${countOf(freeGoalCount, "free goal")} and ${view.counts.goal - freeGoalCount} ${taken}.`;
}

function stages(problem: Problem, narrator: Narrator): string[] {
  if (problem.freeGoalCount === 0) return ["The round is skipped: no goal is free."];
  if (problem.participants.length === 0) return ["The round is skipped: every robot has a path."];
  return narrator.summary();
}

function ending({ travellers }: Problem, { length, paths }: Plan): string {
  if (length === 0) return "No robot can get to any goal, so there is no horizon.";
  const arriving = [
    ...paths.filter(({ moves }) => moves.length === length).map(({ robot }) => robot),
    ...travellers.filter(({ remaining }) => remaining.length === length).map(({ id }) => id),
  ].sort((first, second) => first - second);
  return `The horizon is ${countOf(length, "step")} long: it ends with the arrival of ${robotsNamed(arriving)}.`;
}

function travellerReasons({ remaining, goal }: PlanningRobot, plan: Plan): string[] {
  const destination = goal ? ` to its reserved goal ${formatCell(goal)}` : "";
  return [
    `It is not a participant: it has ${countOf(remaining.length, "step")} left${destination}.`,
    `It keeps its remaining path ${abridged(remaining)}; ${arrival(remaining, plan, true)}.`,
  ];
}

function arrival(moves: string, { length }: Plan, keepsPaths: boolean): string {
  if (moves.length === length) return "it arrives in this horizon";
  const rest = countOf(moves.length - length, "step");
  return keepsPaths
    ? `it keeps ${rest} for later horizons`
    : `the horizon ends ${rest} short of that, and it is planned anew`;
}

function abridged(moves: string): string {
  return moves.length > 60 ? `${moves.slice(0, 60)}…` : moves;
}
