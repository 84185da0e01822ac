import { type Cell, cellOf, formatCell, indexOf, type Pose } from "../src/grid.ts";
import type { MissionEvent } from "../src/log/events.ts";
import type { MissionState, RobotState } from "../src/mission/state.ts";
import { CellState } from "../src/view.ts";
import type { Gathering, Loss } from "./gathering.ts";
import type { Roster } from "./roster.ts";

/** Turns what was gathered into the horizon's input events, in robot order whatever order it came in. */
export function settle(state: MissionState, gathering: Gathering, roster: Roster): MissionEvent[] {
  const horizon = state.horizon + 1;
  const losses = new Map<number, Loss>(gathering.losses);
  const occupants = new Map<number, number>();
  /** Takes the cell for the robot, or says why it cannot have it. */
  const claim = (robot: number, { x, y }: Pose): string | undefined => {
    const index = indexOf(state.view, x, y);
    if (occupants.has(index)) return `robot ${occupants.get(index)} stands at ${formatCell([x, y])}`;
    if (state.view.stateAt(x, y) === CellState.keptOut) return `${formatCell([x, y])} is off limits`;
    occupants.set(index, robot);
    return undefined;
  };

  // Robots that kept to their paths claim first, so that a clash is laid on the one that strayed.
  const members = state.robots.filter(({ id, presence }) => presence === "present" && !losses.has(id));
  const strayed = (id: number): boolean => gathering.views.get(id)?.fault?.kind === "off-path";
  const stand = ({ id, pose }: RobotState): void => {
    const reported = gathering.views.get(id)?.pose ?? pose;
    const clash = claim(id, reported);
    if (clash) losses.set(id, { cells: [cellOf(reported)], reason: `off-path: ${clash}` });
  };
  members.filter(({ id }) => !strayed(id)).forEach(stand);
  const heldByPlan = new Set(occupants.keys());
  members.filter(({ id }) => strayed(id)).forEach(stand);

  const events: MissionEvent[] = [];
  for (const { id: robot } of state.robots) {
    const [view, loss, join] = [gathering.views.get(robot), losses.get(robot), roster.joins.get(robot)];
    if (view) events.push(view);
    if (loss) {
      const cells = possibleCells(state, loss.cells, heldByPlan);
      events.push({ type: "robot-lost", horizon, robot, cells, reason: loss.reason });
    }
    if (!join) continue;
    const { session, frame, pose, covered, free, obstacles, measured } = join;
    const clash = claim(robot, pose);
    if (clash) {
      roster.refuse(state, join, { reason: "cannot-join", detail: clash });
      continue;
    }
    events.push(
      { type: "robot-joined", horizon, robot, session, pose, frame },
      { type: "view-reported", horizon, robot, done: 0, pose, covered, free, obstacles, measured },
    );
  }
  roster.joins.clear();
  return events;
}

/**
 * A lost robot is not where another one stands by plan: it had left that cell, or was never cleared to enter it.
 * It may yet enter the cell of one that strayed or joined there, once that has moved on.
 */
function possibleCells(state: MissionState, cells: readonly Cell[], heldByPlan: ReadonlySet<number>): Cell[] {
  const distinct = [...new Map(cells.map((cell) => [indexOf(state.view, cell[0], cell[1]), cell]))];
  const possible = distinct.filter(([index]) => !heldByPlan.has(index));
  return (possible.length > 0 ? possible : distinct).map(([, cell]) => cell);
}
