import type { Batches, HorizonPlanned, MissionEnded, MissionEvent, Outcome } from "../src/log/events.ts";
import { foldEvents } from "../src/mission/fold.ts";
import type { MissionState } from "../src/mission/state.ts";
import type { Planner, PlannerIdentity } from "../src/planners/planner.ts";
import { type Difference, differencesOf, sameJson } from "./difference.ts";
import { DrivenCoordinator } from "./driven-coordinator.ts";
import { MotionComparer, type MotionOptions, type MotionSummary } from "./measured.ts";
import { endsWithoutPlan } from "./moments.ts";
import { plannerFor } from "./replan.ts";

export type { Difference };

export interface ReplayOptions extends MotionOptions {
  /** The default is the built-in planner that the log names. */
  readonly planner?: Planner;
  /** Called after each batch, with the last horizon read. */
  readonly onProgress?: (horizon: number) => void;
}

export interface Replay {
  /** Every decision that the log holds came out the same. The log may still be unfinished. */
  readonly identical: boolean;
  readonly difference?: Difference;
  /** The log is whole, and its mission covered everything. */
  readonly complete: boolean;
  readonly status: Outcome | "unfinished";
  readonly horizons: number;
  readonly steps: number;
  readonly recordedPlanner: Pick<PlannerIdentity, "name" | "revision">;
  readonly replayedPlanner: Pick<PlannerIdentity, "name" | "revision">;
  readonly motion: MotionSummary;
}

type Decided = HorizonPlanned | MissionEnded | undefined;

/**
 * Feeds a log's inputs through the coordinator's machine and the planner, and compares every decision in full.
 * After the first difference the rest of the log is only folded.
 */
export async function replayLog(batches: Batches, options: ReplayOptions = {}): Promise<Replay> {
  const motion = new MotionComparer(options);
  let replayer: Replayer | undefined;
  let difference: Difference | undefined;
  let state: MissionState | undefined;
  for await (const batch of batches) {
    motion.push(state, batch);
    if (!difference) {
      const rest = replayer ? batch : batch.slice(1);
      replayer ??= new Replayer(batch[0], options.planner);
      difference = replayer.push(rest);
    }
    state = replayer && !difference ? replayer.state : foldEvents(state, batch);
    options.onProgress?.(state.horizon);
  }
  const { ending, horizon, steps, settings } = state ?? foldEvents(undefined, []);
  const [recordedPlanner, replayedPlanner] = [settings.planner, plannerFor(settings.planner, options.planner)].map(
    ({ name, revision }) => ({ name, revision }),
  );
  const status = ending?.status ?? "unfinished";
  const result = { identical: !difference, difference, complete: status === "complete", status } as const;
  return { ...result, horizons: horizon, steps, recordedPlanner, replayedPlanner, motion: motion.summary() };
}

class Replayer {
  readonly #planner: Planner;
  #coordinator: DrivenCoordinator;

  constructor(first: MissionEvent, given: Planner | undefined) {
    this.#planner = plannerFor(foldEvents(undefined, [first]).settings.planner, given);
    this.#coordinator = new DrivenCoordinator({ opening: [first], planner: this.#planner });
  }

  get state(): MissionState {
    return this.#coordinator.context.mission;
  }

  push(batch: readonly MissionEvent[]): Difference | undefined {
    let inputs: MissionEvent[] = [];
    for (const event of batch) {
      if (event.type === "committed") continue;
      if (event.type === "horizon-planned" || (event.type === "mission-ended" && !isByOperator(event))) {
        const difference = this.#decide(inputs, event);
        if (difference) return difference;
      } else if ("robot" in event || event.type === "blocks-lifted") {
        inputs.push(event);
        continue;
      } else {
        this.#intervene(inputs, event);
      }
      inputs = [];
    }
    // Inputs without a decision: the mission was paused, or the planner could get to no goal.
    return inputs.length > 0 ? this.#decide(inputs, undefined) : undefined;
  }

  #decide(inputs: readonly MissionEvent[], recorded: Decided): Difference | undefined {
    const horizon = this.state.horizon + 1;
    const givesUp = recorded?.type === "mission-ended" && recorded.status === "partial";
    let replayed = decisionIn(this.#coordinator.send({ type: "settled", inputs }));
    if (givesUp) replayed ??= decisionIn(this.#coordinator.giveUp());
    return compare(horizon, recorded, replayed);
  }

  /** An operator's command, or a takeover. These are inputs, so there is nothing to compare. */
  #intervene(inputs: readonly MissionEvent[], event: MissionEvent): void {
    const isCommand = event.type === "mission-paused" || event.type === "mission-resumed";
    if (isCommand && inputs.length === 0 && this.#coordinator.isWaiting) {
      this.#coordinator.send({ type: "command", command: event.type === "mission-paused" ? "pause" : "resume" });
    } else {
      const state = foldEvents(this.state, [...inputs, event]);
      this.#coordinator = new DrivenCoordinator({ state, planner: this.#planner });
    }
  }
}

function isByOperator(ending: MissionEnded): boolean {
  return ending.status === "aborted" && !endsWithoutPlan(ending);
}

function decisionIn(events: readonly MissionEvent[]): Decided {
  return events.find((event) => event.type === "horizon-planned" || event.type === "mission-ended");
}

function compare(horizon: number, recorded: Decided, replayed: Decided): Difference | undefined {
  if (recorded?.type === "horizon-planned" && replayed?.type === "horizon-planned") {
    if (recorded.horizon === horizon) return differencesOf(horizon, recorded, replayed)[0];
    return { horizon, field: "horizon", recorded: recorded.horizon, replayed: horizon };
  }
  // The wording of a reason may change between releases, so it is not compared.
  if (recorded?.type === "mission-ended" && replayed?.type === "mission-ended" && recorded.status === replayed.status) {
    if (sameJson(recorded.left, replayed.left)) return undefined;
    return { horizon, field: "left", recorded: recorded.left, replayed: replayed.left };
  }
  if (!recorded && !replayed) return undefined;
  return { horizon, field: "event", recorded: describe(recorded), replayed: describe(replayed) };
}

function describe(decided: Decided): string | null {
  if (decided?.type !== "mission-ended") return decided?.type ?? null;
  return `mission-ended as ${decided.status}${decided.reason ? `: ${decided.reason}` : ""}`;
}
