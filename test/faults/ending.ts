import { type Cell, cellAt, formatCell, neighbourOf } from "../../src/grid.ts";
import { cellsOfRuns } from "../../src/mission/knowledge/layers.ts";
import { blockedCells } from "../../src/mission/state.ts";
import { CellState } from "../../src/view.ts";
import { unseenCells } from "./checks.ts";
import type { Site } from "./site.ts";

/** The operator's reason for ending a mission that can never begin. */
export const noRobots = "no robot is left to begin it";

/** What is wrong with the end of a mission whose faults have stopped. */
export function endingFailures(site: Site): string[] {
  const { state } = site;
  if (!state?.ending) return [`unfinished: the mission is still at horizon ${state?.horizon}`];
  const { status, reason } = state.ending;
  if (status === "aborted") return reason === noRobots ? [] : [`aborted: ${reason}`];
  if (status === "partial" && !reason) return ["partial: the ending names no reason"];
  // What is in range is for the batteries' own tests to say.
  if (status === "partial" && site.scenario.battery) return [];
  const failure = status === "partial" ? (haste(site) ?? gap(site)) : (gap(site) ?? mistake(site) ?? straggler(site));
  return failure ? [`${failure} (${status}${reason ? `: ${reason}` : ""})`] : [];
}

function nameOf({ floor }: Site, cell: number) {
  return formatCell(cellAt(floor.map, cell));
}

function neighboursOf({ floor }: Site, cell: number) {
  return [0, 1, 2, 3].map((side) => neighbourOf(floor.map, cell, side)).filter((near) => near >= 0);
}

/** The robots that could work if they were let in. */
export function applicants({ floor, state, offDuty }: Site) {
  return state.robots.filter(({ id, presence, dismissal }) => {
    const body = floor.bodies.get(id);
    if (presence === "present" || dismissal === "retired" || offDuty.has(id) || !body) return false;
    return [body.pose, body.target ?? body.pose].every(({ x, y }) => state.view.stateAt(x, y) !== CellState.keptOut);
  });
}

/** A mission may give up only for what lasts. */
function haste(site: Site) {
  const { floor, log, scenario, state } = site;
  const waiting = applicants(site).find(({ dismissal }) => !dismissal);
  if (waiting) return `hasty: robot ${waiting.id} was alive, but not let in`;
  const clear = state.obstructions.find(({ active, cell: [x, y] }) => active && floor.isOpen(floor.cellOf({ x, y })));
  if (clear) return `hasty: ${formatCell(clear.cell)} was given up, but is clear`;
  const isShut = blockedCells(state).length + state.view.counts.keptOut + unseenCells(site).length > 0;
  const isDeserted = state.robots.every(({ presence }) => presence !== "present");
  // Robots that came to their cells by no plan may be in an order that no moves can undo.
  const isShuffled =
    log.events("robot-joined").some(({ horizon }) => horizon > 1) ||
    log.events("view-reported").some(({ fault }) => fault?.kind === "off-path");
  if (!isShut && !isDeserted && !(scenario.returns && isShuffled)) return "hasty: nothing is in the way";
}

/** Every cell that a robot at work could reach must be covered. */
function gap(site: Site) {
  const { floor, state } = site;
  const cells = state.view.cells();
  const blocked: Cell[] = state.status === "partial" ? blockedCells(state) : [];
  const closed = new Set([...unseenCells(site), ...blocked.map(([x, y]) => floor.cellOf({ x, y }))]);
  const working = state.robots.filter(
    ({ presence, pose }) => presence === "present" && cells[floor.cellOf(pose)] !== CellState.keptOut,
  );
  const reached = new Set(working.map(({ pose }) => floor.cellOf(pose)));
  const transit = new Set(cellsOfRuns(floor.map, floor.map.transit));
  for (const cell of reached) {
    if (cells[cell] !== CellState.covered && !transit.has(cell)) return `uncovered: ${nameOf(site, cell)} is in reach`;
    for (const next of neighboursOf(site, cell)) {
      if (floor.map.free[next] === 1 && !closed.has(next) && cells[next] !== CellState.keptOut) reached.add(next);
    }
  }
}

/**
 * The free cells of a complete mission that passed for walls, each with the reason. It had a second look if, by the
 * true clock, somebody stood there at two sightings that were the mission's wait apart.
 */
export function falseWalls(site: Site) {
  const { floor, scenario, state } = site;
  const { prior, recheck, recheckAfterSeconds = 10 } = scenario;
  const cells = state.view.cells();
  const unknown = new Set(cellsOfRuns(floor.map, prior?.unknown));
  const priorHas = (cell: number) => (prior && !unknown.has(cell) ? (prior.free[cell] ? "free" : "wall") : undefined);
  const lost = new Set(state.robots.flatMap(({ loss }) => loss?.cells.map(([x, y]) => floor.cellOf({ x, y })) ?? []));
  return (state.status === "complete" ? unseenCells(site) : []).map((cell) => {
    const { firstMs, lastMs } = floor.hidden.get(cell) as { firstMs: number; lastMs: number };
    const beside = neighboursOf(site, cell);
    const hides = priorHas(cell) === "free" || beside.some((near) => cells[near] === CellState.unexplored);
    const isInSight = beside.some(
      (near) => floor.visited.has(near) && cells[near] === CellState.covered && !lost.has(near),
    );
    const reasons = {
      "taken at the second look": recheck !== "none" && lastMs - firstMs >= 1000 * recheckAfterSeconds,
      "still taken at the end": !floor.isOpen(cell) && (recheck === "none" || lost.has(cell)),
      "a wall in the prior": priorHas(cell) === "wall",
      "not rechecked": recheck === "none",
      "hid no other cell": recheck === "hidden" && !hides,
      "out of the robots' sight": !isInSight || lost.has(cell),
    };
    return { cell, reason: Object.entries(reasons).find(([, holds]) => holds)?.[0] };
  });
}

function mistake(site: Site) {
  const wall = falseWalls(site).find(({ reason }) => !reason);
  return wall && `mistaken: somebody at ${nameOf(site, wall.cell)} passed for a wall without a second look`;
}

/** By where the vehicles truly stand. */
function straggler({ floor, log, scenario, state }: Site) {
  const joins = scenario.returns && !scenario.battery ? log.events("robot-joined") : [];
  const away = state.robots.find(({ id, presence }) => {
    const [first, body] = [joins.find(({ robot }) => robot === id), floor.bodies.get(id)];
    return presence === "present" && first && body && floor.cellOf(body.pose) !== floor.cellOf(first.pose);
  });
  return away && `away: robot ${away.id} is not back at its start`;
}
