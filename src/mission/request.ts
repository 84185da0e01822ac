import { indexOf, isInside } from "../grid.ts";
import type { Errand } from "../log/events.ts";
import type { PlanningRobot, PlanRequest } from "../planners/planner.ts";
import { CellState, type View, type ViewEditor } from "../view.ts";
import { sensedOf } from "./knowledge/layers.ts";
import { dueRechecks } from "./knowledge/rechecks.ts";
import { hasOpenGoals, transitLookouts } from "./knowledge/work.ts";
import { pathsAreClear } from "./reservations.ts";
import { blockedCells, isInKeepOut, type MissionState, type RobotState } from "./state.ts";

/** What the mission's planner, or an errand's, is told once a horizon's views are in. */
export function requestOf(state: MissionState, errand?: Errand): PlanRequest {
  const { seed, model, timing, planner, prior } = state.settings;
  const isOwn = errand === state.errand;
  const hasPaths = !errand && !(prior && !pathsAreClear(state.view, state.view.cells(), state.robots));
  const mayBeInKeepOut = state.sensed !== undefined && errand !== "evacuation";
  const present = state.robots.filter(
    (robot) => robot.presence === "present" && !(mayBeInKeepOut && isInKeepOut(state, robot)),
  );
  const robots = present.map((robot): PlanningRobot => {
    const { id, pose, remaining, goal, following, route, note, speed, home } = robot;
    const told: { -readonly [Key in keyof PlanningRobot]: PlanningRobot[Key] } = {
      id,
      pose,
      remaining: hasPaths && planner.keepsPaths ? remaining : "",
      goal: hasPaths ? goal : null,
    };
    if (timing && following) told.underway = following;
    if (route && isOwn) told.route = route;
    if (note && isOwn) told.note = note;
    if (speed) told.speed = speed;
    if (home && state.settings.returns) told.home = home;
    return told;
  });
  const memo = isOwn ? state.memo : undefined;
  return {
    horizon: state.horizon + 1,
    seed,
    model,
    view: viewFor(state, present, errand),
    robots,
    ...(timing && { timing }),
    memo,
  };
}

function viewFor(state: MissionState, present: readonly RobotState[], errand: Errand | undefined): View {
  const blocked = blockedCells(state).filter(([x, y]) => isInside(state.view, x, y));
  if (blocked.length === 0 && !state.sensed && !state.settings.recheck) return state.view;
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

/** The passable cells that need a visit for what can be seen from them. They are work for robots that have no other. */
export function lookoutsOf(
  state: MissionState,
  standing: readonly number[] = [],
  blocked: readonly number[] = [],
): Set<number> {
  const { recheck, transit } = state.settings;
  if (!recheck && !transit) return new Set();
  const fleet = Math.max(1, standing.length);
  const goals = state.view.counts.goal;
  if (goals >= fleet && hasOpenGoals(state)) return new Set();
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
  const sensed = sensedOf(state).cells();
  editor.cells.forEach((believed, cell) => {
    if (believed >= CellState.goal) editor.set(cell, CellState.goal);
    else if (believed === CellState.keptOut && sensed[cell] >= CellState.goal) editor.set(cell, CellState.covered);
  });
}
