import { Heap } from "./heap.ts";
import { push, swap } from "./shunting.ts";
import { searchInTime } from "./timed-search.ts";
import { forever, type Timetable } from "./timetable.ts";

/** In cells of detour: what it is worth not to shunt a robot, and not to disturb one that is settled. */
const shuntCost = 4;
const settledCost = 40;

/** Extends a robot's trip to a cell. Others may be moved, but those in `settled` cells end there again. */
export function bring(table: Timetable, robot: number, target: number, settled: ReadonlySet<number>): boolean {
  const mark = table.journal.length;
  const path = choosePath(table, table.lastOf(robot).cell, target, settled);
  const onPath = new Set(path);
  const mayEnter = (cell: number): boolean => cell !== path[0] && !settled.has(cell);
  const isClear = path
    .slice(1)
    .every((cell) => !settled.has(cell) && push(table, cell, mayEnter, (end) => !onPath.has(end)));
  if (isClear && travel(table, robot, target)) return true;
  if (!isClear) table.rollBack(mark);
  if (path.length > 0 && squeezeThrough(table, robot, path, settled)) return true;
  table.rollBack(mark);
  return false;
}

/** The shortest path, but for the robots whose trips end on it. Empty if there is none. */
function choosePath(table: Timetable, from: number, to: number, settled: ReadonlySet<number>): number[] {
  const { floor } = table;
  if (floor.search([to], (cell) => cell === from) < 0) return [];
  const distance = floor.distanceTo(from);
  const reached = new Map([[from, { cost: 0, before: -1 }]]);
  const open = new Heap<number>();
  for (let cell = from; cell !== to; cell = open.pop() as number) {
    table.work++;
    for (const next of floor.neighboursOf(cell)) {
      const toll = settled.has(next) ? settledCost : table.occupantOf(next) < 0 ? 0 : shuntCost;
      const cost = (reached.get(cell)?.cost ?? 0) + 1 + (next === to ? 0 : toll);
      if (cost >= (reached.get(next)?.cost ?? forever)) continue;
      reached.set(next, { cost, before: cell });
      const left = floor.distanceTo(next) < 0 ? distance + 1 : floor.distanceTo(next);
      open.push(cost + 1.25 * left, next);
    }
  }
  const path: number[] = [];
  for (let cell = to; cell >= 0; cell = reached.get(cell)?.before ?? -1) path.push(cell);
  return path.reverse();
}

/** Goes between the other trips, as early as they allow. */
function travel(table: Timetable, robot: number, target: number): boolean {
  const last = table.lastOf(robot);
  table.cancel(last);
  const arrivals = searchInTime(table, last, target, forever);
  table.book(last);
  for (const { cell, from } of arrivals ?? []) table.moveAt(robot, cell, from);
  return arrivals !== undefined;
}

/** Goes cell by cell after all other trips, pushing or passing each robot in the way. */
function squeezeThrough(table: Timetable, robot: number, path: number[], settled: ReadonlySet<number>): boolean {
  const passed: { robot: number; cell: number }[] = [];
  const kept = new Set<number>();
  const enter = (mover: number, cell: number): boolean => {
    const from = table.lastOf(mover).cell;
    const mayEnter = (other: number): boolean => other !== from && !settled.has(other) && !kept.has(other);
    const isAtHome = settled.has(cell) && mover === robot;
    if (isAtHome || !push(table, cell, mayEnter)) return swap(table, mover, table.occupantOf(cell));
    table.move(mover, cell);
    return true;
  };
  for (const cell of path.slice(1)) {
    if (settled.has(cell)) passed.push({ robot: table.occupantOf(cell), cell });
    const from = table.lastOf(robot).cell;
    if (!enter(robot, cell)) return false;
    if (settled.has(cell)) kept.add(from);
  }
  // Each settled robot that was passed stands one cell back.
  kept.add(path[path.length - 1]);
  return passed.reverse().every(({ robot: other, cell }) => enter(other, cell));
}
