import { replayLog } from "../../replay/replay.ts";
import { verifyLog } from "../../replay/verify.ts";
import { messageOf } from "../../src/errors.ts";
import { type Cell, cellAt, formatCell, neighbourOf } from "../../src/grid.ts";
import { LogParser } from "../../src/log/log-parser.ts";
import { blockedCells, maximumAttempts } from "../../src/mission/state.ts";
import { CellState } from "../../src/view.ts";
import { blockedTimeoutMs, type Site } from "./site.ts";

/** What is wrong with the log: it must hold each acknowledged batch once, and read, verify and replay. */
export async function logFailures(site: Site): Promise<string[]> {
  const { batches } = site.log;
  const missing = site.acknowledged.find((batch) => batches.filter((stored) => stored === batch).length !== 1);
  if (missing) return [`lost: the acknowledged batch up to event ${missing.head.seq} is not in the log once`];
  try {
    const parser = new LogParser("log");
    const read = batches.flatMap(({ lines }) => lines.map((line) => parser.push(line))).filter((batch) => !!batch);
    // A person who was seen once passes for a wall, and the true map would rightly show that up.
    const map = unseenCells(site).length === 0 ? site.scenario.map : undefined;
    const { violations } = await verifyLog(read, { map });
    const { difference } = await replayLog(read, { planner: site.scenario.planner });
    return [
      ...violations.map(({ check, horizon, message }) => `verify: ${check} in horizon ${horizon}: ${message}`),
      ...(difference ? [`replay: ${JSON.stringify(difference)}`] : []),
    ];
  } catch (error) {
    return [`damaged: ${messageOf(error)}`];
  }
}

/** Free cells that the log has as obstacles, because someone stood there each time that they were sensed. */
export function unseenCells({ floor, state }: Site) {
  return [...floor.hidden].filter((cell) => state.view.cells()[cell] === CellState.obstacle);
}

/** Whether a cell was first found blocked so long before the end that the mission need try no more. */
function hasTimedOut({ log }: Site) {
  const times = log.batches.map(({ events }) => events.findLast((event) => event.type === "committed")?.at ?? 0);
  const first = log.batches.findIndex(({ events }) =>
    events.some((event) => event.type === "view-reported" && event.fault?.kind === "blocked"),
  );
  return times[times.length - 1] - times[first] >= blockedTimeoutMs;
}

/** What is wrong with the end of a mission whose faults have stopped. The robots in `dead` never came back. */
export function endingFailures(site: Site, dead: ReadonlySet<number>): string[] {
  const { floor, state } = site;
  if (!state?.ending) return [`unfinished: the mission is still at horizon ${state?.horizon}`];
  const { status, reason, left } = state.ending;
  if (status === "aborted") return [`aborted: ${reason}`];
  const indexOf = ([x, y]: Cell) => floor.cellOf({ x, y });
  const closed = new Set(unseenCells(site));
  if (status === "partial") {
    const waiting = state.robots.find(({ id, presence }) => presence !== "present" && !dead.has(id));
    if (waiting) return [`partial: robot ${waiting.id} was alive, but not let in (${reason})`];
    const untried = state.obstructions.find(({ active, attempts }) => active && attempts < maximumAttempts);
    if (untried && !hasTimedOut(site))
      return [`partial: ${formatCell(untried.cell)} was given up after ${untried.attempts} attempts`];
    if (!reason || left.length === 0) return ["partial: the ending names no reason or no cell"];
    for (const cell of blockedCells(state)) closed.add(indexOf(cell));
  }
  const present = state.robots.filter(({ presence }) => presence === "present");
  const reached = new Set(present.map(({ pose }) => floor.cellOf(pose)));
  for (const cell of reached) {
    if (state.view.cells()[cell] !== CellState.covered) {
      return [`uncovered: the mission is ${status} without ${formatCell(cellAt(floor.map, cell))} (${reason})`];
    }
    for (let side = 0; side < 4; side++) {
      const next = neighbourOf(floor.map, cell, side);
      if (floor.map.free[next] === 1 && !closed.has(next)) reached.add(next);
    }
  }
  return [];
}
