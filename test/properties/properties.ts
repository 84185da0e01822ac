import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import fc from "fast-check";
import { runMission } from "../../actors/run-mission.ts";
import { caseOf, formatCase, runCase } from "../../replay/case.ts";
import { describeDifference, sameJson } from "../../replay/difference.ts";
import { explainMoment } from "../../replay/explain.ts";
import { trajectoryOf } from "../../replay/export/trajectory.ts";
import { momentAt } from "../../replay/moments.ts";
import { replayLog } from "../../replay/replay.ts";
import { restoreSnapshot, takeSnapshot } from "../../replay/snapshot.ts";
import { verifyLog } from "../../replay/verify.ts";
import { messageOf } from "../../src/errors.ts";
import { cellAt, cellOf, type Pose } from "../../src/grid.ts";
import type { Batch } from "../../src/log/events.ts";
import { LogParser } from "../../src/log/log-parser.ts";
import { isFree } from "../../src/maps/grid-map.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import type { Door } from "../../src/mission/scenario.ts";
import { type Scenario, simulateRounds } from "../../src/mission/simulate.ts";
import type { MissionState } from "../../src/mission/state.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { type Random, seededRandom } from "../../src/random.ts";
import { type MissionFeature, missionFeatures, missions } from "../../src/testing/index.ts";

/** A mission as it was run, with its log read back from the text. */
interface Run {
  readonly scenario: Scenario;
  readonly disorderSeed?: number;
  readonly batches: readonly Batch[];
  readonly final: MissionState;
  readonly random: Random;
}

/** With a seed for their messages the real actors run the mission, unless it would have them wait in real time. */
async function run(scenario: Scenario, messageSeed: number | undefined, cutSeed: number): Promise<Run> {
  const disorderSeed =
    (scenario.recheck ?? scenario.people ?? scenario.doors ?? scenario.battery) ? undefined : messageSeed;
  const lines: string[] = [];
  const final = await runMission(scenario, {
    disorderSeed,
    // A mission that hangs ends as aborted, so that it can be shrunk.
    signal: AbortSignal.timeout(30_000),
    onBatch: (batch) => lines.push(...batch.lines),
  });
  const parser = new LogParser("log", (text) => createHash("sha256").update(text).digest("hex"));
  const batches = lines.map((line) => parser.push(line)).filter((batch) => batch !== undefined);
  return { scenario, disorderSeed, batches, final, random: seededRandom(cutSeed) };
}

/** Whether the robots can tell each thing in their way from a wall: they look again, and it is gone by then. */
function seesThroughObstacles({ people, doors = [], prior, recheck, recheckAfterSeconds = 10 }: Scenario) {
  const isOpenAgain = (door: Door) => door.opensAtSeconds - door.closesAtSeconds < recheckAfterSeconds;
  const isRechecked = ({ cell }: Door) => recheck === "all" && (!prior || isFree(prior, ...cell));
  return !people && doors.every((door) => isRechecked(door) && isOpenAgain(door));
}

/** With a dock each and plenty of charge, batteries must not keep a mission from completing. */
function mayRunShort({ battery, people, doors, map }: Scenario, { status }: MissionState) {
  if (!battery || status !== "partial") return false;
  return Boolean(battery.docks ?? people ?? doors) || battery.capacity < Math.max(60, 3 * map.free.length);
}

async function verifies({ scenario, batches, final }: Run) {
  const { complete, violations } = await verifyLog(
    batches,
    seesThroughObstacles(scenario) ? { map: scenario.map } : {},
  );
  assert.equal(violations.length, 0, violations[0] && `horizon ${violations[0].horizon}: ${violations[0].message}`);
  // On a small map, people can be in the way for good.
  const isHeldUp = scenario.people && final.status === "partial" && final.obstructions.some(({ active }) => active);
  assert.ok(
    complete || isHeldUp || mayRunShort(scenario, final),
    `the mission ended as ${final.status} after horizon ${final.horizon}: ${final.ending?.reason}`,
  );
}

async function replays({ scenario, batches }: Run) {
  const { difference } = await replayLog(batches, { planner: scenario.planner });
  assert.ok(!difference, difference && `the replay differs at ${describeDifference(difference)}`);
}

