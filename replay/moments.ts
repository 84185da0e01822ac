import { InputError } from "../src/errors.ts";
import { batchesOf, type LogSource } from "../src/log/batches.ts";
import type { Batch, HorizonPlanned, MissionEnded, MissionEvent } from "../src/log/events.ts";
import { foldEvents } from "../src/mission/fold.ts";
import { type MissionState, nextStepOf } from "../src/mission/state.ts";

/** One horizon, at the instant when it was planned. */
export interface Moment {
  readonly horizon: number;
  /** The steps that the mission had taken before it. */
  readonly step: number;
  /** What the coordinator knew: the horizon's views are in, and its plan is not. */
  readonly state: MissionState;
  /** The events since the plan before, without commits. */
  readonly inputs: readonly MissionEvent[];
  readonly plan: HorizonPlanned;
}

/** Folds events as they come, however they are divided, and stops at each plan. */
export class MomentFinder {
  #state: MissionState | undefined;
  #inputs: MissionEvent[] = [];

  /** The state after all events so far. */
  get state(): MissionState | undefined {
    return this.#state;
  }

  /** The events since the last plan. */
  get inputs(): readonly MissionEvent[] {
    return this.#inputs;
  }

  /** Folds events that end with a plan or its commit, without stopping at any. */
  skip(events: readonly MissionEvent[]): void {
    [this.#state, this.#inputs] = [foldEvents(this.#state, events), []];
  }

  push(events: readonly MissionEvent[]): Moment[] {
    const moments: Moment[] = [];
    let folded = 0;
    events.forEach((event, at) => {
      if (event.type === "horizon-planned") {
        const state = foldEvents(this.#state, events.slice(folded, at));
        moments.push({
          horizon: event.horizon,
          step: nextStepOf(state),
          state,
          inputs: this.#inputs,
          plan: event,
        });
        [this.#state, this.#inputs, folded] = [state, [], at];
      } else if (event.type !== "committed" && event.type !== "mission-started") {
        this.#inputs.push(event);
      }
    });
    if (folded < events.length) this.#state = foldEvents(this.#state, events.slice(folded));
    return moments;
  }
}

/** Every planned horizon of a log, in order. */
export async function* momentsOf(batches: LogSource): AsyncGenerator<Moment> {
  const finder = new MomentFinder();
  for await (const batch of batchesOf(batches)) yield* finder.push(batch);
}

/** A fold has a cost of its own, which would add up over the thousands of small batches of continuous timing. */
const eventsPerSkip = 4096;

/** Reads up to a horizon's plan, and returns its moment if the log has it. */
async function seek(finder: MomentFinder, log: AsyncIterator<Batch>, horizon: number): Promise<Moment | undefined> {
  let skipped: Batch[] = [];
  let count = 0;
  const skip = (): void => {
    if (count > 0) finder.skip(skipped.flat());
    [skipped, count] = [[], 0];
  };
  for (let next = await log.next(); !next.done; next = await log.next()) {
    const plan = next.value.at(-2);
    if (plan?.type === "horizon-planned" && plan.horizon < horizon) {
      skipped.push(next.value);
      count += next.value.length;
      if (count >= eventsPerSkip) skip();
      continue;
    }
    skip();
    const found = finder.push(next.value).find((moment) => moment.horizon === horizon);
    if (found) return found;
  }
  skip();
  return undefined;
}

/** One horizon of a log. Nothing is planned, and the log is read no further than that. */
export async function momentAt(batches: LogSource, horizon: number): Promise<Moment> {
  const [finder, log] = [new MomentFinder(), batchesOf(batches)];
  const found = await seek(finder, log, horizon).finally(() => log.return(undefined));
  if (!found) throw missingHorizon(horizon, finder.state?.horizon ?? 0);
  return found;
}

/** In lockstep, the events up to the next plan. In continuous timing, how each of the plan's paths ended. */
async function outcomeOf({ state, plan }: Moment, rest: AsyncIterable<Batch>): Promise<MissionEvent[]> {
  const awaited = new Set(plan.paths.flatMap(({ robot, moves }) => (moves ? robot : [])));
  const outcome: MissionEvent[] = [];
  for await (const batch of rest) {
    if (state.settings.timing) {
      const ends = batch.filter((event) => event.type === "view-reported" || event.type === "robot-lost");
      outcome.push(...ends.filter(({ robot }) => awaited.has(robot)));
      for (const { robot } of ends) awaited.delete(robot);
      if (awaited.size === 0) break;
    } else {
      outcome.push(...batch.filter(({ type }) => type !== "committed" && type !== "horizon-planned"));
      if (batch.some(({ type }) => type === "horizon-planned")) break;
    }
  }
  return outcome;
}

/**
 * One horizon, and how it turned out: the events after its plan, up to the next plan or the end of the log; in
 * continuous timing, the reports on its paths. The horizon in which a mission ended for want of a plan counts too,
 * with the plan that was refused, or one of no steps.
 */
export async function momentWithOutcome(
  batches: LogSource,
  horizon: number,
): Promise<Moment & { readonly outcome: readonly MissionEvent[]; readonly refusal?: string }> {
  const [finder, log] = [new MomentFinder(), batchesOf(batches)];
  try {
    const found = await seek(finder, log, horizon);
    if (found) return { ...found, outcome: await outcomeOf(found, log) };
  } finally {
    await log.return(undefined);
  }
  const { state, inputs } = finder;
  if (!state?.ending || !endsWithoutPlan(state.ending)) throw missingHorizon(horizon, state?.horizon ?? 0);
  if (horizon !== state.horizon + 1) throw missingHorizon(horizon, state.horizon + 1);
  const plan = { type: "horizon-planned", horizon, length: 0, paths: [], ...state.ending.refusedPlan } as const;
  const refusal = state.ending.refusedPlan && state.ending.reason;
  return { horizon, step: nextStepOf(state), state, inputs, plan, outcome: [], ...(refusal && { refusal }) };
}

/** Whether the mission ended because its planner failed or found no path. That is the only abort not by an operator. */
export function endsWithoutPlan({ status, reason }: MissionEnded): boolean {
  return status === "partial" || (status === "aborted" && /^the planner ".*" failed/.test(reason ?? ""));
}

function missingHorizon(horizon: number, last: number): InputError {
  const held = last === 0 ? "no planned horizon" : `horizons 1 to ${last}`;
  return new InputError(`there is no horizon ${horizon}: the log holds ${held}`);
}

/** The state after the last whole batch of a log. */
export async function finalState(batches: LogSource): Promise<MissionState> {
  let state: MissionState | undefined;
  for await (const batch of batchesOf(batches)) state = foldEvents(state, batch);
  return state ?? foldEvents(undefined, []);
}
