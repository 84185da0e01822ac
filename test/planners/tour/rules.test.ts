import { describe, expect, test } from "vitest";
import { rolling, tour } from "../../../src/index.ts";
import type { Json } from "../../../src/planners/planner.ts";
import { later, movesOf, reasonsOf, routesOf, start } from "./scene.ts";

const summaryOf = (request) => tour.explain?.(request).summary[0];

describe("the first tours", () => {
  test("end together", () => {
    expect(routesOf(tour.plan(start("g0gggggggg1")))).toEqual({ 0: "WEEEE", 1: "WWWWW" });
  });

  test("give a faster robot more", () => {
    const plan = tour.plan(start("0gggggggg1", { robots: { 0: { speed: 3 }, 1: { speed: 1 } } }));
    expect(routesOf(plan)).toEqual({ 0: "EEEEEE", 1: "WW" });
  });

  test("count a TurtleBot's turns", () => {
    // Both face east, so robot 1 must first turn round.
    expect(routesOf(tour.plan(start("0gggggggg1", { model: "turtlebot" })))).toEqual({ 0: "EEEEE", 1: "WWW" });
    expect(routesOf(tour.plan(start("0ggg gggg", { model: "turtlebot" })))).toEqual({ 0: "EEESWWW" });
  });

  test("take in the way home", () => {
    const request = start("0ggg gggg", { robots: { 0: { home: [0, 0] } } });
    expect(["EEESWWWN", "SEEENWWW"]).toContain(routesOf(tour.plan(request))[0]);
    expect(reasonsOf(request, 0)?.[2]).toBe("Its tour then has 7 steps left, and ends at its start, (0, 0).");
  });

  test("keep to each robot's own part of the floor, and leave out what nobody can reach", () => {
    expect(routesOf(tour.plan(start("0gg#g#gg1")))).toEqual({ 0: "EE", 1: "WW" });
    expect(tour.plan(start("0.#g")).length).toBe(0);
  });
});

describe("mending", () => {
  test("a tour that still fits is not logged again", () => {
    const plan = tour.plan(later("0ggg", ["EEE"]));
    expect(plan.paths).toEqual([{ robot: 0, moves: "EEE", goal: [3, 0] }]);
  });

  test("a new obstacle changes only the tour that meets it", () => {
    const request = later("0g#gg ..... 1gggg", ["EEEE", "EEEE"]);
    expect(routesOf(tour.plan(request))).toEqual({ 0: "ESEENE" });
    expect(reasonsOf(request, 0)?.[0]).toBe("Its tour is led around (2, 0), which is not free.");
  });

  test("goals behind a new wall are dropped", () => {
    expect(routesOf(tour.plan(later("0g#gg", ["EEEE"])))).toEqual({ 0: "E" });
  });

  test("a vanished obstacle, and what lies behind it, goes to the tour that then ends sooner", () => {
    const request = later("0ggggggg #g###### 1gg#####", ["EEEEEEE", "EE"]);
    expect(routesOf(tour.plan(request))).toEqual({ 1: "ENSE" });
    expect(reasonsOf(request, 1)?.[0]).toBe("Its tour takes in (1, 1), which was on no tour.");
    expect(routesOf(tour.plan(later("0gg #g# #g#", ["EE"])))).toEqual({ 0: "ESSNNE" });
  });

  test("the many goals of a lost robot are shared out", () => {
    const routes = routesOf(tour.plan(later(`0${"g".repeat(40)}1`, ["E", "W"])));
    expect(routes).toEqual({ 0: "E".repeat(20), 1: "W".repeat(20) });
  });

  test("a robot that joins gets a share", () => {
    const request = later(
      "0gggggg1 ######## 2g###### ######## 3g###### ######## 4g######",
      ["EEEEEE", "", "E", "E", "E"],
      { robots: { 1: { note: undefined } } },
    );
    expect(routesOf(tour.plan(request))).toEqual({ 0: "EEE", 1: "WWW" });
    expect(summaryOf(request)).toMatch(/improved with 40% of a full search/);
  });

  test("an opening lets an idle robot help", () => {
    const note = "tour 11 10 5";
    const request = later("0ggggggggg #########g #########1", ["EEEEEEEEE", ""], {
      robots: { 0: { note }, 1: { note } },
    });
    expect(routesOf(tour.plan(request))).toEqual({ 0: "EEEEE", 1: "NNWWW" });
  });

  test("a robot that has fallen behind is relieved", () => {
    const note = "tour 40 20 20";
    const request = later("0gggggggggg1", ["EEEEEEEEEE", ""], { robots: { 0: { note }, 1: { note } } });
    expect(routesOf(tour.plan(request))).toEqual({ 0: "EEEEE", 1: "WWWWW" });
    expect(summaryOf(request)).toMatch(/^The tours no longer fit the work/);
  });
});

