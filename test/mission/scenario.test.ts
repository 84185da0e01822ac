import { describe, expect, test } from "vitest";
import { runMission } from "../../actors/run-mission.ts";
import { finalState, replayLog, verifyLog } from "../../replay/index.ts";
import { InputError, onDemand, replanAll, rolling, simulateLog } from "../../src/index.ts";
import { mapOf } from "../harness/pictures.ts";

const map = mapOf("0.#. ...1");
const scenario = { map, starts: map.starts, planner: onDemand };
const at = (x: number, y: number) => ({ x, y, heading: "E" });

describe.each([
  ["no starts", { starts: [] }, "at least one start"],
  ["a start outside the map", { starts: [at(4, 0)] }, "outside"],
  ["a start on a wall", { starts: [at(2, 0)] }, "obstacle"],
  ["a start used twice", { starts: [at(1, 0), at(1, 0)] }, "(1, 0)"],
  ["a start between cells", { starts: [at(0.5, 0)] }, "whole numbers"],
  ["a seed of 0.5", { seed: 0.5 }, "seed is not valid"],
  ["an id that no subject can hold", { mission: "a.b" }, "mission is not valid"],
  ["an unknown model", { model: "boat" }, "model is not valid"],
  ["no planner", { planner: undefined }, "needs a planner"],
  ["a prior of another size", { prior: mapOf("...") }, "the prior has 3×1 cells, but this mission has 4×2"],
  ["ondemand in continuous timing", { timing: "continuous" }, '"ondemand" plans only in lockstep'],
  ["replan-all in continuous timing", { timing: "continuous", planner: replanAll }, '"replan-all" plans only in'],
  ["a jitter of 1", { jitter: 1 }, "jitter"],
  ["a speed of 0", { speeds: [1, 0] }, "speeds"],
  ["a move that no clock can count", { moveSeconds: 1e307 }, "at most a billion seconds"],
  ["a speed too high for the clock", { speeds: [1, 2000] }, "not 0.0005 at speed 2000"],
  ["a door outside", { doors: [{ cell: [9, 9], closesAtSeconds: 0, opensAtSeconds: 1 }] }, "outside the map"],
])("a scenario with %s", (_name, change, cause) => {
  const refusal = expect.objectContaining({ constructor: InputError, message: expect.stringContaining(cause) });

  test("is refused at once", async () => {
    expect(() => simulateLog({ ...scenario, ...change })).toThrow(refusal);
    await expect(runMission({ ...scenario, ...change })).rejects.toThrow(refusal);
  });
});

test("a simulated log goes straight into verifyLog and replayLog", async () => {
  expect(await verifyLog(simulateLog(scenario), { map })).toMatchObject({ complete: true, covered: 7 });
  expect(await replayLog(simulateLog(scenario))).toMatchObject({ identical: true, complete: true });
});

test("a plan into a wall is refused alike with and without actors", async () => {
  const reckless = { ...rolling, plan: () => ({ length: 2, paths: [{ robot: 0, moves: "EE", goal: null }] }) };
  const simulated = await finalState(simulateLog({ ...scenario, planner: reckless }));
  const run = await runMission({ ...scenario, planner: reckless });
  expect(simulated.ending).toEqual(run.ending);
  expect(run.ending).toMatchObject({
    status: "aborted",
    reason: expect.stringContaining("robot 0 enters (2, 0), which is not known to be free"),
    refusedPlan: { paths: [{ moves: "EE" }] },
  });
  expect(simulated.view.counts.covered).toBe(2);
});

test("a mission that needs nothing new is written in format 1", () => {
  const formatOf = (change: object) => simulateLog({ ...scenario, ...change }).next().value.events[0].format;
  expect([{}, { jitter: 0.3 }, { speeds: [1, 1] }, { returns: true }].map(formatOf)).toEqual([1, 1, 1, 2]);
});
