import type { Floor } from "./floor.ts";

/**
 * For each cell, the fewest homes that a robot enters on its way there from the largest area that has none; -1 for
 * cells that are connected to no home. Filling the deepest homes first keeps the way to the others open.
 */
export function measureDepths(floor: Floor, homes: ReadonlySet<number>): Int32Array {
  const depths = new Int32Array(floor.states.length).fill(-1);
  const seen = new Uint8Array(floor.states.length);
  const areas: { cell: number; size: number }[] = [];
  for (const home of homes) {
    areas.push({ cell: home, size: 0 });
    for (const cell of floor.neighboursOf(home)) {
      if (seen[cell] || homes.has(cell)) continue;
      const area = { cell, size: 0 };
      const count = (member: number): boolean => {
        seen[member] = 1;
        area.size++;
        return false;
      };
      floor.search([cell], count, (next) => !homes.has(next));
      areas.push(area);
    }
  }
  for (const { cell: first } of areas.sort((one, other) => other.size - one.size)) {
    if (depths[first] >= 0) continue;
    depths[first] = 0;
    for (let layer = [first], depth = 0; layer.length > 0; depth++) {
      const deeper: number[] = [];
      for (const cell of layer) {
        for (const offset of floor.offsets) {
          const next = cell + offset;
          if (depths[next] >= 0 || !floor.isPassable(next)) continue;
          depths[next] = homes.has(next) ? depth + 1 : depth;
          (homes.has(next) ? deeper : layer).push(next);
        }
      }
      layer = deeper;
    }
  }
  return depths;
}
