import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { runMission } from "../../actors/run-mission.ts";
import { LogFileWriter } from "../../files/log-writer.ts";
import { resolvePlanner } from "../../files/planners/load-planner.ts";
import { caseOf, formatCase, runCase } from "../../replay/case.ts";
import { explainMoment } from "../../replay/explain.ts";
import { trajectoryOf } from "../../replay/export/trajectory.ts";
import { momentsOf, momentWithOutcome } from "../../replay/moments.ts";
import { replayLog } from "../../replay/replay.ts";
import { verifyLog } from "../../replay/verify.ts";
import type { Pose } from "../../src/grid.ts";
import type { Batch } from "../../src/log/events.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { generateMap } from "../../src/maps/generate.ts";
import { type Scenario, simulateLog } from "../../src/mission/simulate.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { rolling } from "../../src/planners/rolling/planner.ts";
import { covey, projectRoot, scratchFolder } from "../harness/cli.ts";
import { testServer } from "../harness/nats.ts";

const map = generateMap({ kind: "rooms", width: 16, height: 12, seed: 3 });
const base: Scenario = {
  map,
  starts: deployRobots(map, 6, 1, "depot"),
  planner: rolling,
  timing: "continuous",
  jitter: 0.3,
};
const logOf = (more: Partial<Scenario> = {}) => [...simulateLog({ ...base, ...more })].map(({ events }) => events);
const distance = (from: Pose, to: Pose) => Math.abs(from.x - to.x) + Math.abs(from.y - to.y);

/** Each step moves a robot by one cell at most, and only into a cell that was empty. */
async function expectSound(log: Batch[]) {
  const { violations, complete, steps, covered } = await verifyLog(log, { map });
  expect({ violations, complete }).toEqual({ violations: [], complete: true });
  expect(await replayLog(log)).toMatchObject({ identical: true, steps });
  const trajectory: Pose[][] = [];
  for await (const { step, poses } of trajectoryOf(log)) trajectory[step] = poses as Pose[];
  expect(trajectory).toHaveLength(steps + 1);
  expect(new Set(trajectory.flat().map(({ x, y }) => `${x},${y}`)).size).toBe(covered);
  const isWrong = (poses: Pose[], before: Pose[]) =>
    poses.some(
      (pose, id) =>
        distance(pose, before[id]) > 1 ||
        [before, poses].some((fleet) => fleet.some((other, otherId) => otherId !== id && distance(pose, other) === 0)),
    );
  expect(trajectory.slice(1).findIndex((poses, step) => isWrong(poses, trajectory[step]))).toBe(-1);
}

describe.each<[string, Partial<Scenario>]>([
  ["quadcopters", {}],
  ["TurtleBots of unequal speeds", { model: "turtlebot", speeds: [1, 1, 0.1] }],
  ["rechecks and a return", { recheck: "all", returns: true }],
  ["a wrong prior", { prior: { ...map, free: map.free.map((free, cell) => (cell % 13 ? free : 1 - free)) } }],
])("a mission with %s", (_, more) => {
  test("verifies, replays, and exports steps that are free of collisions", () => expectSound(logOf(more)));

  test("has horizons that can be saved as cases, and explained", async () => {
    let count = 0;
    for await (const moment of momentsOf(logOf(more))) {
      if (moment.horizon % (moment.plan.errand ? 3 : 7) !== 1) continue;
      const saved = caseOf(moment.state, moment.plan);
      expect(saved).toMatchObject({ format: 2, step: moment.step });
      expect(runCase(formatCase(saved))).toMatchObject({ differences: [], violations: [] });
      expect(explainMoment(moment).source).toBe("planner");
      count++;
    }
    expect(count).toBeGreaterThan(5);
  });
});

test("the actors run it over NATS, and with messages in disorder", async () => {
  for (const options of [{ nats: await testServer(), stepMs: 2 }, { disorderSeed: 4 }]) {
    const log: Batch[] = [];
    await runMission(base, { ...options, onBatch: ({ events }) => log.push(events) });
    await expectSound(log);
  }
});

