import { indexOf, isInside } from "../grid.ts";
import type { Errand } from "../log/events.ts";
import type { PlanningRobot, PlanRequest } from "../planners/planner.ts";
import { CellState, type View, type ViewEditor } from "../view.ts";
import { withCharge } from "./batteries.ts";
import { cellsOfRuns, priorOf, sensedOf } from "./knowledge/layers.ts";
import { dueRechecks } from "./knowledge/rechecks.ts";
import { areGoalsCutOff, hasOpenGoals, transitLookouts } from "./knowledge/work.ts";
import { tell, tellChanges } from "./planning-robots.ts";
import { pathsAreClear } from "./reservations.ts";
import { blockedCells, type MissionState, robotsInKeepOut } from "./state.ts";

/** Whether a remaining path, planned on a prior's word, has met an obstacle. That voids them all. */
export function arePathsVoid({ settings, view, robots }: MissionState): boolean {
  return settings.prior !== undefined && !settings.timing && !pathsAreClear(view, view.cells(), robots);
}

/** What the mission's planner, or an errand's, is told once a horizon's views are in. */
export function requestOf(state: MissionState, errand?: Errand): PlanRequest {
  const { seed, model, timing, planner, returns } = state.settings;
  const isOwn = errand === state.errand;
  const hasPaths = !errand && !arePathsVoid(state);
  const telling = { isOwn, hasPaths, keepsPaths: planner.keepsPaths, timing, returns };
  const present = timing
    ? tellChanges(state.robots, telling)
    : state.robots.flatMap((robot) => tell(robot, telling) ?? []);
  const leftOut = new Set(errand === "evacuation" ? [] : robotsInKeepOut(state).map(({ id }) => id));
  const robots = leftOut.size > 0 ? present.filter(({ id }) => !leftOut.has(id)) : present;
  const memo = isOwn ? state.memo : undefined;
  const request = {
    horizon: state.horizon + 1,
    seed,
    model,
    view: viewFor(state, robots, errand),
    robots,
    ...(timing && { timing }),
    memo,
  };
  return errand === undefined || errand === "docking" ? withCharge(state, request) : request;
}

function viewFor(state: MissionState, present: readonly PlanningRobot[], errand: Errand | undefined): View {
  const blocked = blockedCells(state).filter(([x, y]) => isInside(state.view, x, y));
  const mayHaveLookouts = state.settings.recheck && !hasGoalsForAll(state, present.length);
  if (blocked.length === 0 && !state.sensed && !mayHaveLookouts) return state.view;
  const standing = present.map(({ pose }) => indexOf(state.view, pose.x, pose.y));
  const lookouts =
    errand === undefined || errand === "look"
      ? lookoutsOf(
          state,
          standing,
          blocked.map(([x, y]) => indexOf(state.view, x, y)),
        )
      : [];
  return state.view.edit((editor) => {
    if (errand === "evacuation") showWaysOut(state, editor);
    for (const cell of lookouts) editor.set(cell, CellState.goal);
    const occupied = new Set(blocked.length > 0 ? standing : []);
    for (const [x, y] of blocked) {
      const cell = indexOf(state.view, x, y);
      if (!occupied.has(cell)) editor.set(cell, CellState.obstacle);
    }
    // A robot senses only where it arrives, so a goal under one is for a look.
    if (errand) return;
    for (const cell of standing) if (editor.cells[cell] === CellState.goal) editor.set(cell, CellState.covered);
  });
}

function hasGoalsForAll(state: MissionState, robots: number): boolean {
  return state.view.counts.goal >= Math.max(1, robots) && hasOpenGoals(state) && !areGoalsCutOff(state);
}

/** The passable cells that need a visit for what can be seen from them. They are work for robots that have no other. */
export function lookoutsOf(
  state: MissionState,
  standing: readonly number[] = [],
  blocked: readonly number[] = [],
): Set<number> {
  const { recheck, transit } = state.settings;
  if (!recheck && !transit) return new Set();
  const fleet = Math.max(1, standing.length);
  if (hasGoalsForAll(state, fleet)) return new Set();
  const lookouts = new Set(transitLookouts(state));
  const [occupied, closed] = [new Set(standing), new Set(blocked)];
  const rechecks = dueRechecks(state);
  for (const isLikelyDoorway of [true, false]) {
    if (lookouts.size >= fleet && !isLikelyDoorway) break;
    for (const recheck of rechecks) {
      if (recheck.isLikelyDoorway !== isLikelyDoorway || recheck.lookouts.some((cell) => lookouts.has(cell))) continue;
      const open = recheck.lookouts.filter((cell) => !closed.has(cell));
      lookouts.add(open.find((cell) => occupied.has(cell)) ?? open[0] ?? recheck.lookouts[0]);
    }
  }
  return lookouts;
}

/** For an evacuation, the free ground that is off limits reads as covered, and all other free ground as goals. */
function showWaysOut(state: MissionState, editor: ViewEditor): void {
  const [sensed, prior] = [sensedOf(state).cells(), priorOf(state.settings)];
  // A prior's word counts where an operator laid the keep-out, since robots were sent in on that word.
  const neverOpen = new Set(prior ? cellsOfRuns(state.view, state.settings.keepOut) : []);
  const occupied = new Set(robotsInKeepOut(state).map(({ pose }) => indexOf(state.view, pose.x, pose.y)));
  const isFree = (cell: number): boolean =>
    occupied.has(cell) || (sensed[cell] || (prior && !neverOpen.has(cell) ? prior[cell] : 0)) >= CellState.goal;
  editor.cells.forEach((believed, cell) => {
    if (believed >= CellState.goal) editor.set(cell, CellState.goal);
    else if (believed === CellState.keptOut && isFree(cell)) editor.set(cell, CellState.covered);
  });
}
