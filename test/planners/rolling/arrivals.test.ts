import { describe, expect, test } from "vitest";
import { rolling } from "../../../src/planners/rolling/planner.ts";
import { continuousTuning } from "../../../src/planners/rolling/tuning.ts";
import { arrivals, pathsOf } from "./scene.ts";

const planOf = (...args: Parameters<typeof arrivals>) => rolling.plan(arrivals(...args));
const planned = (...args: Parameters<typeof arrivals>) => pathsOf(planOf(...args));
const reasons = (...args: Parameters<typeof arrivals>) =>
  rolling.explain?.(arrivals(...args)).robots.map((robot) => robot.reasons.join(" ")) ?? [];

const newTick = { memo: { tick: 100 } };
const onTime = (underway: string, route?: string) => ({ underway, route, note: `E${101 + underway.length}` });
const frozen = (underway: string, route?: string) => ({ underway, route, note: "E50" });

describe("a robot that arrives", () => {
  test("sweeps a few cells, and the plan names nobody else", () => {
    expect(planOf("0gggggggg")).toEqual({
      length: 4,
      paths: [{ robot: 0, moves: "EEEE", goal: [4, 0], note: "E105" }],
      memo: { tick: 101, progress: 101, shortest: 0 },
    });
  });

  test("gets its turns with its moves", () => {
    expect(planned("gg0.", { model: "turtlebot" })).toEqual({ 0: "LLFF → 0,0" });
  });

  test("is cleared for less if it is slow", () => {
    expect(planned("0gggggggg", { robots: { 0: { speed: 0.25 } } })).toEqual({ 0: "E → 1,0" });
  });

  test("stops to sense where the unexplored may be the better way", () => {
    expect(planned("0g?.. .ggg. .ggg.")[0]).toBe("E → 1,0");
  });

  test("follows its route without logging it again", () => {
    const { paths } = planOf("0.......g", { robots: { 0: { route: "EEEEEEEE" } } });
    expect(paths).toEqual([{ robot: 0, moves: "EEEE", goal: [8, 0], note: "E105" }]);
  });

  test("goes to a goal close by, unless another is bound for it", () => {
    expect(planned("g..0.g....1.")).toMatchObject({ 0: "EE → 5,0" });
    expect(planned("g..0.g....1.", { robots: { 1: onTime("W", "WWWWW") } })).toEqual({ 0: "WWW → 0,0" });
  });

  test("waits for the next tick's survey if all work is far off", () => {
    expect(planOf("0.......g")).toEqual({ length: 0, paths: [] });
    expect(reasons("0.......g")[0]).toMatch(/waits for the next survey/);
    expect(planOf("0.......g", newTick).paths).toMatchObject([{ moves: "EEEE", route: "EEEEEEEE" }]);
  });

  test("does not wait for the survey in a small fleet", () => {
    expect(planned("0.......g", { othersUnderway: 3 })).toEqual({ 0: "EEEE → 8,0" });
  });
});

describe("a survey", () => {
  test("gives a robot that is underway its next route", () => {
    const { paths } = planOf("0.......g#1.......g", { ...newTick, robots: { 1: onTime("E") } });
    expect(paths[1]).toEqual({ robot: 1, moves: "", goal: [18, 0], route: "EEEEEEEE" });
  });

  test("puts a robot to rest once, if others will be done before it could come", () => {
    const picture = "0........gg1";
    expect(planOf(picture, newTick).paths[0]).toEqual({ robot: 0, moves: "", goal: null, note: "rest" });
    expect(planned(picture, { ...newTick, robots: { 0: { note: "rest" } } })).toEqual({ 1: "WW → 9,0" });
  });
});

