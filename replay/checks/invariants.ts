import { messageOf } from "../../src/errors.ts";
import type { MissionEvent } from "../../src/log/events.ts";
import { type Moment, MomentFinder } from "../moments.ts";
import type { Violation } from "./catalogue.ts";

/** A rule of the user's own, checked at each planned horizon. */
export interface Invariant {
  readonly name: string;
  /** Yields or returns what is wrong at this moment; nothing if all is well. */
  check(moment: Moment): Iterable<string | { readonly robot?: number; readonly message: string }> | string | undefined;
}

/** Folds the log for the users' invariants. The built-in checks never see this state. */
export class InvariantRunner {
  readonly #invariants: readonly Invariant[];
  readonly #record: (violation: Violation) => void;
  readonly #finder = new MomentFinder();

  constructor(invariants: readonly Invariant[], record: (violation: Violation) => void) {
    this.#invariants = invariants;
    this.#record = record;
  }

  push(events: readonly MissionEvent[]): void {
    for (const moment of this.#finder.push(events)) {
      for (const invariant of this.#invariants) this.#run(invariant, moment);
    }
  }

  #run(invariant: Invariant, moment: Moment): void {
    const place = { check: invariant.name, horizon: moment.horizon };
    try {
      const result = invariant.check(moment) ?? [];
      for (const finding of typeof result === "string" ? [result] : result) {
        this.#record({ ...place, ...(typeof finding === "string" ? { message: finding } : finding) });
      }
    } catch (error) {
      // So that an invariant can be written with a test library's assertions.
      this.#record({ ...place, message: messageOf(error) });
    }
  }
}
