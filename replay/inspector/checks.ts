import { setImmediate, setTimeout } from "node:timers/promises";
import { CoveyError, messageOf } from "../../src/errors.ts";
import type { Pose } from "../../src/grid.ts";
import type { Batch } from "../../src/log/events.ts";
import { countReachable } from "../../src/maps/components.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import type { MissionState } from "../../src/mission/state.ts";
import type { Plan, Planner } from "../../src/planners/planner.ts";
import { plural } from "../../src/plural.ts";
import { describeDifference } from "../difference.ts";
import { MomentFinder } from "../moments.ts";
import { builtInPlannerFor, compareWithRecord, decisionOf } from "../replan.ts";
import { Verifier } from "../verify.ts";
import type { Broadcast } from "./broadcast.ts";
import type { CheckName } from "./page-messages.ts";

export interface CheckOptions {
  readonly live?: boolean;
  readonly map?: GridMap;
  readonly planner?: Planner;
  /** The reader of an exported page has no command line, so it is told of no flag. */
  readonly isExported?: boolean;
}

const progressEveryMs = 250;
/** While a mission is live it may share this process, so a check rests this many times as long as it works. */
const restPerWork = 4;
const sliceMs = 2;

/** Verifies and re-plans the log behind the page's back, a batch at a time, and publishes what it finds. */
export async function runChecks(broadcast: Broadcast, options: CheckOptions): Promise<void> {
  // Until a file has been read, that is the better use of the time.
  if (!options.live) await broadcast.logClosed();
  await Promise.all([runCheck(broadcast, options, "verify", verify), runCheck(broadcast, options, "replay", replay)]);
}

type Check = (broadcast: Broadcast, batches: AsyncIterable<Batch>, options: CheckOptions) => Promise<void>;

async function runCheck(broadcast: Broadcast, options: CheckOptions, name: CheckName, check: Check): Promise<void> {
  let horizon = 0;
  const report = (status: "running" | "done" | "unavailable", note?: string): void =>
    broadcast.publish({ kind: "check", check: name, progress: { status, horizon, note } });
  async function* paced(): AsyncGenerator<Batch> {
    let reportedAtMs = Number.NEGATIVE_INFINITY;
    let [taken, workedMs] = [0, 0];
    for await (const batch of broadcast.batches()) {
      const beganAtMs = performance.now();
      yield batch;
      horizon = batch.findLast((event) => event.type === "horizon-planned")?.horizon ?? horizon;
      const nowMs = performance.now();
      if (++taken === broadcast.batchCount || nowMs - reportedAtMs > progressEveryMs) {
        reportedAtMs = nowMs;
        report("running");
      }
      const isUnderWay = options.live && !broadcast.isLogClosed;
      workedMs += nowMs - beganAtMs;
      if (workedMs < sliceMs) continue;
      await (isUnderWay ? setTimeout(restPerWork * workedMs, undefined, { ref: false }) : setImmediate());
      workedMs = 0;
    }
  }
  try {
    await check(broadcast, paced(), options);
    report("done");
  } catch (error) {
    report("unavailable", messageOf(error));
  }
}

async function verify(broadcast: Broadcast, batches: AsyncIterable<Batch>, { map }: CheckOptions): Promise<void> {
  const verifier = new Verifier({ map });
  const starts: Pose[] = [];
  let [published, startsCounted] = [0, 0];
  for await (const batch of batches) {
    verifier.push(batch);
    for (const event of batch) if (event.type === "robot-joined") starts.push(event.pose);
    if (map && starts.length > startsCounted) {
      broadcast.publish({ kind: "reachable", cells: countReachable(map, starts).reachable });
      startsCounted = starts.length;
    }
    const { violations } = verifier.finish();
    for (const { check, horizon, robot, message } of violations.slice(published)) {
      broadcast.publish({ kind: "finding", finding: { kind: "violation", horizon, robot, title: check, message } });
    }
    published = violations.length;
  }
}

/** Each horizon is planned from its recorded state, so one divergence does not hide the next. */
async function replay(broadcast: Broadcast, batches: AsyncIterable<Batch>, options: CheckOptions): Promise<void> {
  const { planner, isExported } = options;
  const compare = (state: MissionState, plan: Plan): void => {
    const recorded = state.settings.planner;
    if (isExported && !planner && !builtInPlannerFor(recorded))
      throw new CoveyError(`the planner "${recorded.name}" is not built in, so an exported page cannot run it`);
    const { difference, differences } = compareWithRecord(decisionOf(state, plan), planner);
    if (!difference) return;
    const { horizon, robot, field } = difference;
    const others = differences.length > 1 ? `; and ${plural(differences.length - 1, "more difference")}` : "";
    // The page shows the place by itself.
    const message = describeDifference(difference).replace(/^.*?: r/, "R") + others;
    broadcast.publish({ kind: "finding", finding: { kind: "divergence", horizon, robot, title: field, message } });
  };
  const finder = new MomentFinder();
  for await (const batch of batches) for (const { state, plan } of finder.push(batch)) compare(state, plan);
  if (finder.state?.ending?.refusedPlan) compare(finder.state, finder.state.ending.refusedPlan);
}
