import { BucketQueue } from "./bucket-queue.ts";
import type { FlowNetwork } from "./flow-network.ts";
import * as bits from "./node-flags.ts";

const { doorFlag, inflowShift, linkedFlag, none, outflowShift, terminalFlag } = bits;

const unlimited = 0x3fffffff;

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
  /** In `spreadWithin`: the seeker that can best do without a partner, and the distance at which it would. */
  #quitter = none;
  #quitDistance = unlimited;
  #quitCost = unlimited;
  #side = 0;
  #isChoosing = false;
  readonly #queue = new BucketQueue();
  readonly #network: FlowNetwork;

  constructor(network: FlowNetwork) {
    this.#network = network;
  }

  /** Call after the network has been opened. */
  reset(): void {
    const { problem, axisBit, labels } = this.#network;
    const { goal, covered } = problem.view.counts;
    const nodes = 1 + ((goal + covered + problem.starts.length) << axisBit) + goal + problem.starts.length;
    if (this.settled.length < nodes) this.settled = new Int32Array(2 * nodes);
    if (this.base < 1 << 29) return;
    labels.fill(0);
    this.base = 0;
  }

  /**
   * Spreads from `origins` until it has `wanted` targets and all that are as near as the last, or runs out of nodes.
   * Returns false, with nothing changed, if it is past `budget` nodes and has no target.
   */
  spread(origins: readonly number[], side: number, wanted: number, firstBudget = unlimited): boolean {
    const queue = this.#queue;
    const { labels } = this.#network;
    this.base += queue.farthest + 1;
    this.radius = this.settledCount = 0;
    this.targets = [];
    this.#side = side;
    this.#quitDistance = unlimited;
    queue.clear();
    for (const origin of origins) this.#offer(origin, 0);
    for (let done = 0, budget = firstBudget; ; ) {
      done = this.#expandFrom(done, budget);
      if (done >= budget && this.targets.length === 0) return false;
      if (done < this.settledCount) budget = unlimited;
      else if (this.targets.length >= wanted) break;
      else if (!queue.advance() || queue.distance >= this.#quitDistance) {
        if (this.#quitCost < unlimited) this.radius = this.#quitDistance;
        break;
      } else {
        this.radius = queue.distance;
        for (let node = queue.pop(); node !== none; node = queue.pop()) {
          if (node < 0) this.#choose(~node);
          else if (labels[node] === this.base + this.radius) this.settled[this.settledCount++] = node;
        }
      }
    }
    this.#shiftPotentials();
    return true;
  }

  /**
   * Spreads from one seeker, while any seeker may do without a partner at `cost`. Returns the one that should, or `none`
   * if there is a cheaper target.
   */
  spreadWithin(seeker: number, cost: number): number {
    this.#quitCost = cost;
    this.spread([seeker], this.#network.seekingSide, 1);
    this.#quitCost = unlimited;
    return this.targets.length > 0 ? none : this.#quitter;
  }

  /** Spreads from the seekers, and fills the vacancies with the candidates that it comes to first. */
  spreadAndChoose(seekers: readonly number[], wanted: number): void {
    this.#isChoosing = true;
    this.spread(seekers, this.#network.seekingSide, wanted);
    this.#isChoosing = false;
  }

  /** Expands the settled nodes from the `done`th on, and all that they reach at no cost. Returns how many are done. */
  #expandFrom(first: number, budget: number): number {
    const network = this.#network;
    const { potentials, labels, flags, strides, axisBit } = network;
    const { settled, base, radius } = this;
    const side = this.#side;
    // A step against the flow takes a robot's step back, so it costs -1.
    const againstShift = side > 0 ? inflowShift : outflowShift;
    let count = this.settledCount;
    let done = first;
    while (done < count && done < budget) {
      const node = settled[done++];
      const level = (radius + Math.imul(side, potentials[node])) | 0;
      let own = flags[node];
      if ((own & (linkedFlag | terminalFlag)) === 0) own = network.link(node);
      if (own & linkedFlag) {
        // This is `beyond` and `#offer`, written out: nearly all of the planning time goes here.
        const axis = (node & axisBit) << 2;
        for (let port = 0; port < 4; port++) {
          const next = (node + (strides[axis + port] & -((own >> port) & 1))) | 0;
          const cost = 1 - (((own >> (againstShift + port)) & 1) << 1);
          const distance = (level + cost - Math.imul(side, potentials[next])) | 0;
          if ((labels[next] - base) >>> 0 <= distance >>> 0) continue;
          labels[next] = base + distance;
          if (distance === radius) settled[count++] = next;
          else this.#queue.push(next, distance);
        }
      }
      if ((own & (doorFlag | terminalFlag)) === 0) continue;
      this.settledCount = count;
      if (own & doorFlag) this.#enterTerminals(node, level);
      else if (node === network.terminals.hub) this.#leaveHub(level);
      else this.#leaveTerminal(node, level);
      count = this.settledCount;
    }
    this.settledCount = count;
    return done;
  }

  #enterTerminals(door: number, level: number): void {
    for (let which = 0; which <= 2 * this.#network.axisBit; which++) {
      this.#offerAtLevel(this.#network.entranceAt(door, which, this.#side), level);
    }
  }

  #leaveHub(level: number): void {
    for (const terminal of this.#network.candidates()) {
      if (!this.#network.leadsToHub(terminal, this.#side)) this.#offerAtLevel(terminal, level);
    }
  }

  #leaveTerminal(terminal: number, level: number): void {
    const network = this.#network;
    const { terminals } = network;
    const side = this.#side;
    if (network.sideOf(terminal) === side) {
      if (this.#quitCost < unlimited && level + this.#quitCost < this.#quitDistance) {
        this.#quitDistance = level + this.#quitCost;
        this.#quitter = terminal;
      }
      this.#offerAtLevel(terminals.doorOf(terminal, 0), level);
      this.#offerAtLevel(terminals.doorOf(terminal, 1), level);
    } else if (terminals.joinOf(terminal) !== none) this.#offerAtLevel(terminals.joinOf(terminal), level);
    else if (network.isWaiting(terminal) || (side === network.seekingSide && network.vacancies > 0)) {
      // A candidate whose potential is above the hub's is dearer by that much, so its choice waits in the queue.
      const distance = level - Math.imul(side, network.potentials[terminals.hub]);
      if (!this.#isChoosing || network.isWaiting(terminal)) this.targets.push(terminal);
      else if (distance > this.radius) this.#queue.push(~terminal, distance);
      else this.#choose(terminal);
      return;
    }
    if (network.leadsToHub(terminal, side)) this.#offerAtLevel(terminals.hub, level);
  }

  #choose(candidate: number): void {
    const network = this.#network;
    if (network.vacancies === 0) {
      this.#offer(network.terminals.hub, this.radius);
      return;
    }
    network.vacancies--;
    network.terminals.setChosen(candidate, true);
    this.targets.push(candidate);
  }

  /** A level is a distance before the node's own potential is taken off. */
  #offerAtLevel(node: number, level: number): void {
    if (node !== none) this.#offer(node, (level - Math.imul(this.#side, this.#network.potentials[node])) | 0);
  }

  #offer(node: number, distance: number): void {
    const { labels } = this.#network;
    // Unsigned, so that a label of an earlier search reads as far away.
    if ((labels[node] - this.base) >>> 0 <= distance >>> 0) return;
    labels[node] = this.base + distance;
    if (distance === this.radius) this.settled[this.settledCount++] = node;
    else this.#queue.push(node, distance);
  }

  #shiftPotentials(): void {
    const { potentials, labels } = this.#network;
    const { settled, settledCount } = this;
    const side = this.#side;
    const rim = this.base + this.radius;
    for (let at = 0; at < settledCount; at++) {
      const shortfall = rim - labels[settled[at]];
      if (shortfall === 0) return;
      potentials[settled[at]] -= Math.imul(side, shortfall);
    }
  }
}