describe("held cells", () => {
  test("end a leg", () => {
    const robots = { 0: { route: "EEEEEE" }, 1: onTime("SS") };
    expect(planned("###1### 0.....g ###.###", { robots })).toEqual({ 0: "EE → 6,1" });
  });

  test("are passed by a short detour, or else waited for", () => {
    const robots = { 0: { route: "EEEEE" }, 1: onTime("E") };
    expect(planOf("01...g ......", { robots }).paths).toMatchObject([{ moves: "SE", route: "SEEENEE" }]);
    expect(planned("01...g", { robots })).toEqual({});
    expect(reasons("01...g", { robots })[0]).toMatch(/It waits, because robot 1 holds \(1, 0\)/);
  });

  test("go to the robot that has waited longest", () => {
    const robots = (first: number) => ({
      0: { route: "EE", note: first === 0 ? "E99" : "E101" },
      1: { route: "SS", note: "S100" },
    });
    expect(planned("#1# 0.g #g#", { robots: robots(0) })).toEqual({ 0: "E → 2,1" });
    expect(planned("#1# 0.g #g#", { robots: robots(1) })).toEqual({ 1: "S → 1,2" });
  });

  test("robots that meet head on exchange routes, and one at rest takes a route over", () => {
    const headOn = { 0: { route: "EEE" }, 1: { route: "WWW" } };
    expect(planned("g.01.g", { robots: headOn })).toEqual({ 0: "WW → 0,0", 1: "EE → 5,0" });
    const resting = { 0: { route: "EEEE" }, 1: { note: "rest" } };
    expect(planned("01..g", { robots: resting })).toEqual({ 0: "H → null", 1: "EEE → 4,0" });
  });
});

describe("a robot that may be frozen", () => {
  test("loses its work to others", () => {
    const picture = "0..........g.1";
    expect(planned(picture, { ...newTick, robots: { 1: onTime("W", "WW") } })).toEqual({});
    expect(planned(picture, { ...newTick, robots: { 1: frozen("W", "WW") } })).toEqual({ 0: "EEEE → 11,0" });
  });

  test("is passed by a long way round", () => {
    const robots = { 0: { route: "EEEEE" }, 1: frozen("E") };
    const picture = "01...g .####. .####. ......";
    expect(planned(picture, { ...newTick, robots })).toEqual({ 0: "SSSE → 5,0" });
    expect(reasons(picture, { ...newTick, robots })[1]).toMatch(/overdue/);
  });

  test("is not left alone with the work, even before it is overdue", () => {
    const plan = planOf("0..........g.1", { othersUnderway: 0, robots: { 1: onTime("W", "WW") } });
    expect(pathsOf(plan)).toEqual({ 0: "E → 11,0" });
  });

  test("is not sent off alone while others rest", () => {
    const robots = { 0: { note: "rest" }, 2: { note: "rest" } };
    expect(planned("0...........1ggggg..........2", { othersUnderway: 0, robots })).toEqual({
      1: "EEEE → 16,0",
      2: "W → 17,0",
    });
  });
});

describe("progress", () => {
  const stalled = { memo: { progress: 100 - continuousTuning.patience } };

  test("in a stalled fleet, the nearest robot is cleared all the way to a goal", () => {
    const plan = planOf("01........g", stalled);
    expect(pathsOf(plan)).toEqual({ 1: "EEEEEEEEE → 10,0" });
    expect(plan.memo).toMatchObject({ progress: 101 });
  });

  test("with nobody underway, the length is 0 only when no goal can be reached", () => {
    const alone = { othersUnderway: 0, robots: { 0: { note: "rest" } } };
    expect(planOf("0.#g", alone).length).toBe(0);
    expect(planOf("0?g", alone).length).toBe(0);
    expect(planned("0.......g", alone)).toEqual({ 0: "E → 8,0" });
  });

  test.each([{ note: "what", route: "what" }, { note: `E${"9".repeat(30)}` }, { route: "NNNNNNNNN" }])(
    "%j is passed over",
    (robot) => expect(planned("0..g", { robots: { 0: robot } })).toEqual({ 0: "EEE → 3,0" }),
  );
});
