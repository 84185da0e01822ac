import { describe, expect, test } from "vitest";
import { readNote, writeNote } from "../../../src/planners/rolling/lockstep/memo.ts";
import { rolling } from "../../../src/planners/rolling/planner.ts";
import { Situation } from "../../../src/planners/rolling/situation.ts";
import { tuning } from "../../../src/planners/rolling/tuning.ts";
import { pathsOf, scene } from "./scene.ts";

const surveyOf = (picture: string) => new Situation(scene(picture).view, "quadcopter", false).survey();
const planned = (...args: Parameters<typeof scene>) => pathsOf(rolling.plan(scene(...args)));
const reasons = (...args: Parameters<typeof scene>) =>
  rolling.explain?.(scene(...args)).robots.map((robot) => robot.reasons.join(" ")) ?? [];

describe("the survey", () => {
  test("counts the unexplored behind goals as work, and hardly any behind a gap in a wall", () => {
    const workIn = (wall: string) => surveyOf(`0........ ....g.... ${wall} ${"????????? ".repeat(6)}`).regions[0].work;
    expect(workIn("?????????")).toBe(64);
    expect(workIn("####?####")).toBeCloseTo(2 + 54 * tuning.doubtfulShare);
  });

  test("forecasts a region's end from the robots that arrive in time", () => {
    const [region] = surveyOf("0gggggggggg").regions;
    for (const start of [50, 0, 4]) region.enlist(start);
    expect(region.finish).toBe(7);
  });
});

describe("a robot beside goals", () => {
  test("takes the one with the fewest uncovered neighbours", () => {
    expect(planned("ggg. 0gg. .gg.")).toEqual({ 0: "N → 0,0" });
  });

  test("keeps its direction on a tie", () => {
    expect(planned("gg0gg", { notes: ["W"] })).toEqual({ 0: "W → 1,0" });
    expect(planned("gg0gg", { notes: ["E"] })).toEqual({ 0: "E → 3,0" });
  });

  test("saves a turn if it is a TurtleBot", () => {
    const picture = "ggg 0gg";
    expect(planned(picture)).toEqual({ 0: "N → 0,0" });
    expect(planned(picture, { model: "turtlebot" })).toEqual({ 0: "F → 1,1" });
  });

  test("follows a wall into the unexplored", () => {
    const picture = (corner: string) => `${corner}.... ?g0g? .....`;
    expect(planned(picture("."))).toEqual({ 0: "E → 3,1" });
    expect(planned(picture("#"))).toEqual({ 0: "W → 1,1" });
  });

  test("would rather not cut a region in two", () => {
    expect(planned(".gg.g.. .gg0g.. ....gg.")).toEqual({ 0: "W → 2,1" });
  });

  test("finishes a scrap before it goes on with a large region", () => {
    expect(planned(`gg0${"g".repeat(60)}`)).toEqual({ 0: "W → 1,0" });
  });

  test("leaves a goal to the robot that chose it first", () => {
    expect(planned("0g1")).toEqual({ 0: "E → 1,0" });
  });
});

describe("a robot with no goal beside it", () => {
  test("in a small fleet, goes to the nearest goal, or a little farther to a lone one", () => {
    expect(planned("ggg... ggg.0. ggg... ......")[0]).toMatch(/2,1$/);
    expect(planned("ggg... ggg.0. ggg... .....g")[0]).toMatch(/5,3$/);
  });

  test("goes where nobody is working", () => {
    expect(planned("g....0..gg1")).toEqual({ 0: "W → 0,0", 1: "W → 9,0" });
  });

  test("passes a region that is nearly done for one that needs help, unless the fleet is small", () => {
    const picture = `1gggggggg..0.....${"g".repeat(60)}2`;
    expect(planned(picture, { largeFleet: true })[0]).toBe("E → 17,0");
    expect(planned(picture)[0]).toBe("W → 8,0");
  });

  test("rests if it would come too late", () => {
    expect(planned("0........gg1")).toEqual({ 1: "W → 10,0" });
    expect(reasons("0........gg1")[0]).toMatch(/^It rests/);
  });

  test("follows a region that leads into the unexplored, even if it may come too late", () => {
    const corridor = (unexplored: number) => `0${".".repeat(40)}1g${"?".repeat(unexplored)}`;
    expect(planned(corridor(5))[0]).toBeUndefined();
    expect(planned(corridor(30))[0]).toBe("E → 42,0");
  });

  test("takes the route with the fewest turns if it is a TurtleBot", () => {
    const plan = rolling.plan(scene("0... .... ...g", { model: "turtlebot", facing: { 0: "S" } }));
    expect(plan.memo).toMatchObject({ notes: "SSE3" });
  });

  test("keeps its route, but not through a cell that has since been blocked", () => {
    expect(planned("0..g ....", { notes: ["ESE3N"] })).toEqual({ 0: "S → 3,0" });
    expect(planned("0..g .#..", { notes: ["ESE3N"] })).toEqual({ 0: "E → 3,0" });
  });

  test("extends a long route whose end was covered, and chooses again after a short one", () => {
    const corridor = (length: number) => `g..0${".".repeat(length + 1)}g`;
    expect(planned(corridor(60), { notes: ["EE60"] })).toEqual({ 0: "E → 65,0" });
    expect(planned(corridor(10), { notes: ["EE10"] })).toEqual({ 0: "W → 0,0" });
  });

  test("never enters a kept-out cell", () => {
    expect(planned("0xg ...")).toEqual({ 0: "S → 2,0" });
  });
});

