import { describe, expect, test } from "vitest";
import { onDemand, onDemandRevision1, replanAll } from "../../../src/planners/on-demand/planners.ts";
import { movesAlong } from "../../../src/planners/on-demand/route.ts";
import { killAndRevive } from "../../../src/planners/on-demand/scheduling/kill-and-revive.ts";
import { findOffsets } from "../../../src/planners/on-demand/scheduling/offsets.ts";
import { orderByPrecedence } from "../../../src/planners/on-demand/scheduling/precedence.ts";
import { timetableOf } from "../../../src/planners/on-demand/scheduling/timetable.ts";
import { CellState } from "../../../src/view.ts";
import { pathsOf, routed, scene } from "./scene.ts";

const plan = (...picture: Parameters<typeof scene>) => pathsOf(onDemand.plan(scene(...picture)));

describe("assignment", () => {
  test("the total cost counts, not each robot's nearest goal", () => {
    expect(plan("g..0.g.1")).toEqual({ 0: "WWW", 1: "WW" });
  });

  test("paths keep to cells known to be free", () => {
    expect(plan("0?g .#. .x. ...")).toEqual({ 0: "SSSEENNN" });
  });

  test("a TurtleBot pays for turns", () => {
    expect(plan("g0.g", { model: "turtlebot" })).toEqual({ 0: "FF" });
    expect(plan("g0...g", { model: "turtlebot" })).toEqual({ 0: "LLF" });
    expect(plan("g0#", { model: "turtlebot" })).toEqual({ 0: "LLF" });
    expect(plan("0 g", { model: "turtlebot" })).toEqual({ 0: "RF" });
  });

  test("each part of the known cells is served, whichever side is short there", () => {
    expect(plan("0.1g#gg.2")).toEqual({ 1: "E", 2: "WW" });
  });

  test("ids may have gaps", () => {
    expect(plan("g3.7g")).toEqual({ 3: "W", 7: "E" });
  });

  test("a tie goes to the goal with fewer uncovered neighbours, then by the seed", () => {
    const choices = (picture: string) => new Set(Array.from({ length: 20 }, (_, seed) => plan(picture, { seed })[0]));
    expect(choices("?g0g#")).toEqual(new Set(["E"]));
    expect(choices("?g0g?")).toEqual(new Set(["E", "W"]));
  });
});

describe("kill and revive", () => {
  const feasible = (picture: string, moves: string[]) => {
    const { problem, routes } = routed(picture, moves);
    killAndRevive(problem, routes);
    return routes.map((route) => (route ? movesAlong("quadcopter", route) : ""));
  };

  test("a robot parked on another's path takes over its goal", () => {
    expect(feasible("0.1.g", ["EEEE", ""])).toEqual(["", "EE"]);
  });

  test("robots that start on each other's paths swap goals", () => {
    expect(feasible("g0.1g", ["EEE", "WWW"])).toEqual(["W", "E"]);
  });

  test("of a nested pair, the inner robot takes the far goal", () => {
    expect(feasible("01.gg", ["EEEE", "EE"])).toEqual(["", "EEE"]);
  });

  test("a pair nested the other way round leaves one robot active", () => {
    expect(feasible("0g.1g", ["EEEE", "WW"]).filter(Boolean)).toEqual(["E"]);
  });

  test("a TurtleBot in the way turns and takes over", () => {
    expect(plan("01.g", { model: "turtlebot", facing: { 1: "W" } })).toEqual({ 1: "LLFF" });
  });

  test("a robot leaves a kept-out cell, and none follows it in", () => {
    const request = scene("01gg");
    const view = request.view.edit((editor) => editor.set(1, CellState.keptOut));
    expect(Object.keys(pathsOf(onDemand.plan({ ...request, view })))).toEqual(["1"]);
  });
});

describe("precedence and offsets", () => {
  test("a robot follows into a cell that is being left", () => {
    expect(plan("01gg")).toEqual({ 0: "EE", 1: "EE" });
  });

  test("a robot on another's path goes first, and the other waits for its turns", () => {
    expect(plan("01gg", { model: "turtlebot", facing: { 1: "W" } })).toEqual({ 0: "HHFF", 1: "LLFF" });
  });

  test("a robot does not pass through the start of one that is still waiting", () => {
    const paths = plan("012ggg", { model: "turtlebot", facing: { 2: "W" } });
    expect(paths).toEqual({ 0: "HHFFF", 1: "HHFFF", 2: "LLFFF" });
  });

  test("a cycle of precedence loses one robot", () => {
    const { problem, routes } = routed("#g## #01g g32# ##g#", ["EE", "SS", "WW", "NN"]);
    expect(orderByPrecedence(problem, routes)).toBeUndefined();
    expect(routes.filter(Boolean)).toHaveLength(3);
  });

  test("four robots that would rotate in one step do not", () => {
    const { problem, routes } = routed("#g3# 0..g g..2 #1g#", ["EEE", "NNN", "WWW", "SSS"]);
    const order = orderByPrecedence(problem, routes) as number[];
    const offsets = findOffsets(problem, routes, order, timetableOf(problem, routes));
    expect(Array.from(offsets ?? []).filter((offset) => offset > 0)).toHaveLength(1);
  });
});

