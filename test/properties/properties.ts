import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import fc from "fast-check";
import { runMission } from "../../actors/run-mission.ts";
import { describeDifference, sameJson } from "../../replay/difference.ts";
import { replayLog } from "../../replay/replay.ts";
import { restoreSnapshot, takeSnapshot } from "../../replay/snapshot.ts";
import { verifyLog } from "../../replay/verify.ts";
import { messageOf } from "../../src/errors.ts";
import type { Batch } from "../../src/log/events.ts";
import { LogParser } from "../../src/log/log-parser.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import { type Scenario, simulateRounds } from "../../src/mission/simulate.ts";
import type { MissionState } from "../../src/mission/state.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { type Random, seededRandom } from "../../src/random.ts";
import { missions } from "../../src/testing/index.ts";
import { CellState } from "../../src/view.ts";

/** A mission as the real actors ran it, with its log read back from the text. */
interface Run {
  readonly scenario: Scenario;
  readonly batches: readonly Batch[];
  readonly final: MissionState;
  readonly random: Random;
}

async function run(scenario: Scenario, disorderSeed: number | undefined, cutSeed: number): Promise<Run> {
  const lines: string[] = [];
  const final = await runMission(scenario, {
    disorderSeed,
    onBatch: (batch) => lines.push(...batch.lines),
  });
  const parser = new LogParser("log", (text) => createHash("sha256").update(text).digest("hex"));
  const batches = lines.map((line) => parser.push(line)).filter((batch) => batch !== undefined);
  return { scenario, batches, final, random: seededRandom(cutSeed) };
}

async function verifies({ scenario, batches, final }: Run) {
  const { complete, violations } = await verifyLog(batches, { map: scenario.map });
  assert.equal(violations.length, 0, violations[0] && `horizon ${violations[0].horizon}: ${violations[0].message}`);
  assert.ok(complete, `the mission ended as ${final.status} after horizon ${final.horizon}: ${final.ending?.reason}`);
}

async function replays({ scenario, batches }: Run) {
  const { difference } = await replayLog(batches, { planner: scenario.planner });
  assert.ok(!difference, difference && `the replay differs at ${describeDifference(difference)}`);
}

function foldsFromSnapshot({ batches, final, random }: Run) {
  const events = batches.flat();
  const cut = 1 + random.below(events.length);
  const resumed = foldEvents(
    restoreSnapshot(takeSnapshot(foldEvents(undefined, events.slice(0, cut)))),
    events.slice(cut),
  );
  const [fromSnapshot, live] = [resumed, final].map((state) => JSON.parse(JSON.stringify(state)));
  assert.ok(sameJson(fromSnapshot, live), `the fold from a snapshot after event ${cut} is not the live state`);
}

/** The other map is run in lockstep, so this also shows that the order of messages changed nothing. */
function ignoresUnsensedCells({ scenario, batches, random }: Run) {
  const sofar = batches.slice(0, 2 + random.below(batches.length));
  const known = foldEvents(undefined, sofar.flat()).view.cells();
  const free = scenario.map.free.map((isFree, cell) =>
    known[cell] === CellState.unexplored ? random.below(2) : isFree,
  );
  const rounds = simulateRounds({ ...scenario, map: { ...scenario.map, free } });
  for (const [horizon, batch] of sofar.entries()) {
    // Views are not compared: whether a robot saw another in a cell depends on which of them moved first.
    const { seq: _seq, ...decision } = batch[batch.length - 2];
    const other = rounds.next().value?.events.at(-1);
    assert.ok(sameJson(decision, other), `horizon ${horizon} differs in lockstep on a map with other unsensed cells`);
  }
}

export interface Trial {
  readonly planners: readonly Planner[];
  readonly count: number;
  readonly seed: number;
  /** The longest side of most maps. */
  readonly side: number;
}

/** Checks every property on generated missions. Returns the first failure, shrunk, as a picture with its cause. */
export async function findFailure({ planners, count, seed, side }: Trial): Promise<string | undefined> {
  // The first seed reorders and doubles the messages. The second picks the places at which the log is cut.
  const seeds = [fc.option(fc.nat(999), { nil: undefined, freq: 20 }), fc.nat(999)] as const;
  const property = fc.asyncProperty(missions({ planners, side }), ...seeds, async (...drawn) => {
    const done = await run(...drawn);
    for (const check of [verifies, replays, foldsFromSnapshot, ignoresUnsensedCells]) await check(done);
  });
  const { failed, counterexample, errorInstance, numRuns } = await fc.check(property, { numRuns: count, seed });
  if (!failed || !counterexample) return undefined;
  const [scenario, disorderSeed = "none", cutSeed] = counterexample;
  const heading = `Mission ${numRuns} of seed ${seed} fails: ${messageOf(errorInstance)}`;
  return `${heading}${fc.stringify(scenario)}disorder seed ${disorderSeed}, cut seed ${cutSeed}`;
}