describe("traffic", () => {
  test("a robot at rest in the way takes the tour on", () => {
    expect(movesOf(tour.plan(later("01gg", ["EEE", ""])))).toEqual({ 1: "EE" });
  });

  test("robots that meet head on swap tours", () => {
    expect(movesOf(tour.plan(later("gg01gg", ["EEE", "WWW"])))).toEqual({ 0: "WW", 1: "EE" });
  });

  test("of two robots bound for one cell, the one with the longer tour goes first", () => {
    const request = later("#1### 0gggg #g###", ["EEEE", "SS"]);
    expect(movesOf(tour.plan(request))).toEqual({ 0: "EEEE", 1: "HSS" });
    expect(reasonsOf(request, 1)?.[0]).toBe("It makes 2 moves, and waits for robot 0.");
  });

  test("a robot with a home keeps its tour, and one at its home steps aside", () => {
    const request = later("01g #.#", ["EEWW", ""], { robots: { 0: { home: [0, 0] }, 1: { home: [1, 0] } } });
    expect(movesOf(tour.plan(request))).toEqual({ 0: "EE", 1: "SN" });
    expect(reasonsOf(request, 1)?.[0]).toBe("It leaves its tour to get past robot 0.");
  });

  test("in continuous timing, one that has stepped aside lets the other by before it comes back", () => {
    const robots = { 0: { home: [0, 0] as const }, 1: { home: [1, 0] as const, speed: 0.2 } };
    const plan = tour.plan(later("0.g #1#", ["EEWW", "N"], { timing: "continuous", robots }));
    expect(movesOf(plan)).toEqual({ 0: "E" });
  });

  test("a robot with a home waits outside a passage for one that comes through it", () => {
    const robots = { 0: { home: [5, 1] as const }, 1: { home: [0, 1] as const } };
    const plan = tour.plan(later("#0#### g...1g", ["SEEEE", "WWWW"], { robots }));
    expect(movesOf(plan)).toEqual({ 0: "HHHS", 1: "WWWW" });
  });

  test("in lockstep a slow robot halts, so that no horizon waits for it", () => {
    const plan = tour.plan(later("0gggggg 1gggggg", ["EEEEEE", "EEEEEE"], { robots: { 1: { speed: 0.5 } } }));
    expect(movesOf(plan)).toEqual({ 0: "EEEE", 1: "EHE" });
  });

  test("paths are long while the prior holds, and one step after a fault", () => {
    const lane = [`0${"g".repeat(99)}`, ["E".repeat(99)]] as [string, string[]];
    expect(tour.plan(later(...lane)).length).toBe(24);
    expect(tour.plan(later(...lane, { timing: "continuous" })).length).toBe(24);
    expect(tour.plan(later(...lane, { memo: undefined })).length).toBe(1);
  });

  test("in continuous timing a path ends before a held cell", () => {
    const request = later("###1## 0ggggg ###g##", ["EEEEE", "SS"], {
      timing: "continuous",
      robots: { 1: { underway: "SS" } },
    });
    expect(tour.plan(request).paths).toEqual([{ robot: 0, moves: "EE", goal: [2, 1] }]);
  });
});

describe("the unknown", () => {
  test("a small patch is part of the tours, but is entered only once it is known to be free", () => {
    const request = later("0gg?ggggg", ["EEEEEEEE"]);
    expect(tour.plan(request).paths).toEqual([{ robot: 0, moves: "EE", goal: [2, 0] }]);
    expect(routesOf(tour.plan(start("0gg?ggggg")))).toEqual({ 0: "EEEEEEEE" });
  });

  test("a large area is left to rolling", () => {
    const request = start("0g???? g????? ??????");
    expect(tour.plan(request).paths).toEqual(rolling.plan(request).paths);
    expect(summaryOf(request)).toBe("Too much is unknown to plan tours, so rolling plans until 2 cells are covered.");
  });

  test("the outside behind a gap in a wall is not", () => {
    const rows = ["?".repeat(20), "?".repeat(20), `${"#".repeat(19)}g`, `0${"g".repeat(19)}`];
    expect(routesOf(tour.plan(start(rows.join(" "))))).toEqual({ 0: `${"E".repeat(19)}N` });
  });
});

test("a fleet that has stalled gives up its tours to rolling", () => {
  const request = later("g.0..", ["EEWWWW"], {
    memo: { steps: 50, surprises: 0, covered: 4, nearest: 1, stalled: 16 },
  });
  expect(tour.plan(request).paths).toMatchObject([{ moves: "W", route: "", note: "" }]);
  expect(summaryOf(request)).toMatch(/^The tours led to no goal/);
});

test("in continuous timing, robots at rest do not put off the finding of a stall", () => {
  let memo: Json | undefined = { steps: 0, surprises: 0, covered: 10, nearest: 1, stalled: 0 };
  let plans = 0;
  for (; plans < 200 && !JSON.stringify(memo).includes("until"); plans++)
    memo = tour.plan(later("g.0.1234567", ["WW"], { timing: "continuous", memo })).memo;
  expect(plans).toBe(17);
});
