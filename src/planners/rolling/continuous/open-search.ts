import type { Fleet } from "./fleet.ts";

/**
 * Shows `visit` the cells that a path could be cleared to right now, nearest first, until it returns false.
 * `routeTo` then finds the way to such a cell from the nearest start.
 */
export function searchOpenCells(
  fleet: Fleet,
  starts: readonly number[],
  visit: (cell: number, moves: number) => boolean,
): void {
  const { terrain } = fleet.situation;
  const { offsets, marks, costs, arrivals, queue } = terrain;
  const mark = terrain.newMark();
  let length = 0;
  for (const start of starts) {
    queue[length++] = start;
    marks[start] = mark;
    costs[start] = 0;
  }
  for (let head = 0; head < length; head++) {
    const cell = queue[head];
    if (costs[cell] > 0 && !visit(cell, costs[cell])) return;
    for (let direction = 0; direction < 4; direction++) {
      const next = cell + offsets[direction];
      if (marks[next] === mark) {
        if (costs[next] === costs[cell] + 1) arrivals[next] |= 1 << direction;
      } else if (fleet.isOpen(next)) {
        marks[next] = mark;
        costs[next] = costs[cell] + 1;
        arrivals[next] = 1 << direction;
        queue[length++] = next;
      }
    }
  }
}
