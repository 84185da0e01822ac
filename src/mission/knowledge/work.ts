import { indexOf, neighbourOf } from "../../grid.ts";
import { CellState } from "../../view.ts";
import { blockedCells, type MissionState } from "../state.ts";
import { cellsOfRuns, sensedOf, transitOf } from "./layers.ts";

const sides = [0, 1, 2, 3] as const;

/**
 * Whether a goal is connected to covered ground. A prior's goals need not be: a wall that it lacks may shut them off.
 */
export function hasOpenGoals(state: MissionState): boolean {
  const { view, sensed, settings } = state;
  if (view.counts.goal === 0 || !sensed) return view.counts.goal > 0;
  const seenFree = !settings.transit && view.counts.keptOut === 0 && sensed.counts.goal > 0;
  return (
    seenFree ||
    sensed.goals().some((cell) => view.cells()[cell] === CellState.goal) ||
    connectedOf(state, [...view.goals()]).length > 0
  );
}

/** Whether blocked cells, keep-outs or the loss of a robot have put every goal out of the fleet's reach. */
export function areGoalsCutOff(state: MissionState): boolean {
  const { view, robots } = state;
  const blocked = new Set(blockedCells(state).map(([x, y]) => indexOf(view, x, y)));
  if (blocked.size === 0 && view.counts.keptOut === 0 && !robots.some(({ loss }) => loss)) return false;
  const cells = view.cells();
  const present = robots.filter(({ presence }) => presence === "present");
  const reached = new Set(present.map(({ pose }) => indexOf(view, pose.x, pose.y)));
  for (const cell of reached) {
    if (cells[cell] === CellState.goal) return false;
    if (cells[cell] !== CellState.covered) continue;
    for (const side of sides) {
      const beside = neighbourOf(view, cell, side);
      if (cells[beside] >= CellState.goal && !blocked.has(beside)) reached.add(beside);
    }
  }
  return true;
}

/** Those of `cells` from which passable ground leads to a cell that a robot has stood in. */
function connectedOf(state: MissionState, cells: readonly number[]): number[] {
  const [believed, sensed] = [state.view.cells(), sensedOf(state).cells()];
  const verdicts = new Map<number, boolean>();
  return cells.filter((start) => {
    if (verdicts.has(start)) return verdicts.get(start);
    const reached = new Set([start]);
    let isConnected = false;
    for (const cell of reached) {
      isConnected = sensed[cell] === CellState.covered || verdicts.get(cell) === true;
      if (isConnected) break;
      for (const side of sides) {
        const beside = neighbourOf(state.view, cell, side);
        if (believed[beside] >= CellState.goal) reached.add(beside);
      }
    }
    for (const cell of reached) verdicts.set(cell, isConnected);
    return isConnected;
  });
}

/** The transit cells that need a visit all the same, because unexplored ground that must be covered may lie past them. */
export function transitLookouts(state: MissionState): number[] {
  const transit = transitOf(state.settings);
  if (!transit) return [];
  const cells = state.view.cells();
  const all = [...cellsOfRuns(state.view, state.settings.transit)];
  const besideOf = (cell: number): number[] => sides.map((side) => neighbourOf(state.view, cell, side));
  const sensed = sensedOf(state).cells();
  // A wall that only the prior has may be gone.
  const isUnexplored = (cell: number): boolean =>
    sensed[cell] === CellState.unexplored && cells[cell] <= CellState.obstacle;
  const isWanted = (cell: number): boolean => !transit[cell] && (isUnexplored(cell) || cells[cell] === CellState.goal);
  const passable = all.filter((cell) => cells[cell] === CellState.covered);
  const inReach = new Set(connectedOf(state, passable));
  // The transit ground that leads to wanted cells, and is unexplored or known only beyond such a wall.
  const isHidden = (cell: number): boolean =>
    isUnexplored(cell) || (cells[cell] === CellState.covered && !inReach.has(cell));
  const leads = new Set(all.filter((cell) => isHidden(cell) && besideOf(cell).some(isWanted)));
  for (const cell of leads)
    for (const beside of besideOf(cell)) if (transit[beside] && isHidden(beside)) leads.add(beside);
  return [...inReach].filter((cell) =>
    besideOf(cell).some((beside) => leads.has(beside) || (isUnexplored(beside) && !transit[beside])),
  );
}
