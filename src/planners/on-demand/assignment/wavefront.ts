import { BucketQueue } from "./bucket-queue.ts";
import type { FlowNetwork } from "./flow-network.ts";
import * as layout from "./node-layout.ts";

const { atDoors, atFlags, atJoin, atLabel, atPorts, atPotential } = layout;
const { carrierFlag, doorFlag, hub, recordSize, terminalFlag, unlinkedFlag } = layout;

const unlimited = 0x3fffffff;
const needsCare = unlinkedFlag | carrierFlag | doorFlag | terminalFlag;

/**
 * Dijkstra's search over what the flow leaves open, in costs reduced by the potentials. Afterwards it shifts the
 * potentials so that every shortest way to a node that it settled costs 0.
 */
export class Wavefront {
  /** The terminals of the far side that were reached and can take a match, nearest first. */
  targets: number[] = [];
  /** Doubles as the queue for the current distance, since most steps cost 0. */
  settled = new Int32Array(0);
  settledCount = 0;
  /** A node's label is `base + distance` once reached. Each search has a base above all earlier labels. */
  base = 0;
  /** All nodes within this distance are settled, or about to be. */
  radius = 0;
  #side = 0;
  readonly #queue = new BucketQueue();
  readonly #network: FlowNetwork;

  constructor(network: FlowNetwork) {
    this.#network = network;
  }

  /** Call after the network has been opened. */
  reset(): void {
    const nodes = this.#network.records.length / recordSize;
    if (this.settled.length < nodes) this.settled = new Int32Array(nodes);
    this.base = 0;
  }

  /**
   * Spreads from `origins` until it has `wanted` targets and all that are as near as the last, or runs out of nodes.
   * Returns false, with nothing changed, if it is past `budget` nodes and has no target.
   */
  spread(origins: readonly number[], side: number, wanted: number, firstBudget = unlimited): boolean {
    const queue = this.#queue;
    const { records } = this.#network;
    this.base += queue.farthest + 1;
    this.radius = this.settledCount = 0;
    this.targets = [];
    this.#side = side;
    queue.clear();
    for (const origin of origins) this.#offer(origin, 0);
    for (let done = 0, budget = firstBudget; ; ) {
      done = this.#expandFrom(done, budget);
      if (done >= budget && this.targets.length === 0) return false;
      if (done < this.settledCount) budget = unlimited;
      else if (this.targets.length >= wanted || !queue.advance()) break;
      else {
        this.radius = queue.distance;
        for (let node = queue.pop(); node !== 0; node = queue.pop()) {
          if (records[node + atLabel] === this.base + this.radius) this.settled[this.settledCount++] = node;
        }
      }
    }
    this.#shiftPotentials();
    return true;
  }

  /** Expands the settled nodes from the `done`th on, and all that they reach at no cost. Returns how many are done. */
  #expandFrom(first: number, budget: number): number {
    const { records } = this.#network;
    const { settled, base, radius } = this;
    const side = this.#side;
    let count = this.settledCount;
    let done = first;
    while (done < count && done < budget) {
      const node = settled[done++];
      const level = (radius + Math.imul(side, records[node + atPotential])) | 0;
      if (records[node + atFlags] & needsCare) {
        this.settledCount = count;
        this.#expandWithCare(node, level);
        count = this.settledCount;
        continue;
      }
      // This is `#offer`, written out: nearly all of the planning time goes here.
      for (let port = 0; port < 4; port++) {
        const next = records[node + atPorts + port];
        const distance = (level + 1 - Math.imul(side, records[next + atPotential])) | 0;
        if ((records[next + atLabel] - base) >>> 0 <= distance >>> 0) continue;
        records[next + atLabel] = base + distance;
        if (distance === radius) settled[count++] = next;
        else this.#queue.push(next, distance);
      }
    }
    this.settledCount = count;
    return done;
  }

  #expandWithCare(node: number, level: number): void {
    const network = this.#network;
    const { records } = network;
    const flags = records[node + atFlags];
    if (node === hub) {
      for (const terminal of network.candidates()) {
        if (!network.leadsToHub(terminal, this.#side)) this.#offerAtLevel(terminal, level);
      }
    } else if (flags & terminalFlag) this.#leaveTerminal(node, level);
    else {
      if (flags & unlinkedFlag) network.link(node);
      for (let port = 0; port < 4; port++) {
        this.#offerAtLevel(records[node + atPorts + port], level + network.costAt(node, port, this.#side));
      }
      for (let which = 0; flags & doorFlag && which < (network.hasTurns ? 3 : 1); which++) {
        const terminal = network.terminalBeside(node, which);
        if (terminal !== 0 && network.canEnter(terminal, node, this.#side)) this.#offerAtLevel(terminal, level);
      }
    }
  }

  #leaveTerminal(terminal: number, level: number): void {
    const network = this.#network;
    const { records } = network;
    const side = this.#side;
    if (network.sideOf(terminal) === side) {
      this.#offerAtLevel(records[terminal + atDoors], level);
      if (records[terminal + atDoors + 1] !== 0) this.#offerAtLevel(records[terminal + atDoors + 1], level);
    } else if (records[terminal + atJoin] !== 0) this.#offerAtLevel(records[terminal + atJoin], level);
    else if (network.isWaiting(terminal) || (side === network.seekingSide && network.vacancies > 0)) {
      this.targets.push(terminal);
      return;
    }
    if (network.leadsToHub(terminal, side)) this.#offerAtLevel(hub, level);
  }

  /** A level is a distance before the node's own potential is taken off. */
  #offerAtLevel(node: number, level: number): void {
    this.#offer(node, (level - Math.imul(this.#side, this.#network.records[node + atPotential])) | 0);
  }

  #offer(node: number, distance: number): void {
    const { records } = this.#network;
    // Unsigned, so that a label of an earlier search reads as far away.
    if ((records[node + atLabel] - this.base) >>> 0 <= distance >>> 0) return;
    records[node + atLabel] = this.base + distance;
    if (distance === this.radius) this.settled[this.settledCount++] = node;
    else this.#queue.push(node, distance);
  }

  #shiftPotentials(): void {
    const { records } = this.#network;
    const { settled, settledCount } = this;
    const side = this.#side;
    const rim = this.base + this.radius;
    for (let at = 0; at < settledCount; at++) {
      const shortfall = rim - records[settled[at] + atLabel];
      if (shortfall === 0) return;
      records[settled[at] + atPotential] -= Math.imul(side, shortfall);
    }
  }
}
