import { isPassable, type Terrain } from "./terrain.ts";

export interface WaveSource {
  readonly cell: number;
  /** When the wave leaves it. */
  readonly step: number;
}

/** Spreads over the passable cells, one cell a step, and shows each to `visit` once, until that returns false. */
export function spreadWave(
  terrain: Terrain,
  sources: readonly WaveSource[],
  visit: (cell: number, step: number) => boolean,
): void {
  const { ground, offsets, marks, queue } = terrain;
  const mark = terrain.newMark();
  const waiting = sources.toSorted((first, second) => second.step - first.step);
  let head = 0;
  let length = 0;
  for (let step = 0; head < length || waiting.length > 0; step++) {
    if (head === length) step = Math.ceil(waiting[waiting.length - 1].step);
    while (waiting.length > 0 && waiting[waiting.length - 1].step <= step) {
      const { cell } = waiting.pop() as WaveSource;
      if (marks[cell] !== mark) queue[length++] = cell;
      marks[cell] = mark;
    }
    for (const end = length; head < end; head++) {
      const cell = queue[head];
      if (!visit(cell, step)) return;
      for (let side = 0; side < 4; side++) {
        const next = cell + offsets[side];
        if (!isPassable(ground[next]) || marks[next] === mark) continue;
        marks[next] = mark;
        queue[length++] = next;
      }
    }
  }
}
