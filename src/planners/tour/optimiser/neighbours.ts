import { annealing } from "../tuning.ts";
import type { Tours } from "./tours.ts";

/** For each stop, the stops that are nearest to it by path. */
export class Neighbours {
  /** The goal in each cell, or -1. */
  readonly goalAt: Int32Array;
  readonly #lists: Int32Array;
  readonly #width = annealing.neighbours;

  constructor({ legs: { floor }, cells, goalCount }: Tours) {
    const width = this.#width;
    this.#lists = new Int32Array(cells.length * width);
    this.goalAt = new Int32Array(floor.states.length).fill(-1);
    for (let goal = 0; goal < goalCount; goal++) this.goalAt[cells[goal]] = goal;
    const terminalsAt = new Map<number, number[]>();
    for (let stop = goalCount; stop < cells.length; stop++) {
      terminalsAt.set(cells[stop], [...(terminalsAt.get(cells[stop]) ?? []), stop]);
    }
    const mostCells = 100 + annealing.neighbourSearchCells / cells.length;
    cells.forEach((origin, stop) => {
      const list = this.#lists.subarray(stop * width, (stop + 1) * width);
      let [count, searched] = [0, 0];
      const add = (other: number): void => {
        if (other >= 0 && other !== stop && count < width) list[count++] = other;
      };
      if (origin < 0) return;
      floor.search([origin], (cell) => {
        add(this.goalAt[cell]);
        terminalsAt.get(cell)?.forEach(add);
        return count === width || ++searched > mostCells;
      });
      for (let at = count; at < width; at++) list[at] = count > 0 ? list[at % count] : stop;
    });
  }

  /** One of a stop's neighbours, by 8 random bits. The nearest four come up most. */
  of(stop: number, bits: number): number {
    const rank = bits & 0xc0 ? bits & 3 : ((bits & 63) * this.#width) >> 6;
    return this.#lists[stop * this.#width + rank];
  }
}
