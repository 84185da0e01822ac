import type { Route, Routes } from "./route.ts";

/** Why a route was killed: the other participant stands on it and stays, or the two cross over or nest. */
export type KillCause = "inactive" | "killed" | "off-limits" | "crossover" | "nested";

/** `first` moves before `second` because it starts on the other's route, or passes the other's goal. */
export type PrecedenceCause = "start" | "goal";

/** What a robot would have met had it set out one step sooner. `robot` is an id, since it may be a non-participant. */
export interface Hindrance {
  readonly kind: "same-cell" | "head-on" | "ring" | "goal-in-use" | "parked";
  readonly robot: number;
  readonly cell: number;
  readonly step: number;
}

/** Hears each decision of the stages as it is made. Only `explain` passes one. Numbers are participants. */
export interface StageListener {
  /** Only trips of up to `range` steps are assigned, since `period` does not divide the horizon. */
  postponed(range: number, period: number): void;
  assigned(routes: Routes): void;
  /** The non-participant with the id `robot` could get to the goal in about `steps`. */
  dropped(participant: number, robot: number, steps: number): void;
  /** The stages after the assignment begin, or begin again. */
  passBegan(): void;
  killed(participant: number, cause: KillCause, other: number): void;
  revived(participant: number, route: Route, from: number): void;
  notRevived(participant: number, from: number, clashesWith: number): void;
  precedes(first: number, second: number, cause: PrecedenceCause): void;
  cycleBroken(participant: number, cycle: readonly number[]): void;
  delayed(participant: number, offset: number, hindrance: Hindrance): void;
  inactivated(participant: number, hindrance: Hindrance): void;
}
