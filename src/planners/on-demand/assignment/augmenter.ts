import { doubled } from "../doubled.ts";
import type { FlowNetwork } from "./flow-network.ts";
import * as bits from "./node-flags.ts";
import type { Wavefront } from "./wavefront.ts";

const { doorFlag, inflowShift, none, outflowShift, terminalFlag } = bits;

const exhausted = -2;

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

  /**
   * Matches `target` if a way is left; the first target of a wavefront always has one. Dead ends lose their labels,
   * so all the walks after one wavefront share their cost. With the other `side`, it takes a seeker's match away instead.
   */
  augment(target: number, side: number = this.#network.sideOf(target)): void {
    const { potentials, labels, flags, strides, axisBit } = this.#network;
    const { base, radius } = this.#wavefront;
    const againstShift = side > 0 ? inflowShift : outflowShift;
    let trail = this.#trail;
    trail[0] = target;
    trail[1] = labels[target] = 0;
    for (let top = 0; top >= 0; ) {
      const node = trail[top];
      const own = flags[node];
      const potential = potentials[node];
      let arc = trail[top + 1];
      let next = none;
      // A pose's first four arcs are its ports. Flow takes only steps that cost 0, either way.
      for (; (own & terminalFlag) === 0 && arc < 4 && next === none; arc++) {
        const beyond = (node + (strides[((node & axisBit) << 2) + arc] & -((own >> arc) & 1))) | 0;
        const isTight = potentials[beyond] === potential + side || (own >> (againstShift + arc)) & 1;
        if (isTight && (labels[beyond] - base) >>> 0 <= radius) next = beyond;
      }
      while (next === none && own & (doorFlag | terminalFlag)) {
        next = this.#follow(node, arc++, side);
        if (next >= 0 && (potentials[next] !== potential || (labels[next] - base) >>> 0 > radius)) next = none;
      }
      if (next < 0) {
        top -= 2;
        continue;
      }
      trail[top + 1] = arc;
      top += 2;
      if (top === trail.length) trail = this.#trail = doubled(trail);
      trail[top] = next;
      trail[top + 1] = labels[next] = 0;
      if (flags[next] & terminalFlag && this.#isOrigin(next, side)) {
        this.#send(top, side);
        return;
      }
    }
  }

  #isOrigin(node: number, side: number): boolean {
    const network = this.#network;
    if (node === network.terminals.hub) return network.vacancies < 0 && side !== network.seekingSide;
    return network.sideOf(node) !== side && network.isWaiting(node);
  }

  /** The node at the end of an arc into or out of a terminal; `none` if it is closed, or `exhausted` after the last. */
  #follow(node: number, arc: number, side: number): number {
    const network = this.#network;
    const { terminals } = network;
    if (node < terminals.hub)
      return arc - 4 > 2 * network.axisBit ? exhausted : network.entranceAt(node, arc - 4, side);
    if (node === terminals.hub) {
      const candidates = network.candidates();
      if (arc >= candidates.length) return exhausted;
      return network.leadsToHub(candidates[arc], side) ? none : candidates[arc];
    }
    if (arc > 2) return exhausted;
    if (arc === 2) return network.leadsToHub(node, side) ? terminals.hub : none;
    if (network.sideOf(node) === side) return terminals.doorOf(node, arc);
    return arc === 0 ? terminals.joinOf(node) : none;
  }

  #send(top: number, side: number): void {
    const network = this.#network;
    const { terminals, labels } = network;
    const { hub } = terminals;
    const trail = this.#trail;
    for (let at = 0; at < top; at += 2) {
      const from = trail[at];
      const to = trail[at + 2];
      labels[to] = this.#wavefront.base;
      if (from === hub || to === hub) terminals.setChosen(from + to - hub, !terminals.isChosen(from + to - hub));
      else if (from > hub) this.#rejoin(from, to, network.sideOf(from) === side);
      else if (to > hub) this.#rejoin(to, from, network.sideOf(to) !== side);
      else network.addFlow(from, trail[at + 1] - 1, side);
    }
    if (trail[top] === hub) network.vacancies++;
  }

  /** A terminal that changes doors may join at the new one before it leaves the old. */
  #rejoin(terminal: number, door: number, joins: boolean): void {
    const { terminals } = this.#network;
    if (joins) terminals.setJoin(terminal, door);
    else if (terminals.joinOf(terminal) === door) terminals.setJoin(terminal, none);
  }
}
