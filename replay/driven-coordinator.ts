import { type Actor, createActor, type InspectionEvent } from "xstate";
import { type CoordinatorEvent, coordinatorMachine } from "../machines/coordinator.ts";
import type { CoordinatorContext } from "../machines/coordinator-context.ts";
import type { Order } from "../machines/protocol.ts";
import type { MissionEvent } from "../src/log/events.ts";
import type { MissionState } from "../src/mission/state.ts";
import type { Planner } from "../src/planners/planner.ts";

/** A clock on which no timer fires. What timers brought about is in the log. */
export const stoppedClock = { setTimeout: (): number => 0, clearTimeout: (): void => {} };

export interface DrivenInput {
  readonly state?: MissionState;
  readonly opening?: readonly MissionEvent[];
  readonly planner: Planner;
  readonly send?: (order: Order) => void;
  readonly inspect?: (event: InspectionEvent) => void;
}

/**
 * The real coordinator machine, driven by a log. Two things that depend on the time of day are taken from the log
 * instead: which inputs a horizon has, and when to stop waiting for goals that are out of reach.
 */
export class DrivenCoordinator {
  readonly #actor: Actor<typeof coordinatorMachine>;
  readonly #unacknowledged: (readonly MissionEvent[])[] = [];
  #outOfPatience = false;

  constructor({ state, opening = [], planner, send = () => {}, inspect }: DrivenInput) {
    const machine = coordinatorMachine.provide({
      actions: { settle: () => {} },
      guards: { isHopeless: () => this.#outOfPatience },
    });
    const store = ({ events }: { readonly events: readonly MissionEvent[] }): void => {
      this.#unacknowledged.push(events);
    };
    const ports = { send, store, probe: (): void => {} };
    this.#actor = createActor(machine, {
      id: "coordinator",
      input: { state, opening, planner, ports },
      clock: stoppedClock,
      inspect,
    });
    // Errors are thrown from `#drain`; without an observer the actor would also throw them from a timer.
    this.#actor.subscribe({ error: () => {} });
    this.#actor.start();
    this.#drain();
  }

  get context(): CoordinatorContext {
    return this.#actor.getSnapshot().context;
  }

  /** Whether it is between horizons or gathering, where an operator's command is heard at once. */
  get isWaiting(): boolean {
    return this.#actor.getSnapshot().matches("waiting");
  }

  /** Returns the events that the machine stores in answer. */
  send(event: CoordinatorEvent): MissionEvent[] {
    this.#actor.send(event);
    return this.#drain();
  }

  /** Ends the wait of a stalled coordinator. */
  giveUp(): MissionEvent[] {
    this.#outOfPatience = true;
    return this.send({ type: "tick" });
  }

  #drain(): MissionEvent[] {
    let stored: MissionEvent[] = [];
    for (;;) {
      const snapshot = this.#actor.getSnapshot();
      if (snapshot.status === "error") throw snapshot.error;
      const batch = this.#unacknowledged.shift();
      if (!batch) return stored;
      stored = stored.concat(batch);
      this.#actor.send({ type: "stored" });
    }
  }
}
