import { expect, test } from "vitest";
import { trajectoryOf } from "../../replay/export/index.ts";
import type { Batches } from "../../src/log/events.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { generateMap } from "../../src/maps/generate.ts";
import { countFree } from "../../src/maps/survey.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import { simulateLog } from "../../src/mission/simulate.ts";
import { models } from "../../src/motion.ts";
import { builtInPlanners } from "../../src/planners/built-in.ts";
import { rolling } from "../../src/planners/rolling/planner.ts";
import { mapOf } from "../harness/pictures.ts";
import { collect, eventfulLog, joins, logOf, lost, plan, view } from "./support.ts";

/** For each robot, its cell at each step; ?? where that is not known. */
async function tracks(batches: Batches) {
  const steps = await collect(trajectoryOf(batches));
  expect(steps.map(({ step }) => step)).toEqual(steps.map((_, at) => at));
  return steps[0].poses.map((_, robot) =>
    steps.map(({ poses: { [robot]: pose } }) => (pose ? `${pose.x}${pose.y}` : "??")).join(" "),
  );
}

const fleet = [...joins(1, 0, 0, 0), ...joins(1, 1, 0, 2)];
const threeSteps = [...fleet, plan(1, 3, { 0: "EEE" })];

test("a robot that only halts sends no view, and stays", async () => {
  expect(await tracks(logOf({}, threeSteps, [view(2, 0, 3, 3, 0)]))).toEqual(["00 10 20 30", "02 02 02 02"]);
});

test("halts keep their place, and a path goes on over horizons", async () => {
  const log = logOf(
    {},
    [...fleet, plan(1, 2, { 0: "HEE", 1: "E" })],
    [view(2, 0, 2, 1, 0), view(2, 1, 1, 1, 2), plan(2, 1, {})],
    [view(3, 0, 1, 2, 0)],
  );
  expect(await tracks(log)).toEqual(["00 00 10 20", "02 12 12 12"]);
  expect((await collect(trajectoryOf(log))).map(({ horizon }) => horizon)).toEqual([0, 1, 1, 2]);
});

test.each([
  ["stops short of its plan stays where it stopped", [view(2, 0, 1, 1, 0)], "00 10 10 10"],
  ["strays ends that move where it says it is", [view(2, 0, 2, 2, 1)], "00 10 21 21"],
  ["was moved before its first step shows so from step 1", [view(2, 0, 0, 0, 1)], "00 01 01 01"],
  ["reports and is then taken out keeps what it reported", [view(2, 0, 2, 2, 0), lost(2, 0)], "00 10 20 20"],
  ["restarts is known only where it joins again", [lost(2, 0), ...joins(2, 0, 2, 0)], "00 ?? ?? 20"],
])("a robot that %s", async (_, events, track) => {
  expect((await tracks(logOf({}, threeSteps, events)))[0]).toBe(track);
});

test("robots that are lost, late or absent have no place meanwhile", async () => {
  expect(await tracks(eventfulLog())).toEqual(["00 10 ?? 20", "?? 02 12 11", "?? ?? ?? ??"]);
});

test("views may come in several batches, around a pause", async () => {
  const log = logOf(
    {},
    [...fleet, plan(1, 1, { 0: "E", 1: "E" })],
    [view(2, 0, 1, 1, 0), { type: "mission-paused", horizon: 2 }],
    [{ type: "mission-resumed", horizon: 2 }],
    [view(2, 1, 1, 1, 2), plan(2, 1, { 0: "S" })],
    [view(3, 0, 1, 1, 1)],
  );
  expect(await tracks(log)).toEqual(["00 10 11", "02 12 12"]);
});

test("a plan that nobody reported on adds no steps, and a mission without a plan has step 0", async () => {
  expect(await tracks(logOf({}, threeSteps))).toEqual(["00", "02"]);
  expect(await tracks(logOf({}, threeSteps, [{ type: "mission-ended", status: "aborted", left: [] }]))).toEqual([
    "00",
    "02",
  ]);
  expect(await tracks(logOf({}, fleet))).toEqual(["00", "02"]);
});

test("a last plan of halts alone needs no report", async () => {
  expect(await tracks(logOf({}, [...fleet, plan(1, 1, { 0: "H" })]))).toEqual(["00 00", "02 02"]);
});

test("steps come out while the log is still being read", async () => {
  let read = 0;
  function* counted() {
    for (const batch of eventfulLog()) {
      read++;
      yield batch;
    }
  }
  const seen: number[] = [];
  for await (const _ of trajectoryOf(counted())) seen.push(read);
  expect(seen).toEqual([2, 3, 4, 5]);
});

test.each(builtInPlanners.flatMap((planner) => models.map((model) => [planner.name, model, planner] as const)))(
  "under %s, the tracks of a %s fleet cover the map in single steps, and add up to the mission's figures",
  async (_, model, planner) => {
    const map = generateMap({ kind: "rooms", width: 20, height: 14, seed: 1 });
    const batches = [...simulateLog({ map, starts: deployRobots(map, 5, 1), planner, model })].map(
      ({ events }) => events,
    );
    const state = foldEvents(undefined, batches.flat());
    const steps = (await collect(trajectoryOf(batches))).map(({ poses }) => poses.filter((pose) => pose !== undefined));
    const changes = steps.slice(1).flatMap((poses, step) =>
      poses.map(({ x, y, heading }, robot) => {
        const before = steps[step][robot];
        return Math.abs(x - before.x) + Math.abs(y - before.y) + Number(heading !== before.heading);
      }),
    );
    expect([steps.length, Math.max(...changes)]).toEqual([state.steps + 1, 1]);
    expect(changes.reduce((sum, change) => sum + change)).toBe(state.totals.moves);
    expect(new Set(steps.flat().map(({ x, y }) => `${x},${y}`)).size).toBe(countFree(map.free));
    expect(new Set(steps.map((poses) => new Set(poses.map(({ x, y }) => `${x},${y}`)).size))).toEqual(new Set([5]));
  },
);

test("robots stand at their starts in step 0, also when a continuous mission begins with a wait", async () => {
  const map = mapOf("0.1");
  const scenario = { map, starts: map.starts, planner: rolling, model: "turtlebot", timing: "continuous" } as const;
  const [first] = await collect(
    trajectoryOf(
      simulateLog({
        ...scenario,
        starts: [{ ...map.starts[0], heading: "N" }, map.starts[1]],
        battery: { capacity: 4, recharge: 0 },
      }),
    ),
  );
  expect(first.poses.map((pose) => pose?.x)).toEqual([0, 2]);
});
