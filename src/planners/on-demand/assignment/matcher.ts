import { Augmenter } from "./augmenter.ts";
import type { FlowNetwork } from "./flow-network.ts";
import { none } from "./node-flags.ts";
import { rankOf } from "./ties.ts";
import { Wavefront } from "./wavefront.ts";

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
   * Returns the cells of the contested candidates: those in parts of the grid that have more seekers than candidates.
   * They are matched, but not always to the best seekers.
   */
  match(seekers: readonly number[], budget: number): ReadonlySet<number> {
    this.#contested = new Set();
    this.#wavefront.reset();
    const distant = seekers.filter((seeker) => !this.#matchAlone(seeker, budget));
    if (distant.length > 0) this.#sweep(distant, this.#chooseNearest(distant));
    return this.#contested;
  }

  /** The cheapest flow if any seeker may do without a partner, at a cost of `range`. Returns those that do. */
  matchWithin(seekers: readonly number[], range: number): number[] {
    const network = this.#network;
    const { terminals, axisBit } = network;
    this.#wavefront.reset();
    for (const seeker of seekers) {
      network.vacancies = 1;
      // A TurtleBot's doors are one step on.
      const quitter = this.#wavefront.spreadWithin(seeker, range - axisBit);
      if (quitter === none) this.#takeBest(seeker);
      else if (quitter !== seeker) {
        terminals.setChosen(seeker, true);
        terminals.setChosen(quitter, false);
        this.#augmenter.augment(quitter, -network.seekingSide);
      }
    }
    return seekers.filter((seeker) => !terminals.isChosen(seeker));
  }

  /** After `matchWithin`, matches the rest of the seekers of a part, which has at least as many candidates. */
  matchPart(seekers: readonly number[], candidates: number[], fewSeekers: number): void {
    const distant = seekers.filter((seeker) => !this.#network.terminals.isChosen(seeker));
    this.#network.confineHub(candidates);
    if (distant.length > fewSeekers) this.#sweep(distant, this.#chooseNearest(distant), true);
    else for (const seeker of distant) this.#matchAlone(seeker);
  }

  /** One shortest augmenting path. False if the budget is not enough to find it or to rule it out. */
  #matchAlone(seeker: number, budget?: number): boolean {
    const network = this.#network;
    network.vacancies = 1;
    if (!this.#wavefront.spread([seeker], network.seekingSide, 1, budget)) return false;
    if (this.#wavefront.targets.length === 0) this.#noteContested();
    else this.#takeBest(seeker);
    return true;
  }

  #takeBest(seeker: number): void {
    const network = this.#network;
    const { terminals, problem } = network;
    const { targets } = this.#wavefront;
    let best = none;
    let bestRank = Number.POSITIVE_INFINITY;
    for (const target of targets) {
      const rank = rankOf(problem, terminals.cellOf(target));
      if (rank >= bestRank) continue;
      best = target;
      bestRank = rank;
    }
    terminals.setChosen(seeker, true);
    terminals.setChosen(best, true);
    network.vacancies = 0;
    this.#augmenter.augment(best);
  }

  /** A first guess: as many candidates as there are seekers, the nearest to any of them. */
  #chooseNearest(seekers: readonly number[]): number[] {
    const network = this.#network;
    network.vacancies = seekers.length;
    this.#wavefront.spread(seekers, network.seekingSide, seekers.length);
    const chosen = this.#wavefront.targets.slice(0, seekers.length);
    for (const terminal of [...seekers, ...chosen]) network.terminals.setChosen(terminal, true);
    network.vacancies -= chosen.length;
    for (const terminal of chosen) this.#augmenter.augment(terminal);
    return chosen;
  }

  /**
   * Sweeps from all waiting terminals of one side, then of the other, until none waits. A crowd that heads the same
   * way is matched in a few sweeps, where each seeker alone would take one. The two sides get equal shares of the work.
   */
  #sweep(allSeekers: readonly number[], allChosen: readonly number[], choosesAgain = false): void {
    const network = this.#network;
    const wavefront = this.#wavefront;
    const { seekingSide } = network;
    let [seekers, chosen] = [allSeekers, allChosen];
    for (let seekersLead = 1; ; ) {
      seekers = seekers.filter((terminal) => network.isWaiting(terminal));
      chosen = chosen.filter((terminal) => network.isWaiting(terminal));
      if (seekers.length === 0 && chosen.length === 0) return;
      if (seekersLead > 0 && seekers.length > 0 && chosen.length > 0) {
        wavefront.spread(chosen, -seekingSide, seekers.length);
        seekersLead -= wavefront.settledCount;
      } else {
        const origins = seekers.length > 0 ? seekers : [network.terminals.hub];
        if (choosesAgain && network.vacancies === 0) chosen = this.#chooseAgain(seekers, chosen);
        else wavefront.spread(origins, seekingSide, Math.max(1, chosen.length));
        seekersLead += wavefront.settledCount;
        if (wavefront.targets.length === 0) this.#giveUp(seekers);
      }
      for (const target of wavefront.targets) this.#augmenter.augment(target);
    }
  }

  /**
   * A sweep from the seekers that first takes back each choice that is no better than another. Through the hub a sweep
   * swaps only for the candidates at one distance, so a crowd would need a sweep for each step along a frontier.
   */
  #chooseAgain(seekers: readonly number[], chosen: readonly number[]): number[] {
    const network = this.#network;
    const { terminals, potentials } = network;
    const kept: number[] = [];
    for (const candidate of chosen) {
      if (potentials[candidate] === potentials[terminals.hub]) terminals.setChosen(candidate, false);
      else kept.push(candidate);
    }
    network.vacancies = chosen.length - kept.length;
    this.#wavefront.spreadAndChoose(seekers, chosen.length);
    return [...new Set([...kept, ...this.#wavefront.targets])];
  }

  /** Later sweeps from the hub undo the choices that were made for these seekers. */
  #giveUp(seekers: readonly number[]): void {
    this.#noteContested();
    for (const seeker of seekers) this.#network.terminals.setChosen(seeker, false);
    this.#network.vacancies -= seekers.length;
  }

  /** After a wavefront that ran out of nodes. */
  #noteContested(): void {
    const network = this.#network;
    const { terminals, seekingSide } = network;
    for (const node of this.#wavefront.settled.subarray(0, this.#wavefront.settledCount)) {
      const isCandidate = node > terminals.hub && network.sideOf(node) !== seekingSide;
      if (isCandidate) this.#contested.add(terminals.cellOf(node));
    }
  }
}
