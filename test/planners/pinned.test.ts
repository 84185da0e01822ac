import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { readLogFile, replayLog, runCase, verifyLog } from "../../replay/index.ts";
import { deployRobots, generateMap, type Model, type Planner, type Scenario, simulateLog } from "../../src/index.ts";
import { models } from "../../src/motion.ts";
import { builtInPlanners, builtInRevisions, findBuiltInPlanner } from "../../src/planners/built-in.ts";

/** Stored logs depend on these. A rule that changes one needs a new revision, and a new line here. */
const pins: Record<string, Record<Model, string>> = {
  "ondemand 1": { quadcopter: "105 130 dea6847f9ec1", turtlebot: "151 194 76039f7fe903" },
  "ondemand 2": { quadcopter: "103 150 39b483980cd6", turtlebot: "158 173 4f3bcdf62903" },
  "replan-all 1": { quadcopter: "77 121 d6dd1462e271", turtlebot: "118 137 1ebfb000eeb6" },
  "rolling 1": { quadcopter: "60 91 311d60d389f5", turtlebot: "86 117 9fdd27bb14e2" },
  "tour 1": { quadcopter: "60 92 fc565a3040aa", turtlebot: "83 118 913507dd2fd3" },
};

/** The same in continuous timing, with jitter and a slow robot in every five. */
const continuousPins: typeof pins = {
  "rolling 1": { quadcopter: "2313 713 6feb1b77d1f1", turtlebot: "3236 726 ee6cfe4bef37" },
};
const continuous = { timing: "continuous", jitter: 0.3, speeds: [1, 1, 1, 1, 0.33] } as const;

/** Large enough for searches that cross the map, and for a fleet that is rebalanced. */
const missions = [
  { kind: "rooms", width: 56, height: 44, robots: 48, deploy: "scattered", seed: 1 },
  { kind: "maze", width: 23, height: 19, robots: 12, deploy: "depot", seed: 2 },
] as const;

/** The sum of the plans' lengths in each mission, and a hash of every plan. */
function fingerprint(planner: Planner, model: Model, more: Partial<Scenario> = {}) {
  const hash = createHash("sha256");
  const steps = missions.map(({ robots, deploy, ...shape }) => {
    const map = generateMap(shape);
    const starts = deployRobots(map, robots, shape.seed, deploy);
    const plans = [...simulateLog({ map, starts, planner, model, seed: shape.seed, ...more })]
      .flatMap(({ events }) => events)
      .filter((event) => event.type === "horizon-planned");
    for (const { length, paths, memo } of plans) {
      hash.update(JSON.stringify([length, paths.map(({ robot, moves, goal }) => [robot, moves, goal]), memo]));
      if (more.timing) hash.update(JSON.stringify(paths.map(({ route, note }) => [route, note])));
    }
    return plans.reduce((sum, { length }) => sum + length, 0);
  });
  return `${steps.join(" ")} ${hash.digest("hex").slice(0, 12)}`;
}

describe.each(models)("%s", (model) => {
  test.each(builtInRevisions)("$name revision $revision plans as it always has", (planner) => {
    expect(fingerprint(planner, model)).toBe(pins[`${planner.name} ${planner.revision}`]?.[model]);
  });

  test.each(builtInRevisions.filter(({ name, revision }) => `${name} ${revision}` in continuousPins))(
    "$name revision $revision does so in continuous timing too",
    (planner) => {
      expect(fingerprint(planner, model, continuous)).toBe(
        continuousPins[`${planner.name} ${planner.revision}`][model],
      );
    },
  );

  test.each(["ondemand", "replan-all", "rolling"])("a log and a case of %s from 0.1.0 are identical", async (name) => {
    const stem = fileURLToPath(new URL(`../fixtures/release-0.1.0/${name}-${model}`, import.meta.url));
    const replay = await replayLog(readLogFile(`${stem}.jsonl.gz`));
    expect(replay).toMatchObject({ identical: true, complete: true, replayedPlanner: { name, revision: 1 } });
    expect(await verifyLog(readLogFile(`${stem}.jsonl.gz`))).toMatchObject({ complete: true, violations: [] });
    expect(runCase(readFileSync(`${stem}.case.json`, "utf8"))).toMatchObject({ identical: true, violations: [] });
  });
});

test("no pinned revision has been removed", () => {
  expect(builtInRevisions.map(({ name, revision }) => `${name} ${revision}`).sort()).toEqual(Object.keys(pins).sort());
});

test("ties that are broken another way change the fingerprint", () => {
  const [planner] = builtInPlanners;
  const reseeded: Planner = { ...planner, plan: (request) => planner.plan({ ...request, seed: request.seed + 1 }) };
  expect(fingerprint(reseeded, "quadcopter")).not.toBe(pins[`${planner.name} ${planner.revision}`].quadcopter);
});

test("a planner is found by its revision, or else as the newest of its name", () => {
  for (const planner of builtInRevisions) expect(findBuiltInPlanner(planner.name, planner.revision)).toBe(planner);
  for (const planner of builtInPlanners) {
    expect(findBuiltInPlanner(planner.name)).toBe(planner);
    expect(findBuiltInPlanner(planner.name, 99)).toBe(planner);
  }
  expect(findBuiltInPlanner("mine", 1)).toBeUndefined();
});
