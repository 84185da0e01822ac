import { setImmediate as nextTurn } from "node:timers/promises";
import { nativeDigest } from "../files/digest.ts";
import { CoveyError } from "../src/errors.ts";
import { emptyLog, type SealedBatch, sealBatch } from "../src/log/chain.ts";
import { endMission } from "../src/mission/decide.ts";
import { foldEvents } from "../src/mission/fold.ts";
import { type Scenario, simulateRounds } from "../src/mission/simulate.ts";
import type { MissionTime } from "../src/mission/simulation/move-timer.ts";
import type { MissionState } from "../src/mission/state.ts";
import type { LogStore } from "./transport.ts";

interface Listeners {
  readonly signal?: AbortSignal;
  readonly onBatch?: (batch: SealedBatch, state: MissionState) => void;
  readonly onTime?: (time: MissionTime) => void;
}

/** Runs a mission on a virtual clock, and stores its log as a coordinator would. */
export async function runSimulated(
  scenario: Scenario,
  store: LogStore,
  { signal, onBatch, onTime }: Listeners,
): Promise<MissionState> {
  let stored: MissionState | undefined;
  let turnedAtMs = performance.now();
  for (const round of simulateRounds(scenario, () => performance.now())) {
    const isAborted = stored !== undefined && signal?.aborted;
    const events = stored && isAborted ? [endMission(stored, "aborted", "interrupted")] : round.events;
    const stamps = { at: round.atMs, planningMs: Number(round.planningMs.toFixed(3)) };
    const batch = sealBatch(stored?.head ?? emptyLog, events, stamps, nativeDigest);
    if ((await store.append(batch)) === "fenced")
      throw new CoveyError(`another coordinator has taken mission ${round.state.settings.mission} over`);
    // The simulation's own state has no commits in it.
    const totals = { ...round.state.totals, planningMs: stored?.totals.planningMs ?? 0 };
    stored = isAborted
      ? foldEvents(stored, batch.events)
      : foldEvents({ ...round.state, totals }, batch.events.slice(-1));
    onBatch?.(batch, stored);
    if (stored.ending) {
      onTime?.(round.time);
      break;
    }
    // Keeps signals and servers alive.
    if (performance.now() - turnedAtMs < 20) continue;
    await nextTurn();
    turnedAtMs = performance.now();
  }
  return stored as MissionState;
}
