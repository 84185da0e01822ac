import * as E from "fp-ts/lib/Either.js";
import { describe, expect, test } from "vitest";
import { formatCase, parseCase } from "../../replay/case.ts";
import { caseOf, explainMoment, momentAt, replayLog, runCase } from "../../replay/index.ts";
import { simulateLog } from "../../src/mission/simulate.ts";
import { builtInPlanners } from "../../src/planners/built-in.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import type { Plan, Planner } from "../../src/planners/planner.ts";
import { mapOf } from "../harness/pictures.ts";
import { echoOf, promising, Script } from "./script.ts";

const script = new Script("0...1 .####", { planner: promising })
  .go({ 0: "E", 1: "HW" }, 1)
  .go({ 0: "E" })
  .go({ 0: "WWS" })
  .end();
const echo = echoOf(script.events);

/** The recorded planner, but for one horizon. */
function changedIn(horizon: number, change: (plan: Plan) => Partial<Plan>): Planner {
  return {
    ...echo,
    revision: 2,
    plan: (request) => ({ ...echo.plan(request), ...(request.horizon === horizon && change(echo.plan(request))) }),
  };
}

describe("replay", () => {
  test("is identical when the planner decides the same", async () => {
    expect(await replayLog(script.log(), { planner: echo })).toMatchObject({
      identical: true,
      complete: true,
      horizons: 3,
    });
  });

  test.each<[object, (plan: Plan) => Partial<Plan>]>([
    [
      { robot: 0, field: "moves", recorded: "E", replayed: "HE" },
      ({ paths }) => ({ paths: [{ ...paths[0], moves: "HE" }] }),
    ],
    [{ robot: 0, field: "moves", recorded: "E", replayed: null }, () => ({ paths: [] })],
    [
      { robot: 0, field: "goal", recorded: [2, 0], replayed: null },
      ({ paths }) => ({ paths: [{ ...paths[0], goal: null }] }),
    ],
    [{ field: "length", recorded: 1, replayed: 2 }, () => ({ length: 2 })],
    [{ field: "memo", recorded: null, replayed: [1] }, () => ({ memo: [1] })],
    [{ field: "event", recorded: "horizon-planned", replayed: null }, () => ({ length: 0 })],
    [
      {
        field: "event",
        recorded: "horizon-planned",
        replayed: 'mission-ended as aborted: the planner "scripted" failed: oops',
      },
      () => {
        throw new Error("oops");
      },
    ],
  ])("names the first difference: %j", async (difference, change) => {
    const result = await replayLog(script.log(), { planner: changedIn(2, change) });
    expect(result.difference).toEqual({ horizon: 2, ...difference });
    expect(result).toMatchObject({
      identical: false,
      horizons: 3,
      recordedPlanner: { revision: 1 },
      replayedPlanner: { revision: 2 },
    });
  });

  test("compares the end of the mission too", async () => {
    const early = new Script("0..").go({ 0: "E" }).end("partial");
    expect((await replayLog(early.log(), { planner: echoOf(early.events) })).identical).toBe(true);
    const goesOn = echoOf(new Script("0..").go({ 0: "E" }).go({ 0: "E" }).events);
    expect((await replayLog(early.log(), { planner: goesOn })).difference).toMatchObject({
      horizon: 2,
      field: "event",
    });
    early.but({ left: [] });
    expect((await replayLog(early.log(), { planner: echoOf(early.events) })).difference).toMatchObject({
      field: "left",
    });
  });

  test("never calls an unfinished log complete", async () => {
    const result = await replayLog(script.log().slice(0, -1), { planner: echo });
    expect(result).toMatchObject({ identical: true, complete: false, status: "unfinished" });
  });
});

describe("a saved case", async () => {
  const moment = await momentAt(script.log(), 2);
  const text = formatCase(caseOf(moment.state, moment.plan));

  test.each(builtInPlanners)("of $name plans the same again, without its log", async (planner) => {
    const map = mapOf("0.......#... ..#.....#.1. ..#2........");
    const log = [...simulateLog({ map, starts: map.starts, planner, model: "turtlebot" })].map(({ events }) => events);
    const { state, plan } = await momentAt(log, 6);
    expect(runCase(formatCase(caseOf(state, plan)))).toMatchObject({ identical: true, violations: [] });
  });

  test("stays small on a large grid", async () => {
    const { state, plan } = await momentAt(new Script("0.", { width: 1000, height: 1000 }).plan({ 0: "E" }).log(), 1);
    expect(formatCase(caseOf(state, plan)).length).toBeLessThan(15_000);
  });

  test("checks today's plan against the remaining paths", () => {
    expect(runCase(`\uFEFF${text}`, { planner: echo })).toMatchObject({ identical: true, violations: [] });
    const planner = changedIn(2, () => ({ length: 2, paths: [{ robot: 0, moves: "EE", goal: [3, 0] }] }));
    expect(runCase(JSON.parse(text), { planner }).violations.map(({ check }) => check)).toEqual([
      "reserved-goal",
      "same-cell",
    ]);
  });

  test.each([
    ['"format": 1', '"format": 3', "this case has format 3"],
    ['"width": 5', '"width": 6', "row 0 of the view has 5 cells, but the width is 6"],
    ['"x":4', '"x":9', "robot 1 stands at (9, 0), outside the grid"],
    ['"id":1', '"id":0', "robot 0 is out of order"],
    ['"robot":0', '"robot":5', "the plan has a path for robot 5"],
    ['"quadcopter"', '"boat"', "this is not a valid case (model:"],
    ['"seed": 0,', '"seed": 0', "this case is not valid JSON"],
  ])("is refused with %s changed to %s", (from, to, cause) => {
    const parsed = parseCase(text.replace(from, to), "bug.json");
    expect(E.isLeft(parsed) && parsed.left.message).toContain(`bug.json: ${cause}`);
  });
});

describe("an explanation", async () => {
  const moment = await momentAt(script.log(), 1);
  const explain = () => ({ summary: ["Because."], robots: [] });

  test("is the planner's own while it plans the same", () => {
    expect(explainMoment(moment, { planner: { ...echo, explain } })).toEqual({ source: "planner", ...explain() });
  });

  test.each([
    ["has no explain()", echo],
    ["is not built in", undefined],
    ["does not plan as the recorded revision 1 did", { ...changedIn(1, () => ({ length: 2 })), explain }],
  ])("is read from the recorded plan if the planner %s", (caveat, planner) => {
    const explanation = explainMoment(moment, { planner });
    expect(explanation).toMatchObject({ source: "plan", caveat: expect.stringContaining(caveat) });
    expect(explanation.robots[1].reasons).toEqual([
      "It gets the path HW, from (4, 0) toward its goal (3, 0).",
      "It waits 1 step before it starts.",
      "When the horizon ends it is at (4, 0).",
    ]);
  });

  test("by another planner says that it is not the record", () => {
    expect(explainMoment(moment, { planner: onDemand }).caveat).toContain("what ondemand would have done");
  });
});
