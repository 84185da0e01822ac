import type { Cell, Pose } from "../../src/grid.ts";
import type { MissionSettings } from "../../src/log/events.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import type { CheckName, Violation } from "./catalogue.ts";

/** The best that was reported of a cell. A report never lowers it. */
export const Known = { nothing: 0, obstacle: 1, free: 2, covered: 3 } as const;

export interface RobotEntry {
  readonly id: number;
  present: boolean;
  pose: Pose;
  /** The moves that it has yet to report on, without trailing halts. */
  owed: string;
  /** It has joined, and its first view is still to come. */
  joining: boolean;
  remaining: string;
  goal: Cell | null;
  /** The cells of a path that it was lost on. It may report them when it is back. */
  unreported: number[];
}

/** What the verifier has worked out from the events so far. It does not use the coordinator's fold. */
export class Ledger {
  readonly settings: MissionSettings;
  readonly map: GridMap | undefined;
  readonly known: Uint8Array;
  readonly keptOut: Uint8Array;
  /** Scratch for the collision checks: one more than the id of the robot in a cell. All zero between checks. */
  readonly occupants: Uint16Array;
  readonly robots: RobotEntry[];
  /** Where each lost robot may stand. */
  readonly lostCells = new Map<number, number[]>();
  /** Cells found blocked, with the horizon whose views said so. */
  readonly obstructions = new Map<number, number>();
  /** With a map: cells that are free on it but were reported as obstacles, and by whom first. */
  readonly phantoms = new Map<number, { readonly horizon: number; readonly robot: number }>();
  /** The horizon that is being gathered and planned. */
  horizon = 1;
  covered = 0;
  /** A surprise has voided every remaining path and goal. */
  pathsVoid = false;
  readonly record: (violation: Violation) => void;

  constructor(settings: MissionSettings, map: GridMap | undefined, record: (violation: Violation) => void) {
    const { width, height } = settings;
    this.settings = settings;
    this.map = map;
    this.record = record;
    this.known = new Uint8Array(width * height);
    this.keptOut = new Uint8Array(width * height);
    this.occupants = new Uint16Array(width * height);
    for (const [x, y, length] of [...(settings.keepOut ?? []), ...(map?.keepOut ?? [])]) {
      this.keptOut.fill(1, y * width + x, y * width + Math.min(width, x + length));
    }
    this.robots = Array.from({ length: settings.robots }, (_, id) => ({
      id,
      present: false,
      pose: { x: 0, y: 0, heading: "E" },
      owed: "",
      joining: false,
      remaining: "",
      goal: null,
      unreported: [],
    }));
  }

  /** -1 outside the grid. */
  index(x: number, y: number): number {
    const { width, height } = this.settings;
    return x >= 0 && y >= 0 && x < width && y < height ? y * width + x : -1;
  }

  /** The indices of a cell's four neighbours, with -1 past the edge. */
  neighbours(index: number): number[] {
    const x = index % this.settings.width;
    const y = (index - x) / this.settings.width;
    return [this.index(x + 1, y), this.index(x, y - 1), this.index(x - 1, y), this.index(x, y + 1)];
  }

  name(index: number): string {
    return `(${index % this.settings.width}, ${Math.floor(index / this.settings.width)})`;
  }

  flag(check: CheckName, robot: number | undefined, message: string): void {
    this.record({ check, horizon: this.horizon, ...(robot === undefined ? {} : { robot }), message });
  }
}