test("the example planner opts in, and is refused in lockstep", async () => {
  const planner = await resolvePlanner(join(projectRoot, "docs/examples/greedy.mjs"));
  const log = logOf({ planner });
  expect(await verifyLog(log, { map })).toMatchObject({ complete: true });
  expect(await replayLog(log, { planner })).toMatchObject({ identical: true });
  expect(() => logOf({ planner, timing: "lockstep" })).toThrow(/plans only in continuous timing/);
});

test("a seed gives the same mission, whatever was planned meanwhile", () => {
  const other = simulateLog({ ...base, starts: deployRobots(map, 9, 2), speeds: [2, 1] });
  const interleaved: Batch[] = [];
  for (const { events } of simulateLog(base)) {
    other.next();
    interleaved.push(events);
  }
  expect(interleaved).toEqual(logOf());
});

test("speeds count only beside each other", () => {
  const planned = (more: Partial<Scenario>) =>
    logOf(more)
      .slice(1)
      .flat()
      .map((event) => ({ ...event, hash: "" }));
  expect(planned({ speeds: [40, 10], moveSeconds: 40 })).toEqual(planned({ speeds: [1, 0.25] }));
});

test("the summary does not count steps as seconds", async () => {
  const run = ["run", join(projectRoot, "maps/setups/indoor.map"), "--robots", "2", "--transport", "memory"];
  const { stdout } = await covey(...run, "--planner", "rolling", "--timing", "continuous");
  expect(stdout).toMatch(/moves +[\d.]+ a robot\n.*\n +elapsed time/);
  expect(stdout).not.toMatch(/mission time|halts/);
});

test("a horizon is found as it was, with the reports on its own paths", async () => {
  const log = logOf({ speeds: [1, 0.2] });
  for await (const { horizon, state, inputs, plan } of momentsOf(log)) {
    if (horizon % 20 !== 1) continue;
    const found = await momentWithOutcome(log, horizon);
    expect([found.state.robots, found.state.view.rows(), found.inputs]).toEqual([
      state.robots,
      state.view.rows(),
      inputs,
    ]);
    const reports = found.outcome.flatMap((event) =>
      event.type === "view-reported" ? [[event.robot, event.done]] : [],
    );
    expect(reports.sort()).toEqual(plan.paths.flatMap(({ robot, moves }) => (moves ? [[robot, moves.length]] : [])));
  }
});

test("a planner for lockstep alone says so when it is asked to replay", async () => {
  await expect(replayLog(logOf(), { planner: onDemand })).rejects.toThrow(/plans only in lockstep/);
});

test("small batches are gzipped together, and reach the file within a second", () => {
  const path = join(scratchFolder(), "mission.jsonl.gz");
  const log = [...simulateLog(base)];
  const text = log.map(({ lines }) => `${lines.join("\n")}\n`).join("");
  vi.useFakeTimers();
  const writer = new LogFileWriter(path);
  for (const batch of log) writer.write(batch);
  vi.advanceTimersByTime(1000).useRealTimers();
  const written = readFileSync(path);
  writer.close();
  expect(gunzipSync(written).toString()).toBe(text);
  expect(written.length).toBeLessThan(1.1 * gzipSync(text).length);
});

test("the command line shows who is underway in a horizon, and saves it as a case", async () => {
  const [log, saved] = ["mission.jsonl", "case.json"].map((name) => join(scratchFolder(), name));
  const writer = new LogFileWriter(log);
  for (const batch of simulateLog(base)) writer.write(batch);
  writer.close();
  const [shown, text] = await Promise.all([
    covey("replay", log, "--horizon", "30", "--save-case", saved, "--json"),
    covey("replay", log, "--horizon", "30"),
  ]);
  const { robots } = JSON.parse(shown.stdout) as {
    robots: { underway?: string; participant: boolean; machine: { planning: string } }[];
  };
  const underway = robots.filter((robot) => robot.underway);
  expect(underway.length).toBeGreaterThan(2);
  for (const robot of underway)
    expect(robot).toMatchObject({ participant: false, machine: { planning: "following.moving" } });
  expect(text.stdout).toContain(`${underway.length} underway`);
  expect(await covey("replay", saved)).toMatchObject({ status: 0, stdout: expect.stringContaining("Identical") });
});
