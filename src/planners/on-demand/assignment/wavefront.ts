import { BucketQueue } from "./bucket-queue.ts";
import type { FlowNetwork } from "./flow-network.ts";

const unlimited = 0x3fffffff;

/**
 * Dijkstra's search over what the flow leaves open, in costs reduced by the potentials. Afterwards it shifts the
 * potentials so that every shortest way to a node that it settled costs 0.
 */
export class Wavefront {
  /** The waiting terminals of the far side that were reached, as nodes, nearest first; and the hub, if it waits. */
  targets: number[] = [];
  settled = new Int32Array(0);
  settledCount = 0;
  /** By node: `base + distance` once reached. Each search has a base above all earlier labels, so none is cleared. */
  labels = new Int32Array(0);
  base = 0;
  /** The distance at which the last search stopped. It settled all nodes within it. */
  radius = 0;
  readonly #queue = new BucketQueue();
  readonly #network: FlowNetwork;

  constructor(network: FlowNetwork) {
    this.#network = network;
  }

  /**
   * Spreads from `origins` until it has `wanted` targets and all that are as near as the last, or runs out of nodes.
   * Returns false, with nothing changed, if that takes more than `budget` nodes.
   */
  spread(origins: readonly number[], direction: number, wanted: number, budget = unlimited): boolean {
    this.#begin();
    const network = this.#network;
    const { graph, potential, flow, hub, headingBits } = network;
    const { beside, sideIn } = graph;
    const { labels, settled, targets } = this;
    const queue = this.#queue;
    const barred = network.barredPort(direction);
    const base = this.base;
    let limit = unlimited;
    let count = 0;
    for (const origin of origins) this.#offer(origin, 0);
    for (let node = queue.pop(limit); node !== 0; node = queue.pop(limit)) {
      const distance = queue.distance;
      if (labels[node] !== base + distance) continue;
      if (count >= budget && targets.length === 0) return false;
      settled[count++] = node;
      const level = distance + direction * potential[node];
      if (node >= hub) {
        if (node === hub) this.#leaveHub(direction, level);
        else this.#leaveTerminal(node, direction, level);
        if (targets.length >= wanted) limit = distance;
        continue;
      }
      const slot = node >> headingBits;
      if (beside[4 * slot] < 0) graph.link(slot);
      for (let port = 0; port < 4; port++) {
        const undoes = direction * flow[4 * node + port] < 0;
        if (port === barred && !undoes) continue;
        const next = network.through(node, port);
        if (next === 0) continue;
        const further = level + (undoes ? -1 : 1) - direction * potential[next];
        if ((labels[next] - base) >>> 0 <= further) continue;
        labels[next] = base + further;
        queue.push(next, further);
      }
      const side = sideIn[slot];
      if (side !== 0 && (side === direction ? network.joinedAt[slot] === node : network.canJoinAt(node))) {
        this.#offer(hub + slot, level - direction * potential[hub + slot]);
      }
    }
    this.settledCount = count;
    this.radius = queue.distance;
    const rim = base + this.radius;
    for (let at = 0; at < count; at++) potential[settled[at]] -= direction * (rim - labels[settled[at]]);
    return true;
  }

  #begin(): void {
    const nodes = this.#network.potential.length;
    this.base += this.#queue.farthest + 1;
    if (this.labels.length !== nodes || this.base > unlimited / 2) {
      this.labels = new Int32Array(nodes);
      this.settled = new Int32Array(nodes);
      this.base = 1;
    }
    this.#queue.clear();
    this.targets = [];
  }

  #offer(node: number, distance: number): void {
    if ((this.labels[node] - this.base) >>> 0 <= distance) return;
    this.labels[node] = this.base + distance;
    this.#queue.push(node, distance);
  }

  #leaveTerminal(node: number, direction: number, level: number): void {
    const network = this.#network;
    const { potential, hub, headingBits } = network;
    const slot = node - hub;
    const side = network.graph.sideIn[slot];
    const joinedAt = network.joinedAt[slot];
    if (side === direction) {
      for (let pose = slot << headingBits; pose >> headingBits === slot; pose++) {
        if (network.canJoinAt(pose)) this.#offer(pose, level - direction * potential[pose]);
      }
    } else if (joinedAt !== 0) this.#offer(joinedAt, level - direction * potential[joinedAt]);
    else if (network.isChosen[slot] === 1) this.targets.push(node);
    else if (side !== network.seekingSide && network.vacancies > 0) {
      this.targets.push(node);
      return;
    }
    if (side !== network.seekingSide && network.isChosen[slot] === (side === direction ? 1 : 0)) {
      this.#offer(hub, level - direction * potential[hub]);
    }
  }

  #leaveHub(direction: number, level: number): void {
    const network = this.#network;
    const { potential, hub, isChosen } = network;
    const chosen = direction === network.seekingSide ? 1 : 0;
    for (const slot of network.candidates()) {
      if (isChosen[slot] === chosen) this.#offer(hub + slot, level - direction * potential[hub + slot]);
    }
  }
}
