import { doubled } from "../doubled.ts";
import type { FlowNetwork } from "./flow-network.ts";
import * as layout from "./node-layout.ts";
import type { Wavefront } from "./wavefront.ts";

const { atChosen, atDoors, atFlags, atJoin, atLabel, atPorts, atPotential } = layout;
const { carrierFlag, doorFlag, hub, terminalFlag } = layout;

const exhausted = -1;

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
   * so all the walks after one wavefront share their cost.
   */
  augment(target: number): void {
    const { records } = this.#network;
    const { base, radius } = this.#wavefront;
    const side = this.#network.sideOf(target);
    let trail = this.#trail;
    trail[0] = target;
    trail[1] = records[target + atLabel] = 0;
    for (let top = 0; top >= 0; ) {
      const node = trail[top];
      let arc = trail[top + 1];
      let next = exhausted;
      if ((records[node + atFlags] & (carrierFlag | doorFlag | terminalFlag)) === 0) {
        const onward = records[node + atPotential] + side;
        while (arc < 4 && next === exhausted) {
          const beyond = records[node + atPorts + arc++];
          if (records[beyond + atPotential] === onward && (records[beyond + atLabel] - base) >>> 0 <= radius)
            next = beyond;
        }
      } else {
        do next = this.#follow(node, arc++, side);
        while (next === 0 || (next > 0 && (records[next + atLabel] - base) >>> 0 > radius));
      }
      if (next === exhausted) {
        top -= 2;
        continue;
      }
      trail[top + 1] = arc;
      top += 2;
      if (top === trail.length) trail = this.#trail = doubled(trail);
      trail[top] = next;
      trail[top + 1] = records[next + atLabel] = 0;
      if (records[next + atFlags] & terminalFlag && this.#isOrigin(next, side)) {
        this.#send(top, side);
        return;
      }
    }
  }

  #isOrigin(node: number, side: number): boolean {
    const network = this.#network;
    if (node === hub) return network.vacancies < 0 && side !== network.seekingSide;
    return network.sideOf(node) !== side && network.isWaiting(node);
  }

  /** The node at the end of an arc if the arc is open and costs 0, else 0. A pose's first four arcs are its ports. */
  #follow(node: number, arc: number, side: number): number {
    const network = this.#network;
    const { records } = network;
    const isPose = (records[node + atFlags] & terminalFlag) === 0;
    const isStep = isPose && arc < 4;
    let next: number;
    if (isStep) next = records[node + atPorts + arc];
    else if (isPose) next = this.#toTerminal(node, arc - 4, side);
    else next = node === hub ? this.#fromHub(arc, side) : this.#fromTerminal(node, arc, side);
    if (next <= 0) return next;
    const rise = Math.imul(side, records[next + atPotential] - records[node + atPotential]);
    return rise === (isStep ? network.costAt(node, arc, side) : 0) ? next : 0;
  }

  #toTerminal(pose: number, which: number, side: number): number {
    const network = this.#network;
    if ((network.records[pose + atFlags] & doorFlag) === 0 || which >= (network.hasTurns ? 3 : 1)) return exhausted;
    const terminal = network.terminalBeside(pose, which);
    return terminal !== 0 && network.canEnter(terminal, pose, side) ? terminal : 0;
  }

  #fromHub(arc: number, side: number): number {
    const candidates = this.#network.candidates();
    if (arc >= candidates.length) return exhausted;
    return this.#network.leadsToHub(candidates[arc], side) ? 0 : candidates[arc];
  }

  #fromTerminal(terminal: number, arc: number, side: number): number {
    const network = this.#network;
    if (arc > 2) return exhausted;
    if (arc === 2) return network.leadsToHub(terminal, side) ? hub : 0;
    if (network.sideOf(terminal) === side) return network.records[terminal + atDoors + arc];
    return arc === 0 ? network.records[terminal + atJoin] : 0;
  }

  #send(top: number, side: number): void {
    const network = this.#network;
    const { records } = network;
    const trail = this.#trail;
    for (let at = 0; at < top; at += 2) {
      const from = trail[at];
      const to = trail[at + 2];
      records[to + atLabel] = this.#wavefront.base;
      if (from === hub || to === hub) records[from + to - hub + atChosen] ^= 1;
      else if (records[from + atFlags] & terminalFlag) this.#rejoin(from, to, network.sideOf(from) === side);
      else if (records[to + atFlags] & terminalFlag) this.#rejoin(to, from, network.sideOf(to) !== side);
      else network.addFlow(from, trail[at + 1] - 1, side);
    }
    if (trail[top] === hub) network.vacancies++;
  }

  /** A terminal that changes doors may join at the new one before it leaves the old. */
  #rejoin(terminal: number, door: number, joins: boolean): void {
    const { records } = this.#network;
    if (joins) records[terminal + atJoin] = door;
    else if (records[terminal + atJoin] === door) records[terminal + atJoin] = 0;
  }
}
