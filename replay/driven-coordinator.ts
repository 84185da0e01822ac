import { type Actor, assign, createActor, type InspectionEvent } from "xstate";
import { type CoordinatorEvent, coordinatorMachine } from "../machines/coordinator.ts";
import { propose } from "../machines/coordinator-context.ts";
import type { Phase } from "../machines/membership.ts";
import type { Order } from "../machines/protocol.ts";
import type { MissionState } from "../src/mission/state.ts";
import type { Plan } from "../src/planners/planner.ts";

/** A clock on which no timer fires. What timers brought about is in the log. */
export const stoppedClock = { setTimeout: (): number => 0, clearTimeout: (): void => {} };

export interface DrivenInput {
  readonly state: MissionState;
  /** It is taken as recorded, be it an errand's, and neither made nor checked again. */
  readonly plan: Plan;
  readonly send?: (order: Order) => void;
  readonly inspect?: (event: InspectionEvent) => void;
}

/** The real coordinator machine, driven by hand: it takes its plan only when it is sent `settled`, and every batch is stored at once. */
export class DrivenCoordinator {
  readonly #actor: Actor<typeof coordinatorMachine>;

  constructor({ state, plan, send = () => {}, inspect }: DrivenInput) {
    const ports = { send, store: (): void => this.#actor.send({ type: "stored" }), probe: (): void => {} };
    const planned = { ...plan, type: "horizon-planned", horizon: state.horizon + 1 } as const;
    const planner = { ...state.settings.planner, plan: () => plan };
    const machine = coordinatorMachine.provide({
      actions: {
        settle: () => {},
        plan: assign(({ context }) => ({ ...propose(context, [planned]), decided: "plan" })),
      },
    });
    this.#actor = createActor(machine, {
      id: "coordinator",
      input: { state, opening: [], planner, ports },
      clock: stoppedClock,
      inspect,
    });
    // Errors are thrown from `send`; without an observer the actor would also throw them from a timer.
    this.#actor.subscribe({ error: () => {} });
    this.#actor.start();
  }

  /** Each robot's state in the membership chart. */
  get phases(): readonly Phase[] {
    return this.#actor.getSnapshot().context.roster.members.map(({ phase }) => phase);
  }

  send(event: CoordinatorEvent): void {
    this.#actor.send(event);
    const snapshot = this.#actor.getSnapshot();
    if (snapshot.status === "error") throw snapshot.error;
  }
}
