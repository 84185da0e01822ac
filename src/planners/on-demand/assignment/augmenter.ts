import { doubled } from "../doubled.ts";
import type { FlowNetwork } from "./flow-network.ts";
import type { Wavefront } from "./wavefront.ts";

const exhausted = -1;
/** After its four ports, a node has one more arc: from a pose to its terminal, or from a terminal to the hub. */
const lastArc = 4;

/** Walks back from a wavefront's targets to its origins, depth first, over arcs that cost 0, and sends flow along. */
export class Augmenter {
  /** The walk so far: pairs of a node and how many of its arcs have been tried. */
  #trail = new Int32Array(1024);
  readonly #network: FlowNetwork;
  readonly #wavefront: Wavefront;

  constructor(network: FlowNetwork, wavefront: Wavefront) {
    this.#network = network;
    this.#wavefront = wavefront;
  }

  /** Matches `target` if a way is left. Dead ends stay closed until the next wavefront, so all calls share their cost. */
  augment(target: number): boolean {
    const network = this.#network;
    const { labels, base, radius } = this.#wavefront;
    const direction = network.graph.sideIn[target - network.hub];
    let trail = this.#trail;
    let top = 0;
    trail[0] = target;
    trail[1] = 0;
    labels[target] = 0;
    while (top >= 0) {
      const next = this.#follow(trail[top], trail[top + 1]++, direction);
      if (next === exhausted) top -= 2;
      if (next <= 0 || (labels[next] - base) >>> 0 > radius) continue;
      labels[next] = 0;
      top += 2;
      if (top === trail.length) trail = this.#trail = doubled(trail);
      trail[top] = next;
      trail[top + 1] = 0;
      if (next >= network.hub && this.#isOrigin(next, direction)) {
        this.#send(top, direction);
        return true;
      }
    }
    return false;
  }

  #isOrigin(node: number, direction: number): boolean {
    const network = this.#network;
    const slot = node - network.hub;
    if (slot === 0) return network.vacancies < 0 && direction !== network.seekingSide;
    return network.graph.sideIn[slot] !== direction && network.isWaiting(slot);
  }

  /** The node at the end of an arc if the arc is open and costs 0, else 0. */
  #follow(node: number, arc: number, direction: number): number {
    const network = this.#network;
    const { potential } = network;
    if (node < network.hub && arc < lastArc) {
      const undoes = direction * network.flow[4 * node + arc] < 0;
      if (arc === network.barredPort(direction) && !undoes) return 0;
      const next = network.through(node, arc);
      return direction * (potential[next] - potential[node]) === (undoes ? -1 : 1) ? next : 0;
    }
    const next = this.#followCostless(node, arc, direction);
    return next <= 0 || potential[next] === potential[node] ? next : 0;
  }

  #followCostless(node: number, arc: number, direction: number): number {
    const network = this.#network;
    const { hub, headingBits, joinedAt, isChosen, seekingSide } = network;
    if (node === hub) {
      const candidates = network.candidates();
      if (arc >= candidates.length) return exhausted;
      return isChosen[candidates[arc]] === (direction === seekingSide ? 1 : 0) ? hub + candidates[arc] : 0;
    }
    if (arc > lastArc) return exhausted;
    const slot = node < hub ? node >> headingBits : node - hub;
    const side = network.graph.sideIn[slot];
    if (node < hub) {
      return side !== 0 && (side === direction ? joinedAt[slot] === node : network.canJoinAt(node)) ? hub + slot : 0;
    }
    if (arc === lastArc) return side !== seekingSide && isChosen[slot] === (side === direction ? 1 : 0) ? hub : 0;
    if (side !== direction) return arc === 0 ? joinedAt[slot] : 0;
    const pose = (slot << headingBits) + arc;
    return arc >> headingBits === 0 && network.canJoinAt(pose) ? pose : 0;
  }

  #send(top: number, direction: number): void {
    const network = this.#network;
    const { hub, flow, joinedAt, isChosen } = network;
    const { labels, base } = this.#wavefront;
    const trail = this.#trail;
    for (let at = 0; at < top; at += 2) {
      const from = trail[at];
      const to = trail[at + 2];
      labels[to] = base;
      if (from < hub && to < hub) {
        const port = trail[at + 1] - 1;
        flow[4 * from + port] += direction;
        flow[4 * to + (port ^ 2)] -= direction;
      } else if (from === hub || to === hub) isChosen[from + to - 2 * hub] ^= 1;
      else {
        const slot = Math.max(from, to) - hub;
        const pose = Math.min(from, to);
        const joins = from > hub === (network.graph.sideIn[slot] === direction);
        if (joins) joinedAt[slot] = pose;
        else if (joinedAt[slot] === pose) joinedAt[slot] = 0;
      }
    }
    if (trail[top] === hub) network.vacancies++;
  }
}
