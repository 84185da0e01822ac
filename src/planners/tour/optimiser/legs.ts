import type { Floor } from "../../homing/floor.ts";
import { type Leg, legOf, noLeg, reversed, stepsOf } from "./leg.ts";
import { anyLength, LegSearch } from "./leg-search.ts";

const mostRowBytes = 64_000_000;
/** Legs this short are always worth a search. */
const shortLeg = 10;

/** The legs between cells, each found when it is first asked for. */
export class Legs {
  readonly floor: Floor;
  readonly hasTurns: boolean;
  readonly search: LegSearch;
  /** Past this work of the search, an optional leg that is long and not yet known counts as too long. */
  workAllowed = 2 ** 30;
  /** Slots of four: two cells, their leg or 0, and the steps that the leg is known to have at least. */
  readonly #known: Int32Array;
  /** A cell whose searches have cost as much as a search of everything gets a row with all its legs. */
  readonly #spent: Int32Array;
  readonly #rowOf: Int32Array;
  readonly #rows: Int32Array[] = [new Int32Array(0)];
  readonly #rowCost: number;

  constructor(floor: Floor, hasTurns: boolean, origin: number, stops: number) {
    this.floor = floor;
    this.hasTurns = hasTurns;
    this.search = new LegSearch(floor, hasTurns, origin);
    this.#known = new Int32Array(4 << Math.min(19, 38 - Math.clz32(stops)));
    this.#spent = new Int32Array(floor.states.length);
    this.#rowOf = new Int32Array(floor.states.length);
    this.#rowCost = Math.ceil(this.search.work / 12 + floor.states.length / 32);
  }

  /** The leg between two cells, or -1 if it has more than `most` steps. */
  between(from: number, to: number, most = anyLength): Leg {
    const gap = Math.abs(from - to);
    if (gap === 0) return noLeg;
    if (gap === 1 || gap === this.floor.stride) {
      const direction = this.floor.directionOf(from, to);
      return legOf(1, direction, direction);
    }
    let leg: Leg;
    if (this.#rowOf[from] > 0) leg = this.#rows[this.#rowOf[from]][to];
    else if (this.#rowOf[to] > 0) leg = reversed(this.#rows[this.#rowOf[to]][from]);
    else leg = from < to ? this.#lookUp(from, to, most) : reversed(this.#lookUp(to, from, most));
    return stepsOf(leg) === 0 || stepsOf(leg) > most ? -1 : leg;
  }

  /** The cells of the leg, with both ends. */
  pathOf(from: number, to: number): number[] {
    if (this.search.atLeast(from, to) === 1) return [from, to];
    const isBackward = this.#rowOf[from] === 0 && (this.#rowOf[to] > 0 || to < from);
    const [origin, end] = isBackward ? [to, from] : [from, to];
    if (this.#rowOf[origin] === 0) {
      const path = this.search.pathOf(origin, end);
      return isBackward ? path.reverse() : path;
    }
    const row = this.#rows[this.#rowOf[origin]];
    const path = [end];
    for (let cell = end; cell !== origin; path.push(cell)) cell -= this.floor.offsets[row[cell] & 7];
    return isBackward ? path : path.reverse();
  }

  #lookUp(low: number, high: number, most: number): Leg {
    const known = this.#known;
    const slot = ((Math.imul(Math.imul(low, 0x9e3779b1) ^ high, 0x85ebca6b) >>> 10) << 2) & (known.length - 1);
    if (known[slot] !== low || known[slot + 1] !== high) {
      known[slot] = low;
      known[slot + 1] = high;
      known[slot + 2] = known[slot + 3] = 0;
    }
    if (known[slot + 2] !== 0 || known[slot + 3] > most) return known[slot + 2];
    const before = this.search.work;
    if (before > this.workAllowed && most < anyLength && this.search.atLeast(low, high) > shortLeg) return 0;
    known[slot + 2] = this.search.find(low, high, most);
    known[slot + 3] = most + 1;
    this.#spent[low] += this.search.work - before;
    this.#spent[high] += this.search.work - before;
    const dearer = this.#spent[low] > this.#spent[high] ? low : high;
    if (this.#spent[dearer] > this.#rowCost && 4 * this.#rows.length * this.#rowOf.length < mostRowBytes) {
      this.#rowOf[dearer] = this.#rows.push(this.search.findAll(dearer)) - 1;
    }
    return known[slot + 2];
  }
}
