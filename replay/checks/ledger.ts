import type { Cell, Pose } from "../../src/grid.ts";
import type { CellRun, MissionSettings } from "../../src/log/events.ts";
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
  /** In continuous timing, the cells that are its alone. */
  held: number[];
  home?: Pose;
  retired?: boolean;
}

/** What the verifier has worked out from the events so far. It does not use the coordinator's fold. */
export class Ledger {
  readonly settings: MissionSettings;
  readonly map: GridMap | undefined;
  readonly known: Uint8Array;
  readonly keptOut: Uint8Array;
  /** Scratch for the collision checks: one more than the id of the robot in a cell. All zero between checks. */
  readonly occupants: Uint16Array;
  readonly transit: Uint8Array;
  /** The prior's word on each cell, as `Known`. */
  readonly prior: Uint8Array | undefined;
  /** Cells that the prior has as free, and that were reported as obstacles only while a robot may have been there. */
  readonly shadows = new Set<number>();
  /** Covered cells that an operator wants visited again. */
  readonly reopened = new Set<number>();
  /** With rechecks: the clock when each obstacle that has had no second look was first seen. */
  readonly firstSeenMs = new Map<number, number>();
  /** In continuous timing: who holds each cell, and the robots whose places are still to be checked. */
  readonly holders = new Map<number, number>();
  readonly arrivals = new Set<RobotEntry>();
  readonly robots: RobotEntry[] = [];
  /** With batteries. */
  readonly docks = new Set<number>();
  /** Where each lost robot may stand. */
  readonly lostCells = new Map<number, number[]>();
  /** Cells found blocked, with the horizon whose views said so. */
  readonly obstructions = new Map<number, number>();
  /** With a map: cells that are free on it but were reported as obstacles, and by whom first. */
  readonly phantoms = new Map<number, { readonly horizon: number; readonly robot: number }>();
  /** The horizon that is being gathered and planned. */
  horizon = 1;
  covered = 0;
  clockMs = 0;
  /** Covered cells may rightly be goals again. */
  revisitsAllowed: boolean;
  /** With batteries, steps may pass in which nobody moves. */
  waitsAllowed: boolean;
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
    for (const index of this.cellsOf([...(settings.keepOut ?? []), ...(map?.keepOut ?? [])])) this.keptOut[index] = 1;
    this.transit = new Uint8Array(width * height);
    for (const index of this.cellsOf(settings.transit ?? [])) this.transit[index] = 1;
    this.prior = settings.prior && readRows(settings.prior, width * height);
    this.waitsAllowed = settings.battery !== undefined;
    this.revisitsAllowed = settings.recheck !== undefined;
    readRows(settings.inherited?.view ?? [], settings.inherited ? width * height : 0).forEach((state, index) => {
      if (this.keptOut[index]) return;
      this.known[index] = state;
      if (state === Known.covered && !this.transit[index]) this.covered++;
    });
    for (const [x, y] of settings.battery?.docks ?? []) this.docks.add(this.index(x, y));
    this.enrol(settings.robots);
  }

  /** Makes the fleet at least this large. */
  enrol(robots: number): void {
    for (let id = this.robots.length; id < robots; id++) {
      const pose = { x: 0, y: 0, heading: "E" } as const;
      this.robots.push({
        id,
        present: false,
        pose,
        owed: "",
        joining: false,
        remaining: "",
        goal: null,
        unreported: [],
        held: [],
      });
    }
  }

  cellsOf(runs: readonly CellRun[]): number[] {
    return runs
      .flatMap(([x, y, length]) => Array.from({ length }, (_, east) => this.index(x + east, y)))
      .filter((index) => index >= 0);
  }

  /** Free by the prior, with no report that says otherwise or the same. */
  isOnPriorsWord(index: number): boolean {
    const known = this.known[index];
    return (
      this.prior?.[index] === Known.free &&
      (known === Known.nothing || (known === Known.obstacle && this.shadows.has(index)))
    );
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

/** Packed rows, in which a number repeats the letter after it. */
function readRows(rows: readonly string[], area: number): Uint8Array {
  const cells = new Uint8Array(area);
  let index = 0;
  for (const [, count, letter] of rows.join("").matchAll(/(\d*)(\D)/g)) {
    const end = index + Number(count || 1);
    cells.fill(Math.max(0, "?#g.".indexOf(letter)), index, end);
    index = end;
  }
  return cells;
}
