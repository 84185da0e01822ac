import type { Frame } from "../frame.ts";
import { type Cell, indexOf, isInside, type Pose } from "../grid.ts";
import { emptyLog, type LogHead } from "../log/chain.ts";
import type { MissionEnded, MissionSettings, Outcome } from "../log/events.ts";
import type { Json, PlanningRobot } from "../planners/planner.ts";
import { CellState, View } from "../view.ts";

export interface RobotState extends PlanningRobot {
  /** An absent robot has never joined, and its pose means nothing. */
  readonly presence: "absent" | "present" | "lost";
  readonly session: string;
  /** Its moves in the horizon under way, without trailing halts. Empty once it has reported, or if it only halts. */
  readonly following: string;
  /** While lost: where it may stand, why, and the last horizon in which it may have moved. */
  readonly loss?: { readonly cells: readonly Cell[]; readonly reason: string; readonly horizon: number };
}

/** A cell, known to be free, that a robot could not enter. */
export interface Obstruction {
  readonly cell: Cell;
  /** The horizon whose views reported it last. */
  readonly horizon: number;
  readonly attempts: number;
  /** False while it gets another try. */
  readonly active: boolean;
}

/** After this many failed attempts, a cell stays blocked. It bounds a mission whose sensors and bumper disagree. */
export const maximumAttempts = 5;

export interface MissionTotals {
  readonly moves: number;
  readonly participants: number;
  readonly planningMs: number;
  readonly refused: Readonly<Record<string, number>>;
}

/** All that the coordinator knows: a fold over the log and nothing else. */
export interface MissionState {
  readonly settings: MissionSettings;
  readonly status: "running" | "paused" | Outcome;
  readonly head: LogHead;
  /** The last horizon that was planned; 0 before the first. */
  readonly horizon: number;
  /** The sum of the lengths of the horizons planned so far. */
  readonly steps: number;
  readonly view: View;
  /** By id. */
  readonly robots: readonly RobotState[];
  readonly obstructions: readonly Obstruction[];
  /** From the settings, or else from the first robot that brought one. */
  readonly frame?: Frame;
  readonly memo?: Json;
  readonly ending?: MissionEnded;
  readonly totals: MissionTotals;
}

const nowhere: Pose = { x: 0, y: 0, heading: "E" };

export function initialState(settings: MissionSettings): MissionState {
  const view = View.unexplored(settings).edit((editor) => {
    for (const [first, y, length] of settings.keepOut ?? []) {
      for (let x = first; x < first + length && isInside(settings, x, y); x++) {
        editor.set(indexOf(settings, x, y), CellState.keptOut);
      }
    }
  });
  const absent = { presence: "absent", session: "", pose: nowhere, following: "", remaining: "", goal: null } as const;
  return {
    settings,
    status: "running",
    head: emptyLog,
    horizon: 0,
    steps: 0,
    view,
    robots: Array.from({ length: settings.robots }, (_, id) => ({ id, ...absent })),
    obstructions: [],
    frame: settings.frame,
    totals: { moves: 0, participants: 0, planningMs: 0, refused: {} },
  };
}

/** The free cells that planners must avoid for now: obstructions, and where lost robots may stand. */
export function blockedCells(state: MissionState): Cell[] {
  const cells = state.obstructions.filter(({ active }) => active).map(({ cell }) => cell);
  for (const robot of state.robots) if (robot.loss) cells.push(...robot.loss.cells);
  return cells;
}
