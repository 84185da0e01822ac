import { describe, expect, test } from "vitest";
import { statusOf } from "../../actors/mission-status.ts";
import { csvInCells } from "../../replay/export/csv.ts";
import { caseOf, explainMoment, finalState, momentsOf, replayLog, runCase, verifyLog } from "../../replay/index.ts";
import { cellOf } from "../../src/grid.ts";
import { onDemand, replanAll, rolling, simulateLog, tour } from "../../src/index.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { generateMap } from "../../src/maps/generate.ts";
import { batteryOf } from "../../src/mission/charge.ts";
import { simulateRounds } from "../../src/mission/simulate.ts";
import { models } from "../../src/motion.ts";
import { docking } from "../../src/planners/battery/planner.ts";
import { timings } from "../../src/planners/planner.ts";
import { allotTrips } from "../../src/planners/tour/trips.ts";
import { scenarioOf } from "../../src/testing/sketch.ts";
import { CellState, View } from "../../src/view.ts";
import { mapOf } from "../harness/pictures.ts";
import { tallyBatteryMissions } from "../properties/battery-missions.ts";

async function run(picture: string, scenario: object) {
  const map = mapOf(picture);
  const log = [...simulateLog({ map, starts: map.starts, planner: rolling, ...scenario })];
  expect((await verifyLog(log, { map })).violations).toEqual([]);
  expect((await replayLog(log)).difference).toBeUndefined();
  const state = await finalState(log);
  const events = log.flatMap((batch) => batch.events);
  return { ...statusOf(state), log, events, cells: state.robots.map(({ pose }) => [pose.x, pose.y]) };
}

const hall = `
  01......
  2.......
  ....##..
  ........
  ........
  ........`;

const kinds = [rolling, tour].flatMap((planner) =>
  timings.flatMap((timing) => models.map((model) => ({ planner, timing, model, jitter: 0.3 }))),
);

describe.each(kinds)("$planner.name, $timing, $model", (kind) => {
  test("three robots share one dock, and cover more than their batteries hold", async () => {
    const battery = { capacity: 40, recharge: 4, reserve: 2, docks: [[1, 1]] };
    const map = `${hall} ........ ........ ........`.replace("2.", ".2");
    const result = await run(map, { ...kind, battery, returns: true });
    expect(result).toMatchObject({ status: "complete", covered: 70 });
    expect(result.cells).toContainEqual([1, 1]);
  });

  test("cells that are too far end the mission partial, with every robot at a dock", async () => {
    const result = await run("0.........", { ...kind, battery: { capacity: 12, recharge: 3 }, returns: true });
    // A TurtleBot also pays for turning round.
    const reach = kind.model === "quadcopter" ? 6 : 5;
    expect(result).toMatchObject({ status: "partial", covered: reach + 1, left: [[reach + 1, 0]], cells: [[0, 0]] });
    expect(result.reason).toBe("1 cell is too far from every dock for a round trip");
  });
});

test("a robot goes from dock to dock for cells that are too far from its own", async () => {
  const row = "0.............";
  const battery = { capacity: 8, recharge: 2, docks: [0, 5, 10].map((x) => [x, 0]) };
  expect(await run(row, { battery })).toMatchObject({ status: "complete", covered: 14 });
});

test("a robot that starts away from the docks finds one first", async () => {
  const battery = { capacity: 30, recharge: 2, docks: [[4, 2]] };
  expect(await run("0.... ..... .....", { battery, returns: true })).toMatchObject({
    status: "complete",
    cells: [[4, 2]],
  });
});

test.each(models)("a %s on the outer dock of a depot shifts inward for those behind it", async (model) => {
  const battery = { capacity: 40, recharge: 2, docks: [4, 5, 6].map((x) => [x, 0]) };
  expect(await run("012....", { model, battery, returns: true })).toMatchObject({
    status: "complete",
    cells: battery.docks,
  });
});

test("a robot that finds the nearest dock taken looks for another", async () => {
  const battery = { capacity: 60, recharge: 2, docks: [0, 9].map((x) => [x, 0]) };
  expect(await run(".01.......", { battery, returns: true })).toMatchObject({
    status: "complete",
    cells: battery.docks,
  });
});

