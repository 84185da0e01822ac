import type { Neighbours } from "./neighbours.ts";
import type { Splice } from "./splice.ts";
import type { Tours } from "./tours.ts";

/** Draws changes that make one stop the next after, or before, another. Each returns whether it drew a valid one. */
export class Moves {
  readonly #tours: Tours;
  readonly #neighbours: Neighbours;
  readonly #splice: Splice;

  constructor(tours: Tours, neighbours: Neighbours, splice: Splice) {
    this.#tours = tours;
    this.#neighbours = neighbours;
    this.#splice = splice;
  }

  /** Cuts the tour of `stop` on one `side` of it, 1 or -1, and joins `stop` to `partner` instead. */
  draw(stop: number, side: number, partner: number, bits: number): boolean {
    const { owners, places, sequences, goalCount } = this.#tours;
    const own = sequences[owners[stop]];
    const other = sequences[owners[partner]];
    const place = places[stop];
    const first = places[partner];
    const cutOff = own[place + side];
    if (partner === cutOff || partner === stop) return false;
    const kind = bits & 7;
    if (own === other && kind < 2) return this.#reverse(own, place, side, first);
    if (partner >= goalCount) return false;
    // The stretch that moves runs from the partner to `last`, and is cut from its tour behind the partner.
    let way = bits & 8 ? 1 : -1;
    let last = first;
    if (kind < 2) last = way > 0 ? other.length - 2 : 1;
    else if (kind < 4) last += way * (kind === 2 ? 0 : 1 + ((bits >> 4) & (bits >> 6) & 3));
    else {
      const closesGap = kind >= 6 || this.#tours.cells[cutOff] < 0;
      const anchor = closesGap ? other[first - way] : cutOff;
      const end = this.#tours.cells[anchor] < 0 ? partner : this.#neighbours.of(anchor, bits >> 4);
      if (owners[end] !== owners[partner]) return false;
      last = closesGap ? places[end] - way : places[end];
      if (!closesGap && last !== first) way = last > first ? 1 : -1;
      if ((last - first) * way < 0) return false;
    }
    if (last < 1 || last > other.length - 2) return false;
    const gap = side > 0 ? place : place - 1;
    if (own === other) return this.#shift(own, gap, side > 0 ? first : last, side > 0 ? last : first);
    // What goes back in exchange: the rest of the tour, a stretch that fits the gap, or nothing.
    let count = 0;
    if (kind < 2 && (bits & 0x3000) !== 0) count = side > 0 ? own.length - 2 - place : place - 1;
    else if ((bits & 0x3000) === 0) {
      const anchor = (bits & 0x4000) === 0 && this.#tours.cells[other[last + way]] >= 0 ? last + way : last;
      const end = this.#neighbours.of(other[anchor], bits >> 16);
      if (owners[end] === owners[stop]) count = (places[end] - place) * side - (anchor === last ? 1 : 0);
      if (count < 0 || own[place + side * count] >= goalCount) count = 0;
    }
    return this.#exchange(own, place, side, count, other, first, last, way);
  }

  /** Takes one goal from wherever it is and puts it after a place in a tour. */
  relocate(goal: number, own: readonly number[], place: number): boolean {
    const other = this.#tours.sequences[this.#tours.owners[goal]];
    const from = this.#tours.places[goal];
    return own === other ? this.#shift(own, place, from, from) : this.#exchange(own, place, 1, 0, other, from, from, 1);
  }

  /** 2-opt. */
  #reverse(sequence: readonly number[], place: number, side: number, partnerPlace: number): boolean {
    const low = Math.min(place, partnerPlace) + (side > 0 ? 1 : 0);
    const high = Math.max(place, partnerPlace) - (side > 0 ? 0 : 1);
    if (low < 1 || high > sequence.length - 2 || low >= high) return false;
    this.#splice.open(sequence, low - 1);
    this.#splice.add(sequence, high, low);
    this.#splice.add(sequence, high + 1, sequence.length - 1);
    return true;
  }

  /** Or-opt, for a stretch of any length: it goes to the gap after a place. */
  #shift(sequence: readonly number[], gap: number, first: number, last: number): boolean {
    const splice = this.#splice;
    const low = Math.min(first, last);
    const high = Math.max(first, last);
    if (gap >= low - 1 && gap <= high) return false;
    splice.open(sequence, Math.min(gap, low - 1));
    if (gap > high) splice.add(sequence, high + 1, gap);
    splice.add(sequence, first, last);
    if (gap < low) splice.add(sequence, gap + 1, low - 1);
    splice.add(sequence, Math.max(gap, high) + 1, sequence.length - 1);
    return true;
  }

  /** Swaps the `count` stops on one side of a place for a stretch of another tour, which runs one `way` from `first`. */
  #exchange(
    own: readonly number[],
    place: number,
    side: number,
    count: number,
    other: readonly number[],
    first: number,
    last: number,
    way: number,
  ): boolean {
    const splice = this.#splice;
    const near = place + side;
    const far = place + side * count;
    splice.open(own, side > 0 ? place : far - 1);
    splice.add(other, side > 0 ? first : last, side > 0 ? last : first);
    splice.add(own, side > 0 ? far + 1 : place, own.length - 1);
    splice.openSecond(other, Math.min(first, last) - 1);
    if (count > 0) splice.add(own, way > 0 ? near : far, way > 0 ? far : near);
    splice.add(other, Math.max(first, last) + 1, other.length - 1);
    return true;
  }
}