describe("non-participants", () => {
  test("a participant waits for a remaining path to cross", () => {
    expect(plan("#1# 0.g #g#", { remaining: { 1: "SS" } })).toEqual({ 0: "HEE" });
  });

  test("a participant stays out of its goal until a remaining path has passed it", () => {
    expect(plan("##0# 1.gg", { remaining: { 1: "EEE" } })).toEqual({ 0: "HHS" });
  });

  test("a participant that cannot pass before a non-participant parks is inactivated", () => {
    expect(onDemand.plan(scene("##1# 0.gg", { remaining: { 1: "S" } }))).toEqual({ length: 1, paths: [] });
    expect(plan("##1# 0.gg", { remaining: { 1: "HHS" } })).toEqual({ 0: "EEE" });
  });

  /** Moves that take `steps` in all. */
  const slow = (moves: string, steps = 33) => moves.padStart(steps, "H");

  test("a new path goes round a long remaining path, or is not made", () => {
    expect(plan("... .1. 0.g #g#", { remaining: { 1: slow("SS") } })).toEqual({ 0: "NNEESS" });
    expect(plan("#1# 0.g #g#", { remaining: { 1: slow("SS") } })).toEqual({});
    expect(plan("#1# 0.g #g#", { remaining: { 1: slow("SS", 32) } })).toEqual({ 0: "EE" });
  });

  test("a new path closes no ring that a long remaining path is part of", () => {
    const remaining = { 1: `EE${slow("EE")}`, 2: "SSS", 3: "NNN" };
    expect(plan("#g2## 1...g g..0# #3g##", { remaining })).toEqual({ 0: "HHWWW" });
  });

  test("a goal on a long remaining path is left to that robot, where revision 1 waits for it to pass", () => {
    const request = scene("g..0# #1.gg", { remaining: { 1: slow("EEE") } });
    expect(pathsOf(onDemand.plan(request))).toEqual({ 0: "WWW" });
    expect(pathsOf(onDemandRevision1.plan(request))).toEqual({ 0: slow("S") });
  });

  test("a long trip is dropped if a robot under way could be there much sooner, the more so early in a mission or with few goals", () => {
    const trip = (steps: number, horizon: number, elsewhere = "") => {
      const request = scene(`0${".".repeat(steps - 1)}gg1#${elsewhere}`, { remaining: { 1: "W" } });
      return pathsOf(onDemand.plan({ ...request, horizon }))[0]?.length;
    };
    expect([trip(23, 1), trip(24, 1), trip(41, 64), trip(42, 64)]).toEqual([23, undefined, 41, undefined]);
    expect([trip(61, 64, "gggggg"), trip(62, 64, "gggggg")]).toEqual([61, undefined]);
    expect(plan(`0${".".repeat(99)}g`)[0]).toHaveLength(100);
  });

  test("a long trip waits for an even horizon, but only while another robot is about to arrive", () => {
    const sent = (horizon: number, moves: string) => {
      const request = scene(`0${".".repeat(20)}g#g..1`, { remaining: { 1: moves } });
      return onDemand.plan({ ...request, horizon }).paths.length;
    };
    expect([sent(129, "W"), sent(130, "W"), sent(129, "WWW"), sent(1, "W")]).toEqual([0, 1, 1, 1]);
  });

  test("the round is skipped while every goal is reserved", () => {
    expect(onDemand.plan(scene("1..g0", { remaining: { 1: "EEE" } }))).toEqual({ length: 3, paths: [] });
  });

  test("replan-all takes no notice of remaining paths", () => {
    expect(pathsOf(replanAll.plan(scene("1..g0", { remaining: { 1: "EEE" } })))).toEqual({ 0: "W" });
  });

  test("a remaining path through a participant is refused", () => {
    expect(() => plan("1.0gg", { remaining: { 1: "EEE" } })).toThrow("robot 0 has no path but stands at (2, 0)");
  });
});

describe("horizon length", () => {
  test("is the shortest path, new or remaining", () => {
    expect(onDemand.plan(scene("0..g#1.g")).length).toBe(2);
    expect(onDemand.plan(scene("0..g#1g", { remaining: { 1: "E" } })).length).toBe(1);
  });

  test("is 0 when no goal can be reached", () => {
    expect(onDemand.plan(scene("0.#g"))).toEqual({ length: 0, paths: [] });
  });
});