test("a full robot gives up its dock to one that is into its reserve", () => {
  const view = View.unexplored({ width: 3, height: 2 }).edit((editor) => {
    for (let cell = 0; cell < 6; cell++) editor.set(cell, CellState.covered);
  });
  const full = { spendable: 20, full: 20, reserve: 5, gainPerStep: 5, duty: "recharge", wayBack: null } as const;
  const robots = [full, { ...full, spendable: -1 }].map((battery, id) => ({
    id,
    pose: { x: id, y: 0, heading: "E" as const },
    remaining: "",
    goal: null,
    battery,
  }));
  const batteries = { docks: [[0, 0] as const], idleSteps: 0, sensed: view, hasPrior: false };
  const { paths } = docking.plan({ horizon: 1, seed: 0, model: "quadcopter", view, robots, batteries });
  expect(paths.map(({ robot, moves }) => [robot, moves])).toEqual([[0, "S"]]);
});

test("an explanation tells the wait for a dock from the way to it", async () => {
  const { log } = await run(".... .0.. ..1. ....", { battery: { capacity: 30, recharge: 6, docks: [[0, 0]] } });
  const reasons: string[] = [];
  for await (const moment of momentsOf(log)) reasons.push(...explainMoment(moment).robots.flatMap((it) => it.reasons));
  expect(reasons).toContain("It heads for a dock.");
  expect(reasons).toContainEqual(expect.stringMatching(/steps? away, with a wait of \d+ steps for others/));
});

test("a copter that is cut off lands before the moves of others outlast it", async () => {
  const picture = [".dx.", "....", "t..t", "xdtx", "t..t", "tt.t"];
  const scenario = scenarioOf({
    map: picture,
    prior: ["....", "....", "....", "???.", "???.", "???."],
    starts: [
      [0, 1],
      [0, 2],
      [0, 0],
      [2, 4],
    ].map(([x, y]) => ({ x, y, heading: "E" as const })),
    closedSeconds: [0, 40],
    ...{ planner: tour, seed: 135, timing: "continuous", returns: true, recheck: "all", recheckAfterSeconds: 1 },
    ...{ speeds: [1, 0.2, 1], jitter: 0.1, people: 3, battery: { capacity: 9, recharge: 2 } },
  });
  const log = [...simulateLog(scenario)];
  expect((await verifyLog(log)).violations).toEqual([]);
  expect((await finalState(log)).ending?.reason).toBe("robot 1 was held up, and must land before it is flat");
});

test("robots that queue on their last charge get their turns, however crowded the docks", async () => {
  const map = generateMap({ kind: "rooms", width: 20, height: 16, seed: 10 });
  const starts = deployRobots(map, 8, 10, "depot");
  const battery = { capacity: 30, recharge: 15, docks: starts.slice(0, 4).map(cellOf) };
  const scenario = {
    map,
    starts,
    battery,
    planner: rolling,
    model: "turtlebot",
    timing: "continuous",
    seed: 10,
  } as const;
  for (const { state } of simulateRounds(scenario)) {
    expect(state.ending).toBeUndefined();
    if (state.steps > 150) break;
  }
});

test("generated missions with batteries verify", () => {
  const { complete, partial, failures } = tallyBatteryMissions(40, 1, 5);
  expect(failures).toEqual([]);
  expect(complete).toBeGreaterThan(partial);
});

test("a fleet that cannot take turns at its dock does not set off", async () => {
  const result = await run("0.1", { battery: { capacity: 16, recharge: 2, docks: [[2, 0]] } });
  expect(result).toMatchObject({
    status: "partial",
    horizons: 0,
    reason: expect.stringContaining("the docks are too few"),
  });
});

test("a weak battery sends its robot home sooner", async () => {
  const furthest = async (drains?: number[]) =>
    (await run(`0${".".repeat(40)}`, { battery: { capacity: 60, recharge: 5 }, drains })).covered - 1;
  expect(await furthest()).toBe(30);
  // At one and a half times the drain, a round trip of 40 steps would use it all.
  expect(await furthest([1.5])).toBeGreaterThanOrEqual(17);
  expect(await furthest([1.5])).toBeLessThan(20);
});

test("hovering since its last reading costs a weak battery at its own rate", () => {
  const rules = { capacity: 100, recharge: 1, reserve: 0, stepSeconds: 1, docks: [], hovers: true };
  const readings = { last: 50, counted: 25, fallen: 51 };
  const spendable = (charge: number) =>
    batteryOf(rules, { charge, step: 0, duty: "work", wayBack: null, readings }).spendable;
  expect([spendable(50), spendable(40)]).toEqual([24, 14]);
});