test("a crowded room gives up a robot to a room with more work", () => {
  const [few, many] = ["g".repeat(8), "g".repeat(48)];
  const door = (row: number) => (row === 0 ? "." : "#").repeat(15);
  const rows = [0, 1, 2, 3].map((row) => `${row + 4}${few}${row}${door(row)}${many}${row === 3 ? 8 : "g"}`);
  const transferred = (horizon: number) =>
    reasons(rows.join(" "), { horizon, largeFleet: true }).filter((text) => /transferred/.test(text));
  expect(transferred(1).length).toBeGreaterThan(0);
  expect(transferred(1).length).toBeLessThan(8);
  expect(transferred(2)).toEqual([]);
});

describe("traffic", () => {
  test("a robot follows into a cell that is being left", () => {
    expect(planned("01..g", { notes: ["EE4", "EE3"] })).toEqual({ 0: "E → 4,0", 1: "E → 4,0" });
  });

  test("a robot waits behind one that turns", () => {
    const options = { model: "turtlebot" as const, facing: { 1: "N" as const }, notes: ["EE4", "NE3"] };
    expect(planned("01..g", options)).toEqual({ 0: "H → 4,0", 1: "R → 4,0" });
    expect(reasons("01..g", options)).toEqual([
      "It is still on its way to (4, 0), 4 steps away. It waits, because robot 1 stays in (1, 0).",
      "It is still on its way to (4, 0), 4 steps away. It turns right, because (2, 0) lies to the east.",
    ]);
  });

  test("of two robots that want one cell, the one nearer its goal enters", () => {
    expect(planned("#1## 0..g #g##", { notes: ["EE3", "SS2"] })).toEqual({ 0: "H → 3,1", 1: "S → 1,2" });
  });

  test("robots that meet head on exchange goals", () => {
    expect(planned("g.01.g", { notes: ["EE3", "WW3"] })).toEqual({ 0: "W → 0,0", 1: "E → 5,0" });
  });

  test("a robot at rest in the way takes over the route", () => {
    expect(planned("01..g", { notes: ["EE4", ""] })).toEqual({ 1: "E → 4,0" });
  });

  test("a ring passes its routes on and does not rotate", () => {
    const paths = planned("#g## #01g g32# ##g#", { notes: ["EE2", "SS2", "WW2", "NN2"] });
    expect(paths).toEqual({ 0: "N → 1,0", 1: "E → 3,1", 2: "S → 2,3", 3: "W → 0,2" });
  });

  test("a long train is cut", () => {
    const paths = planned("01234..g", { notes: ["EE7", "EE6", "EE5", "EE4", "EE3"] });
    expect(Object.values(paths).map((path) => path[0])).toEqual(["H", "E", "E", "E", "E"]);
  });
});

describe("progress", () => {
  test("a stall brings a round of replan-all", () => {
    const stalled = scene("0...g", { notes: ["EE4"], stalledSteps: tuning.patience });
    expect(rolling.plan(stalled)).toEqual({ length: 4, paths: [{ robot: 0, moves: "EEEE", goal: [4, 0] }] });
    expect(rolling.explain?.(stalled).summary[0]).toMatch(/stalled/);
    expect(rolling.plan(scene("0...g", { notes: ["EE4"] })).length).toBe(1);
  });

  test("the length is 0 only when no goal can be reached", () => {
    expect(rolling.plan(scene("0.#g")).length).toBe(0);
    expect(rolling.plan(scene("0?g")).length).toBe(0);
    expect(planned("0.#g#.7.g", { notes: [""] })).toEqual({ 7: "E → 8,0" });
  });
});

describe("the memo", () => {
  test("holds a route in runs", () => {
    const note = { heading: 1, route: [0, 0, 0, 3] };
    expect(writeNote(note)).toBe("NE3S");
    expect(readNote("NE3S")).toEqual(note);
  });

  const counts = { covered: 0, shortestRoute: 0, stalledSteps: 0 };
  test.each([[7], [null], [{ notes: 1 }], [{ ...counts, notes: "EN9999" }], [{ ...counts, notes: "what" }]])(
    "is passed over when it is %j",
    (memo) => expect(pathsOf(rolling.plan({ ...scene("0..g"), memo }))).toEqual({ 0: "E → 3,0" }),
  );
});
