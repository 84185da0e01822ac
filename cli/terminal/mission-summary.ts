import { type MissionStatus, nameRobots } from "../../actors/mission-status.ts";
import { type Cell, formatCell } from "../../src/grid.ts";
import type { BatteryStatus } from "../../src/mission/batteries.ts";
import type { MissionTime } from "../../src/mission/simulation/move-timer.ts";
import { plural } from "../../src/plural.ts";
import { formatNumber, formatRows } from "./print.ts";

type Result = MissionStatus & Partial<MissionTime> & { readonly alreadyOver?: boolean };
type Row = readonly [string, string];

function listCells(cells: readonly Cell[]): string {
  const more = cells.length > 6 ? ` and ${formatNumber(cells.length - 6)} more` : "";
  return cells.slice(0, 6).map(formatCell).join(", ") + more;
}

/** The lowest first. */
function listBatteries(batteries: readonly BatteryStatus[]): string {
  const lowest = batteries.toSorted((first, second) => first.charge - second.charge).slice(0, 6);
  const listed = lowest.map(
    ({ robot, charge, activity }) => `robot ${robot} ${formatNumber(100 * charge)}% ${activity}`,
  );
  return listed.join(", ") + (batteries.length > 6 ? ` and ${formatNumber(batteries.length - 6)} more` : "");
}

/** In continuous timing, steps only put the moves in order, so they and the halts in them say nothing of time. */
function effortRows({ timing, steps, moves, halts, planningSeconds, missionSeconds }: Result): Row[] {
  const planning: Row = ["planning time", `${formatNumber(planningSeconds, 2)} s`];
  if (timing) return [["moves", `${formatNumber(moves, 1)} a robot`], planning];
  return [
    [
      "steps",
      `${formatNumber(steps)}: a robot moves in ${formatNumber(moves, 1)} and halts in ${formatNumber(halts, 1)}`,
    ],
    planning,
    ["mission time", `${formatNumber(missionSeconds, 1)} s (planning, and a second for each step)`],
  ];
}

/** A mission's figures for a person. `coverage` replaces the plain count of covered cells. */
export function formatSummary(status: Result, extra: { coverage?: string; rows?: readonly Row[] } = {}): string {
  const refusals = Object.entries(status.refused).map(([reason, count]) => `${formatNumber(count)} ${reason}`);
  const { elapsedSeconds = 0, movingShare = 0, dismissed, unsensing, zoneLeftOutSquareMetres: leftOut } = status;
  const { unexplored, seenOnce, shutOff } = status;
  const { newObstacles = [], vanishedObstacles = [] } = status.priorDifferences ?? {};
  const optional: (Row | false | undefined)[] = [
    elapsedSeconds > 0 && [
      "elapsed time",
      `${formatNumber(elapsedSeconds, 1)} s from the first move to the last; robots moved for ${formatNumber(100 * movingShare)}% of it`,
    ],
    // A coordinator of the first release gives neither count.
    unexplored !== undefined && ["unexplored", `${plural(unexplored, "cell")}, the insides of walls among them`],
    seenOnce !== undefined && ["seen only once", plural(seenOnce, "obstacle")],
    shutOff !== undefined && ["not covered", `${plural(shutOff, "free cell")} of the prior, shut off by new obstacles`],
    newObstacles.length > 0 && ["new obstacles", listCells(newObstacles)],
    vanishedObstacles.length > 0 && ["vanished obstacles", listCells(vanishedObstacles)],
    unsensing && ["sensed nothing", `${nameRobots(unsensing)}, which took the prior's word`],
    leftOut !== undefined && ["left out", `${formatNumber(leftOut, 1)} m² of the zone, which lie outside the grid`],
    status.batteries && ["batteries", listBatteries(status.batteries)],
    dismissed && ["retired or gone", nameRobots(dismissed)],
    status.goals > 0 && ["goals left", status.left ? listCells(status.left) : formatNumber(status.goals)],
    status.absent.length > 0 && ["not joined", nameRobots(status.absent)],
    ...status.lost.slice(0, 8).map(({ robot, reason }): Row => ["lost", `robot ${robot}: ${reason}`]),
    status.lost.length > 8 && ["lost", nameRobots(status.lost.slice(8).map(({ robot }) => robot))],
    status.blocked.length > 0 && ["blocked", listCells(status.blocked)],
    refusals.length > 0 && ["refused messages", refusals.join(", ")],
  ];
  const rows: Row[] = [
    ["covered", extra.coverage ?? `${formatNumber(status.covered)} cells`],
    ["robots", formatNumber(status.robots)],
    [
      "horizons",
      `${formatNumber(status.horizons)}, with ${formatNumber(status.participants, 1)} participants on average`,
    ],
    ...effortRows(status),
    ...optional.filter((row) => typeof row === "object"),
    ...(extra.rows ?? []),
  ];
  const stale = status.alreadyOver
    ? `Mission ${status.mission} was over already, so nothing has moved; a new mission needs a new id.\n`
    : "";
  return `${stale}Mission ${status.mission} is ${status.status}${status.reason ? `: ${status.reason}` : "."}\n${formatRows(rows)}`;
}