test("charging takes steps and time", async () => {
  const lengths = async (recharge: number) => run("...0...", { battery: { capacity: 6, recharge }, moveSeconds: 2 });
  const [quick, slow] = [await lengths(1), await lengths(21)];
  expect(slow.steps - quick.steps).toBeGreaterThanOrEqual(20);
  expect(slow.events.at(-1).at - quick.events.at(-1).at).toBe(2000 * (slow.steps - quick.steps));
});

test.each(timings)("in %s timing, the csv has the charge at each step", async (timing) => {
  const { log } = await run("..0..", { timing, battery: { capacity: 4, recharge: 2 }, returns: true });
  let text = "";
  for await (const rows of csvInCells(log)) text += rows;
  const [header, ...rows] = text.trim().split("\n");
  expect(header).toBe("step,robot,x,y,heading,charge");
  expect(rows.slice(0, 8).map((row) => Number(row.split(",")[5]))).toEqual([1, 0.75, 0.5, 0.25, 0, 0.5, 1, 0.75]);
});

test("a horizon with batteries is explained, and saved as a case that plans the same", async () => {
  const { log } = await run(hall, { battery: { capacity: 24, recharge: 6 }, prior: mapOf(hall), returns: true });
  const reasons = new Set<string>();
  for await (const moment of momentsOf(log)) {
    expect(runCase(JSON.stringify(caseOf(moment.state, moment.plan))).differences).toEqual([]);
    for (const robot of explainMoment(moment).robots)
      for (const reason of robot.reasons) reasons.add(reason.replace(/\d+/g, "N"));
  }
  expect([...reasons]).toEqual(
    expect.arrayContaining([
      "It is on its way to charge.",
      "It charges, and is full in N steps.",
      "It has N steps of charge above its reserve, and the dock at (N, N) is then N steps away.",
    ]),
  );
});

test.each([onDemand, replanAll])("$name refuses batteries by name", async (planner) => {
  await expect(run("0.", { planner, battery: { capacity: 9, recharge: 1 } })).rejects.toThrow(
    `the planner "${planner.name}" knows nothing of batteries`,
  );
});

test("in continuous timing, the halt in which a robot reports its charge is no illegal move", async () => {
  const map = mapOf("0....");
  const battery = { capacity: 16, recharge: 20 };
  const log = [
    ...simulateLog({ map, starts: map.starts, planner: rolling, timing: "continuous", battery, drains: [1.2] }),
  ];
  expect(log.some(({ lines }) => lines.join().includes('"looks":true'))).toBe(true);
  expect((await verifyLog(log)).violations).toEqual([]);
});

test.each(timings)("in %s timing, tour covers on the way out and back", async (timing) => {
  const field = `0${".".repeat(11)} ${Array(9).fill(".".repeat(12)).join(" ")}`;
  const scenario = { planner: tour, timing, prior: mapOf(field), returns: true };
  const { status, steps, log } = await run(field, { ...scenario, battery: { capacity: 80, recharge: 8 } });
  expect(status).toBe("complete");
  // Two loops from the corner and a charge. A tour that is cut where the charge ends takes two ways of about 10 more.
  expect(steps).toBeLessThan(140);
  const { value: first } = await momentsOf(log).next();
  expect(explainMoment(first).summary).toContainEqual(expect.stringMatching(/\d+ were left for trips after a charge/));
});

test("trips share out what a robot need not use, and a further one is added only if it must be", () => {
  const range = { id: 0, speed: 1, dock: [0, 0], left: 100, full: 100, firstBreak: 10, laterBreak: 10 } as const;
  const stepsOf = (ranges, steps: number, charges = Number.POSITIVE_INFINITY) =>
    allotTrips(ranges, steps, () => charges).map((trip) => trip.steps);
  expect(stepsOf([range], 240)).toEqual([80, 80, 80]);
  const pair = [range, { ...range, id: 1, left: 0, firstBreak: 150 }];
  expect(stepsOf(pair, 300)).toEqual([72, 71, 72, 0, 85]);
  expect(stepsOf(pair, 300, 1)).toEqual([100, 100, 0, 100]);
  expect(stepsOf(pair, 301, 1)).toHaveLength(5);
});
