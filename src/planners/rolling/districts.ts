import type { Situation } from "./situation.ts";
import { isPassable, isWork } from "./terrain.ts";
import { tuning } from "./tuning.ts";

/** The passable cells that hang together within one block of the grid. */
export interface District {
  readonly id: number;
  /** The mean of its cells. */
  readonly x: number;
  readonly y: number;
  readonly hasWorkCells: boolean;
  /** In steps. Guessed cells count for less the deeper they lie. */
  work: number;
  readonly borders: Border[];
}

export interface Border {
  readonly to: number;
  /** The cells along it, and the whole steps between the two centres. */
  readonly width: number;
  readonly length: number;
}

/** A coarse graph of all that the robots may get to. Each such cell's district is noted in the terrain. */
export function findDistricts(situation: Situation): District[] {
  const { doubtful } = situation.survey().guess;
  const { marks, districtIds, gates } = situation.terrain;
  const mark = situation.terrain.newMark();
  const districts: District[] = [];
  const seeds = situation.agents.map(({ cell }) => cell);
  for (let seed = seeds.pop(); seed !== undefined; seed = seeds.pop()) {
    if (marks[seed] !== mark) addDistrict(situation, districts, seed, mark, seeds);
  }
  for (const cell of doubtful) {
    const gate = gates[cell];
    if (marks[gate] === mark) districts[districtIds[gate]].work += tuning.doubtfulShare * situation.stepsPerCell;
  }
  return districts;
}

/** Floods one district, joins it to the earlier ones that it touches, and adds its other neighbours to `seeds`. */
function addDistrict(situation: Situation, districts: District[], seed: number, mark: number, seeds: number[]): void {
  const { terrain } = situation;
  const { ground, offsets, marks, districtIds, queue } = terrain;
  const side = tuning.districtSide;
  const id = districts.length;
  const [left, top] = terrain.cellAt(seed).map((coordinate) => coordinate - (coordinate % side));
  /** The last column or row of the block in each direction. */
  const edges = [left + side - 1, top, left, top + side - 1];
  const widths = new Map<number, number>();
  let [length, sumX, sumY] = [1, 0, 0];
  queue[0] = seed;
  marks[seed] = mark;
  districtIds[seed] = id;
  for (let head = 0; head < length; head++) {
    const y = terrain.yOf(queue[head]);
    const x = queue[head] - terrain.indexOf(0, y);
    sumX += x;
    sumY += y;
    for (let direction = 0; direction < 4; direction++) {
      const next = queue[head] + offsets[direction];
      if (!isPassable(ground[next])) continue;
      if (marks[next] === mark) {
        if (districtIds[next] !== id) widths.set(districtIds[next], (widths.get(districtIds[next]) ?? 0) + 1);
      } else if ((direction % 2 === 0 ? x : y) === edges[direction]) seeds.push(next);
      else {
        marks[next] = mark;
        districtIds[next] = id;
        queue[length++] = next;
      }
    }
  }
  const work = workIn(situation, queue.subarray(0, length));
  const district: District = { id, x: sumX / length, y: sumY / length, hasWorkCells: work > 0, work, borders: [] };
  districts.push(district);
  for (const [to, width] of widths) {
    const distance = Math.abs(districts[to].x - district.x) + Math.abs(districts[to].y - district.y);
    const length = Math.max(1, Math.round(distance));
    district.borders.push({ to, width, length });
    districts[to].borders.push({ to: id, width, length });
  }
}

function workIn(situation: Situation, cells: Int32Array): number {
  const { ground, depths, regionIds } = situation.terrain;
  const { regions } = situation.survey();
  const scraps: number[] = [];
  let work = 0;
  for (let at = 0; at < cells.length; at++) {
    const cell = cells[at];
    if (!isWork(ground[cell])) continue;
    work += situation.stepsPerCell * (1 - depths[cell] / tuning.guessDepth);
    if (regions[regionIds[cell]].work < tuning.scrapWork && !scraps.includes(regionIds[cell]))
      scraps.push(regionIds[cell]);
  }
  return work + scraps.length * tuning.scrapOverhead;
}
