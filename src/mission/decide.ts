import { cellAt, formatCell, indexOf, isInside } from "../grid.ts";
import { limits } from "../limits.ts";
import type { HorizonPlanned, MissionEnded, MissionSettings, MissionStarted, Outcome } from "../log/events.ts";
import type { Planner, PlanRequest } from "../planners/planner.ts";
import { CellState } from "../view.ts";
import { blockedCells, type MissionState } from "./state.ts";

export function startMission(settings: MissionSettings): MissionStarted {
  const { name, revision, keepsPaths, reachesGoals } = settings.planner;
  const planner = { name, revision, keepsPaths, reachesGoals };
  return { type: "mission-started", format: 1, ...settings, planner };
}

/** What a planner is told once a horizon's views are in. A planner that keeps no paths is shown none. */
export function requestOf(state: MissionState, keepsPaths: boolean = state.settings.planner.keepsPaths): PlanRequest {
  const robots = state.robots
    .filter(({ presence }) => presence === "present")
    .map(({ id, pose, remaining, goal }) => ({ id, pose, remaining: keepsPaths ? remaining : "", goal }));
  const blocked = blockedCells(state).filter(([x, y]) => isInside(state.view, x, y));
  const view = state.view.edit((editor) => {
    if (blocked.length === 0) return;
    const occupied = new Set(robots.map(({ pose }) => indexOf(state.view, pose.x, pose.y)));
    for (const [x, y] of blocked) {
      const index = indexOf(state.view, x, y);
      if (!occupied.has(index)) editor.set(index, CellState.obstacle);
    }
  });
  const { seed, model } = state.settings;
  return { horizon: state.horizon + 1, seed, model, view, robots, memo: state.memo };
}

/** The next plan or the end of the mission; `undefined` when goals are left that no robot can get to. */
export function decideHorizon(state: MissionState, planner: Planner): HorizonPlanned | MissionEnded | undefined {
  const { goal, covered } = state.view.counts;
  if (goal === 0 && covered > 0 && state.robots.every(({ remaining }) => remaining === "")) {
    return endMission(state, "complete");
  }
  const request = requestOf(state);
  if (request.robots.length === 0) return undefined;
  const { length, paths, memo } = planner.plan(request);
  if (length === 0) return undefined;
  const plan = { horizon: request.horizon, length: Math.min(length, limits.stepsPerHorizon), paths };
  return { type: "horizon-planned", ...plan, ...(memo === undefined ? {} : { memo }) };
}

export function endMission(state: MissionState, status: Outcome, reason?: string): MissionEnded {
  const left = Array.from(state.view.goals(), (index) => cellAt(state.view, index));
  return { type: "mission-ended", status, ...(reason === undefined ? {} : { reason }), left };
}

/** Ends a mission whose last goals are out of reach, and says what is in the way. */
export function giveUp(state: MissionState): MissionEnded {
  const causes = [
    ...state.robots.flatMap(({ id, loss }) => (loss ? [`robot ${id} is lost (${loss.reason})`] : [])),
    ...state.obstructions.filter(({ active }) => active).map(({ cell }) => `${formatCell(cell)} is blocked`),
  ];
  const more = causes.length > 5 ? `; and ${causes.length - 5} more` : "";
  return endMission(state, "partial", causes.slice(0, 5).join("; ") + more || "the planner found no path to a goal");
}