async function savesAndExplainsAHorizon({ scenario: { planner }, batches, final, random }: Run) {
  if (final.horizon === 0) return;
  const moment = await momentAt(batches, 1 + random.below(final.horizon));
  const { difference, violations } = runCase(formatCase(caseOf(moment.state, moment.plan)), { planner });
  assert.ok(!difference, difference && `the saved case differs at ${describeDifference(difference)}`);
  assert.ok(violations.length === 0, `the saved case of horizon ${moment.horizon}: ${violations[0]?.message}`);
  explainMoment(moment, { planner });
}

async function exportsSafeSteps({ batches, final }: Run) {
  let before: readonly Pose[] | undefined;
  for await (const step of trajectoryOf(batches)) {
    const poses = step.poses as Pose[];
    assert.equal(new Set(poses.map(cellOf).map(String)).size, poses.length, `robots meet in step ${step.step}`);
    const jumps = before?.some(({ x, y }, id) => Math.abs(x - poses[id].x) + Math.abs(y - poses[id].y) > 1);
    assert.ok(!jumps, `a robot jumps in step ${step.step}`);
    before = poses;
  }
  assert.deepEqual(
    before,
    final.robots.map(({ pose }) => pose),
    "the trajectories end elsewhere than the robots",
  );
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

/** The other map is run with no actors, so in lockstep this also shows that the order of messages changed nothing. */
function ignoresUnsensedCells({ scenario, disorderSeed, batches, random }: Run) {
  const { map, people, prior, timing } = scenario;
  // People walk the whole map. Messages set the order of arrivals, and how far others get once a prior proves wrong.
  const dependsOnMessages = disorderSeed !== undefined && (timing ?? prior) !== undefined;
  if (people || dependsOnMessages || (timing && prior)) return;
  const sofar = batches.slice(0, 2 + random.below(batches.length));
  const views = sofar.flat().filter((event) => event.type === "view-reported");
  const sensed = new Set(views.flatMap((view) => [...view.covered, ...view.free, ...view.obstacles].map(String)));
  const free = map.free.map((was, cell) => (sensed.has(String(cellAt(map, cell))) ? was : random.below(2)));
  const rounds = simulateRounds({ ...scenario, map: { ...map, free } });
  for (const [at, batch] of sofar.entries()) {
    // Views are not compared: whether a robot saw another in a cell depends on which of them moved first.
    const { seq: _seq, ...decision } = batch[batch.length - 2];
    const other = rounds.next().value?.events.at(-1);
    assert.ok(
      decision.type === "view-reported" || sameJson(decision, other),
      `batch ${at} differs on a map with other unsensed cells`,
    );
  }
}

const properties = [
  verifies,
  replays,
  savesAndExplainsAHorizon,
  exportsSafeSteps,
  foldsFromSnapshot,
  ignoresUnsensedCells,
];

export interface Trial {
  readonly planners: readonly Planner[];
  readonly count: number;
  readonly seed: number;
  /** The longest side of most maps. */
  readonly side: number;
  /** All unless given. */
  readonly features?: readonly MissionFeature[];
}

/** Checks every property on generated missions. Returns the first failure, shrunk, as a picture with its cause. */
export async function findFailure({
  planners,
  count,
  seed,
  side,
  features = missionFeatures,
}: Trial): Promise<string | undefined> {
  // The first seed reorders and doubles the messages. The second picks the places at which the log is cut.
  const seeds = [fc.option(fc.nat(999), { nil: undefined, freq: 3 }), fc.nat(999)] as const;
  const property = fc.asyncProperty(missions({ planners, side, features }), ...seeds, async (...drawn) => {
    const done = await run(...drawn);
    for (const check of properties) await check(done);
  });
  const { failed, counterexample, errorInstance, numRuns } = await fc.check(property, { numRuns: count, seed });
  if (!failed || !counterexample) return undefined;
  const [scenario, disorderSeed = "none", cutSeed] = counterexample;
  const heading = `Mission ${numRuns} of seed ${seed} fails: ${messageOf(errorInstance)}`;
  return `${heading}${fc.stringify(scenario)}disorder seed ${disorderSeed}, cut seed ${cutSeed}`;
}
