import { doubled } from "../doubled.ts";
import * as bits from "./node-flags.ts";

const { none } = bits;

/** Dial's priority queue: a stack of nodes for each whole distance. The distances taken out never decrease. */
export class BucketQueue {
  distance = 0;
  farthest = 0;
  /** The top entry of each stack. Entry 0 stands for none. */
  #tops = new Int32Array(256);
  /** Pairs of a node and the entry below it. */
  #entries = new Int32Array(1024);
  #end = 2;
  #spare = 0;

  clear(): void {
    for (let distance = this.distance; distance <= this.farthest; distance++) this.#tops[distance] = 0;
    this.distance = this.farthest = this.#spare = 0;
    this.#end = 2;
  }

  push(node: number, distance: number): void {
    if (distance > this.farthest) this.#reach(distance);
    let entry = this.#spare;
    if (entry === 0) entry = this.#newEntry();
    else this.#spare = this.#entries[entry + 1];
    this.#entries[entry] = node;
    this.#entries[entry + 1] = this.#tops[distance];
    this.#tops[distance] = entry;
  }

  /** Moves on to the next distance that has nodes. False if there is none. */
  advance(): boolean {
    while (this.#tops[this.distance] === 0 && this.distance < this.farthest) this.distance++;
    return this.#tops[this.distance] !== 0;
  }

  /** A node at the current distance, or `none`. */
  pop(): number {
    const entry = this.#tops[this.distance];
    if (entry === 0) return none;
    this.#tops[this.distance] = this.#entries[entry + 1];
    this.#entries[entry + 1] = this.#spare;
    this.#spare = entry;
    return this.#entries[entry];
  }

  #reach(distance: number): void {
    while (distance >= this.#tops.length) this.#tops = doubled(this.#tops);
    this.farthest = distance;
  }

  #newEntry(): number {
    if (this.#end === this.#entries.length) this.#entries = doubled(this.#entries);
    this.#end += 2;
    return this.#end - 2;
  }
}
