import { batchesOf, type LogSource } from "../src/log/batches.ts";
import type { HorizonPlanned, MissionEnded, MissionEvent, Outcome } from "../src/log/events.ts";
import { checkPlannerFits, decide, giveUp } from "../src/mission/decide.ts";
import { foldEvents } from "../src/mission/fold.ts";
import type { MissionState } from "../src/mission/state.ts";
import type { Planner, PlannerIdentity } from "../src/planners/planner.ts";
import { type Difference, differencesOf, sameJson } from "./difference.ts";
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
  /** Why the mission ended, if it is not complete. */
  readonly reason?: string;
  readonly horizons: number;
  readonly steps: number;
  readonly recordedPlanner: Pick<PlannerIdentity, "name" | "revision">;
  readonly replayedPlanner: Pick<PlannerIdentity, "name" | "revision">;
  readonly motion: MotionSummary;
}

type Decided = HorizonPlanned | MissionEnded | undefined;

/**
 * Folds a log's inputs, takes each decision again as the coordinator did, and compares it in full. After the first
 * difference the rest of the log is only folded.
 */
export async function replayLog(batches: LogSource, options: ReplayOptions = {}): Promise<Replay> {
  const motion = new MotionComparer(options);
  let difference: Difference | undefined;
  let state: MissionState | undefined;
  for await (const batch of batchesOf(batches)) {
    motion.push(state, batch);
    const decidedAt = batch.findIndex(isDecision);
    const inputs = decidedAt < 0 ? batch : batch.slice(0, decidedAt);
    state = foldEvents(state, inputs);
    const planner = plannerFor(state.settings.planner, options.planner);
    checkPlannerFits(state.settings, planner);
    // Inputs with no decision after them: the planner had nothing to do.
    const wasAsked = decidedAt >= 0 || (!state.ending && inputs.some(({ type }) => inputTypes.has(type)));
    if (wasAsked) difference ??= decideAgain(state, planner, batch[decidedAt] as Decided);
    if (decidedAt >= 0) state = foldEvents(state, batch.slice(decidedAt));
    options.onProgress?.(state.horizon);
  }
  const { ending, horizon, steps, settings } = state ?? foldEvents(undefined, []);
  const [recordedPlanner, replayedPlanner] = [settings.planner, plannerFor(settings.planner, options.planner)].map(
    ({ name, revision }) => ({ name, revision }),
  );
  const status = ending?.status ?? "unfinished";
  const result = { identical: !difference, difference, complete: status === "complete", status } as const;
  return {
    ...result,
    ...(ending?.reason && { reason: ending.reason }),
    horizons: horizon,
    steps,
    recordedPlanner,
    replayedPlanner,
    motion: motion.summary(),
  };
}

const inputTypes = new Set<MissionEvent["type"]>([
  "robot-joined",
  "view-reported",
  "robot-lost",
  "blocks-lifted",
  "clock-advanced",
  "waiting-ended",
]);

function isDecision(event: MissionEvent): boolean {
  return event.type === "horizon-planned" || (event.type === "mission-ended" && !isByOperator(event));
}

/** When to stop waiting depends on the time of day, so that is taken from the log. */
function decideAgain(state: MissionState, planner: Planner, recorded: Decided): Difference | undefined {
  const gaveUp = recorded?.type === "mission-ended" && recorded.status === "partial";
  const replayed = decide(state, planner) ?? (gaveUp && state.status === "running" ? giveUp(state) : undefined);
  return compare(state.horizon + 1, recorded, replayed);
}

function isByOperator(ending: MissionEnded): boolean {
  return ending.status === "aborted" && !endsWithoutPlan(ending);
}

function compare(horizon: number, recorded: Decided, replayed: Decided): Difference | undefined {
  if (recorded?.type === "horizon-planned" && replayed?.type === "horizon-planned") {
    if (recorded.errand !== replayed.errand)
      return { horizon, field: "errand", recorded: recorded.errand ?? null, replayed: replayed.errand ?? null };
    if (recorded.horizon === horizon) return differencesOf(horizon, recorded, replayed)[0];
    return { horizon, field: "horizon", recorded: recorded.horizon, replayed: horizon };
  }
  // The wording of a reason may change between releases, so it is not compared.
  if (recorded?.type === "mission-ended" && replayed?.type === "mission-ended" && recorded.status === replayed.status) {
    const refusal =
      recorded.refusedPlan &&
      differencesOf(horizon, recorded.refusedPlan, replayed.refusedPlan ?? { length: 0, paths: [] })[0];
    if (refusal) return refusal;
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
