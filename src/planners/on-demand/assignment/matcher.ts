import { Augmenter } from "./augmenter.ts";
import type { FlowNetwork } from "./flow-network.ts";
import { rankOf } from "./ties.ts";
import { Wavefront } from "./wavefront.ts";

const T = (globalThis as any).T ?? {};
/** A search that stays below this many cells is cheaper alone than in a sweep. */
const nearbyCells = T.nearby ?? 64;

/** Finds the cheapest flow that matches a set of seekers. */
export class Matcher {
  readonly #network: FlowNetwork;
  readonly #wavefront: Wavefront;
  readonly #augmenter: Augmenter;
  #contested = new Set<number>();

  constructor(network: FlowNetwork) {
    this.#network = network;
    this.#wavefront = new Wavefront(network);
    this.#augmenter = new Augmenter(network, this.#wavefront);
  }

  /**
   * Returns the slots of the contested terminals: those in parts of the grid that have more seekers than partners.
   * They are matched, but not always to the best seekers.
   */
  match(seekers: readonly number[]): ReadonlySet<number> {
    this.#contested = new Set();
    const budget = nearbyCells << this.#network.headingBits;
    const distant = seekers.filter((seeker) => !this.#matchAlone(seeker, budget));
    if (distant.length > 0) this.#matchTogether(distant);
    return this.#contested;
  }

  /** One shortest augmenting path. False if it is not found within the budget. */
  #matchAlone(seeker: number, budget: number): boolean {
    const network = this.#network;
    const { hub, isChosen } = network;
    network.vacancies = 1;
    if (!this.#wavefront.spread([hub + seeker], network.seekingSide, 1, budget)) return false;
    const { targets } = this.#wavefront;
    if (targets.length === 0) {
      this.#noteContested();
      return true;
    }
    const rank = (target: number): number => rankOf(network.round, network.graph.cellIn[target - hub]);
    const best = targets.reduce((first, second) => (rank(second) < rank(first) ? second : first));
    isChosen[seeker] = isChosen[best - hub] = 1;
    network.vacancies = 0;
    this.#augmenter.augment(best);
    return true;
  }

  /**
   * Chooses the nearest partners for all seekers at once, then sweeps from the waiting terminals of each side in
   * turn. A crowd that heads the same way is matched in a few sweeps, where each seeker alone would take one.
   */
  #matchTogether(seekers: readonly number[]): void {
    const network = this.#network;
    const wavefront = this.#wavefront;
    const { hub, isChosen, seekingSide } = network;
    for (const seeker of seekers) isChosen[seeker] = 1;
    network.vacancies = seekers.length;
    let waiting = seekers.map((slot) => hub + slot);
    wavefront.spread(waiting, seekingSide, waiting.length);
    let partners = wavefront.targets.slice(0, waiting.length);
    for (const partner of partners) isChosen[partner - hub] = 1;
    network.vacancies -= partners.length;
    for (const partner of partners) this.#augmenter.augment(partner);
    const isWaiting = (node: number): boolean => network.isWaiting(node - hub);
    for (let direction = -seekingSide; ; direction = -direction) {
      waiting = waiting.filter(isWaiting);
      partners = network
        .candidates()
        .map((slot) => hub + slot)
        .filter(isWaiting);
      if (waiting.length === 0 && partners.length === 0) return;
      if (direction === seekingSide) {
        wavefront.spread(network.vacancies < 0 ? [hub] : waiting, direction, Math.max(1, partners.length));
        if (wavefront.targets.length === 0) {
          this.#noteContested();
          for (const seeker of waiting) isChosen[seeker - hub] = 0;
          network.vacancies -= waiting.length;
        }
      } else if (waiting.length > 0) wavefront.spread(partners, direction, waiting.length);
      else continue;
      for (const target of wavefront.targets) this.#augmenter.augment(target);
    }
  }

  /** After a wavefront that ran out of nodes. */
  #noteContested(): void {
    const { hub, graph, seekingSide } = this.#network;
    const { settled, settledCount } = this.#wavefront;
    for (let at = 0; at < settledCount; at++) {
      if (settled[at] > hub && graph.sideIn[settled[at] - hub] !== seekingSide) this.#contested.add(settled[at] - hub);
    }
  }
}
