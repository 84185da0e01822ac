import { describe, expect, test } from "vitest";
import { statusOf } from "../../actors/mission-status.ts";
import { finalState, replayLog, verifyLog } from "../../replay/index.ts";
import { onDemand, rolling, simulateLog } from "../../src/index.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import { liveSettingsOf } from "../../src/mission/live-settings.ts";
import { models } from "../../src/motion.ts";
import { builtInPlanners } from "../../src/planners/built-in.ts";
import { mapOf } from "../harness/pictures.ts";

const twoRooms = mapOf(`
  0..#....
  ........
  1..#....`);
const doorway = [3, 1];
const closed = (opensAtSeconds: number, closesAtSeconds = 0) => [{ cell: doorway, closesAtSeconds, opensAtSeconds }];

async function resultOf(scenario: object) {
  const whole = { map: twoRooms, starts: twoRooms.starts, planner: onDemand, ...scenario };
  const log = [...simulateLog(whole)];
  expect((await verifyLog(log)).violations).toEqual([]);
  expect((await replayLog(log)).difference).toBeUndefined();
  const state = await finalState(log);
  return { ...statusOf(state), state, seconds: log.at(-1).events.at(-1).at / 1000 };
}

const kinds = builtInPlanners.flatMap((planner) =>
  (planner.timings ?? ["lockstep"]).flatMap((timing) => models.map((model) => ({ planner, timing, model }))),
);

describe.each(kinds)("$planner.name, $timing, $model", (kind) => {
  test("a person in the doorway hides a room only without rechecks", async () => {
    const blind = await resultOf({ ...kind, doors: closed(60) });
    expect(blind).toMatchObject({ status: "complete", covered: 9, unexplored: 12 });
    // A TurtleBot senses again as it turns.
    if (kind.model === "quadcopter") expect(blind.seenOnce).toBeGreaterThan(0);
    const rechecked = await resultOf({ ...kind, doors: closed(60), recheck: "hidden", recheckAfterSeconds: 60 });
    expect(rechecked).toMatchObject({ status: "complete", covered: 22, unexplored: 0 });
  });

  test("what robots sense overrules the prior, both ways, and they come home", async () => {
    const prior = mapOf("........ ...#.... ...#....");
    const result = await resultOf({ ...kind, prior, returns: true });
    expect(result).toMatchObject({ status: "complete", covered: 22 });
    expect(result.priorDifferences).toEqual({ newObstacles: [[3, 0]], vanishedObstacles: [doorway] });
    expect(result.state.robots.map(({ pose }) => [pose.x, pose.y])).toEqual([
      [0, 0],
      [0, 2],
    ]);
  });

  test("transit ground is crossed, but not counted", async () => {
    const map = {
      ...mapOf("0..... 1....."),
      transit: [
        [2, 0, 2],
        [2, 1, 2],
      ],
    };
    expect(await resultOf({ ...kind, map, starts: map.starts })).toMatchObject({ status: "complete", covered: 8 });
  });
});

test("with --recheck all no obstacle stays seen once, and with hidden those that hide nothing do", async () => {
  expect((await resultOf({ recheck: "all" })).seenOnce).toBe(0);
  expect((await resultOf({ recheck: "hidden" })).seenOnce).toBe(2);
});

test("a room of the prior that a closed door shuts off is counted, and a later mission covers it", async () => {
  const choices = { prior: twoRooms, recheck: "hidden" };
  const first = await resultOf({ ...choices, doors: closed(100) });
  expect(first).toMatchObject({ status: "complete", covered: 9, unexplored: 12, shutOff: 12 });
  const second = await resultOf({ ...choices, continues: first.state });
  expect(second).toMatchObject({ status: "complete", covered: 22, unexplored: 0, shutOff: undefined });
});

describe("a door that closes after it was seen open", () => {
  const corridor = { map: mapOf("#### ..0. ####"), planner: rolling };
  const scenario = { ...corridor, starts: corridor.map.starts };
  const closedUntil = (seconds: number) =>
    [1, 3].map((x) => ({ cell: [x, 1], closesAtSeconds: 0.001, opensAtSeconds: seconds }));

  test("is waited for", async () => {
    const doors = closedUntil(100);
    expect(await resultOf({ ...scenario, doors })).toMatchObject({ status: "complete", covered: 4 });
  });

  test("ends the mission once the timeout has passed, by name", async () => {
    const result = await resultOf({ ...scenario, doors: closedUntil(100), blockedTimeoutSeconds: 40 });
    expect(result).toMatchObject({ status: "partial", reason: expect.stringMatching(/^\(\d, 1\) is blocked$/) });
    expect(result.seconds).toBeGreaterThanOrEqual(40);
    expect(result.seconds).toBeLessThan(50);
  });
});

describe("a mission that continues another", () => {
  const earlier = async (map = twoRooms) =>
    finalState([...simulateLog({ map, starts: map.starts, planner: onDemand })].slice(0, 5));

  test("counts what that covered", async () => {
    const [anew, continued] = [await resultOf({}), await resultOf({ continues: await earlier() })];
    expect(continued).toMatchObject({ status: "complete", covered: 22 });
    expect(continued.moves).toBeLessThanOrEqual(anew.moves);
    expect(continued.state.settings.inherited.view.join("")).toContain(".");
  });

  test("does the work that an operator had added to it", async () => {
    const keepOut = [0, 1, 2].map((y) => [4, y, 4]);
    const { state } = await resultOf({ map: { ...twoRooms, keepOut } });
    const changed = (type: string, cells: number[][]) =>
      foldEvents(state, [{ type, horizon: state.horizon + 1, cells }]);
    expect(await resultOf({ continues: changed("keep-out-lifted", keepOut) })).toMatchObject({ covered: 22 });
    const continues = changed("area-reopened", [[2, 0, 1]]);
    expect(await resultOf({ map: { ...twoRooms, keepOut }, continues })).toMatchObject({ covered: 10, steps: 2 });
  });

  test("keeps its keep-outs beside any new ones", async () => {
    const continues = await earlier({ ...twoRooms, keepOut: [[6, 0, 2]] });
    const ground = { width: 8, height: 3, keepOut: [[7, 2, 1]] };
    expect(liveSettingsOf({ mission: "next", continues }, onDemand)).toMatchObject({ robots: 2, keepOut: [[6, 0, 2]] });
    expect(liveSettingsOf({ mission: "next", continues, ground }, onDemand).keepOut).toEqual([
      [6, 0, 2],
      [7, 2, 1],
    ]);
    expect(() => liveSettingsOf({ mission: "next", continues, ground: { width: 9, height: 3 } }, onDemand)).toThrow(
      "mission simulation has 8×3 cells, but this mission has 9×3",
    );
  });
});

test("a mission is complete when the last goal, which a robot is on its way to, turns out to be an obstacle", async () => {
  const map = mapOf("0.1 .##");
  const result = await resultOf({ map: { ...map, transit: [[1, 0, 1]] }, starts: map.starts, prior: mapOf("... ...") });
  expect(result).toMatchObject({ status: "complete", covered: 3 });
});

test("a prior's wall in transit ground is looked at if work may lie past the transit ground behind it", async () => {
  const map = mapOf("....... .....#0");
  const prior = mapOf("..#.#.. ..#...#");
  const result = await resultOf({ map: { ...map, transit: [0, 1].map((y) => [3, y, 3]) }, starts: map.starts, prior });
  expect(result).toMatchObject({ status: "complete", covered: 8 });
});
