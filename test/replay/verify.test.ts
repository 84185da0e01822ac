import { describe, expect, test } from "vitest";
import { builtInChecks, type CheckName } from "../../replay/checks/catalogue.ts";
import { Verifier, verifyLog } from "../../replay/verify.ts";
import { InputError } from "../../src/errors.ts";
import { mapOf } from "../harness/pictures.ts";
import { promising, Script } from "./script.ts";

const at = (x: number, y: number) => ({ x, y, heading: "E" as const });
const onDemand = { planner: promising };
const blocked = { kind: "blocked", message: "a box", cell: [1, 0] } as const;

function verify(script: Script, truth?: string) {
  const verifier = new Verifier({ map: truth ? mapOf(truth) : undefined });
  verifier.push(script.events);
  return verifier.finish();
}

/** Robot 0 has walked the corridor and come back, and robot 1 stands at its far end. */
const corridor = (settings = {}) => new Script("0...1", settings).go({ 0: "E" }).go({ 0: "E" });

const continuous = { timing: "continuous" };
const rechecked = { recheck: { mode: "hidden", afterSeconds: 10 } };

/** Robot 0 senses the obstacle beside it a second time. */
const lookAgain = (clockMs: number) =>
  new Script("0#. .##", rechecked)
    .go({ 0: "S" })
    .add({ type: "clock-advanced", horizon: 2, clockMs })
    .go({ 0: "N" })
    .add({ type: "clock-advanced", horizon: 3, clockMs: 20_000 })
    .go({ 0: "S" });

const battery = { capacity: 4, recharge: 2, reserve: 0, stepSeconds: 1 };

function withWays(script: Script, ways: Record<number, string | null>) {
  const { paths } = script.events.at(-1);
  const pathOf = (robot: number) => paths.find((path) => path.robot === robot) ?? { robot, moves: "", goal: null };
  return script.but({ paths: Object.entries(ways).map(([robot, wayBack]) => ({ ...pathOf(Number(robot)), wayBack })) });
}

/** Copter 0 flies one cell east from its dock, with these ways back. */
const sortie = (picture: string, ways: Record<number, string>, change = {}, settings = {}) =>
  withWays(new Script(picture, { battery: { ...battery, ...change }, ...settings }).plan({ 0: "E" }), ways);

/** The copter is lost at its dock, and joins again further east. */
const rejoined = (picture: string, x: number, reserve = 0) =>
  new Script(picture, { battery: { ...battery, capacity: reserve + 1, reserve } }).lose(0, [0, 0]).join(0, at(x, 0));

const idle = (script: Script, idleSteps: number) =>
  script.add({ type: "clock-advanced", horizon: script.horizon, clockMs: 0, idleSteps });

type Breach = [check: CheckName, message: string, script: () => Script, truth?: string];

const breaches: Breach[] = [
  ["chain", "event 7 stands where event 1 belongs", () => new Script("0.").but({ seq: 7 })],
  [
    "order",
    "horizon-planned names horizon 3, where horizon 1 is due",
    () => new Script("0.").plan({ 0: "E" }).but({ horizon: 3 }),
  ],
  ["order", "robot 1 gets a path, but is not present", () => new Script("0..1").lose(1, [3, 0]).plan({ 1: "W" })],
  ["order", "robot 1 reports a view, but is not present", () => new Script("0..1").lose(1, [3, 0]).view(1)],
  ["order", "robot-lost names robot 4 in a fleet of 1", () => new Script("0.").lose(4)],
  ["order", "robot-lost follows the end of the mission", () => new Script("0").end().lose(0)],
  [
    "order",
    "a horizon is planned while the mission is paused",
    () => new Script("0.").command("mission-paused").plan({ 0: "E" }),
  ],
  ["legal-move", "robot 0 gets the move F in step 1, which no quadcopter has", () => new Script("0.").plan({ 0: "F" })],
  [
    "legal-move",
    "robot 0 gets the move E in step 1, which no turtlebot has",
    () => new Script("0.", { model: "turtlebot" }).plan({ 0: "E" }),
  ],
  [
    "legal-move",
    "robot 0 enters (-1, 0) in step 1, which is outside the grid",
    () => new Script("0.").plan({ 0: "W" }),
  ],
  [
    "obstacle",
    "robot 0 enters (1, 0) in step 1, which was reported as an obstacle",
    () => new Script("0#.").plan({ 0: "E" }),
  ],
  [
    "known-free",
    "robot 0 enters (2, 0) in step 2, which nobody has sensed yet",
    () => new Script("0..").plan({ 0: "EE" }),
  ],
  [
    "keep-out",
    "robot 0 enters (1, 0) in step 1, which is a keep-out cell",
    () => new Script("0..", { keepOut: [[1, 0, 1]] }).plan({ 0: "E" }),
  ],
  ["keep-out", "robot 0 stands at (0, 0), which is a keep-out cell", () => new Script("0..", { keepOut: [[0, 0, 1]] })],
  [
    "blocked",
    "robot 0 enters (1, 0) in step 1, where the lost robot 1 may stand",
    () => new Script("0.1").lose(1, [1, 0], [2, 0]).plan({ 0: "E" }),
  ],
  [
    "blocked",
    "robot 0 enters (1, 0) in step 1, which was found blocked",
    () => new Script("0.").plan({ 0: "E" }).view(0, { done: 0, fault: blocked }).plan({ 0: "E" }),
  ],
  ["same-cell", "robots 0 and 1 meet at (1, 0) in step 1", () => new Script("0.1").plan({ 0: "E", 1: "W" })],
  ["same-cell", "robots 1 and 0 meet at (2, 0) in step 2", () => new Script("0.1").plan({ 0: "EE" })],
  [
    "same-cell",
    "robots 1 and 0 meet at (1, 0) in step 1",
    () => new Script("01", { model: "turtlebot" }).plan({ 0: "F", 1: "L" }),
  ],
  [
    "same-cell",
    "robots 0 and 1 both stand at (1, 0)",
    () => new Script("01.").plan({ 0: "E", 1: "E" }).view(0).view(1, { done: 0 }).end("partial"),
  ],
  ["head-on", "robots 0 and 1 swap (1, 0) and (2, 0) in step 2", () => new Script("0..1").plan({ 0: "EE", 1: "WW" })],
  [
    "ring",
    "robots 0, 1, 2, 3 rotate in a ring in step 1",
    () => new Script("01 32").plan({ 0: "E", 1: "S", 2: "W", 3: "N" }),
  ],
  [
    "pose",
    "robot 0 reports that it is at (0, 1), but its path leads to (1, 0)",
    () => new Script("0. ..").plan({ 0: "E" }).view(0, { pose: at(0, 1) }),
  ],
  [
    "pose",
    "robot 0 reports that it is at (0, 0) facing E, but its path leads to (0, 0) facing N",
    () => new Script("0.", { model: "turtlebot" }).plan({ 0: "L" }).view(0, { pose: at(0, 0) }),
  ],
  [
    "pose",
    "robot 0 reports 2 moves, but was given 1",
    () => new Script("0.").plan({ 0: "E" }).view(0).but({ done: 2 }),
  ],
  [
    "pose",
    "robot 0 was given the moves E, but sent no view and is not lost",
    () => new Script("0..1").plan({ 0: "E" }).plan({ 1: "W" }),
  ],
  [
    "coverage",
    "robot 0 entered (1, 0), but does not report it as covered",
    () => new Script("0.").plan({ 0: "E" }).view(0, { covered: [] }),
  ],
  [
    "coverage",
    "robot 0 reports (1, 0) as covered, but did not enter it",
    () =>
      new Script("0.").but({
        covered: [
          [0, 0],
          [1, 0],
        ],
      }),
  ],
  ["neighbours", "robot 0 covered (0, 0), but says nothing of (1, 0)", () => new Script("0.").but({ free: [] }).end()],
  [
    "stays-covered",
    "robot 0 gets the goal (1, 0), which is covered already",
    () => corridor(onDemand).plan({ 0: "W" }),
  ],
  [
    "stays-covered",
    "the end of the mission lists cells as left that were covered: (0, 0)",
    () => new Script("0").end("partial").but({ left: [[0, 0]] }),
  ],
  [
    "remaining-path",
    "robot 0 still has the path E, but is given S",
    () => new Script("0.. ... ..1", onDemand).go({ 0: "HE", 1: "W" }, 1).plan({ 0: "S" }),
  ],
  [
    "reserved-goal",
    "robot 1 gets the goal (1, 0), which robot 0 has",
    () => new Script("0..1", onDemand).go({ 0: "HHE", 1: "W" }, 1).plan({ 1: "W" }, 1),
  ],
  [
    "reserved-goal",
    "robot 1 gets the goal (1, 0), which robot 0 has",
    () => new Script("0.1", onDemand).plan({ 0: "E", 1: "HHW" }, 1),
  ],
  ["goal-reached", "no robot gets to its goal in this horizon", () => new Script("0.", onDemand).plan({ 0: "HE" }, 1)],
  ["ending", "the mission ends as complete, but goals are left: (3, 0)", () => corridor().end().but({ left: [] })],
  [
    "ending",
    "the end of the mission does not list all goals that are left: (3, 0)",
    () => corridor().end("partial").but({ left: [] }),
  ],
  [
    "obstacle",
    "robot 0 enters (1, 1) in step 2, which was reported as an obstacle",
    () => new Script("0.. .#1", onDemand).plan({ 0: "ES", 1: "N" }, 1),
  ],
  [
    "reservation",
    "robots 0 and 1 both hold (1, 0)",
    () => new Script("0.1", continuous).plan({ 0: "E" }).plan({ 1: "W" }),
  ],
  [
    "reservation",
    "robots 1 and 0 both hold (1, 0)",
    () => new Script("01.", continuous).plan({ 1: "E" }).plan({ 0: "E" }),
  ],
  [
    "reservation",
    "robot 0 gets the moves S before it has reported on E",
    () => new Script("0. ..", continuous).plan({ 0: "E" }).plan({ 0: "S" }),
  ],
  [
    "return",
    "robot 0 ends at (1, 0), but started at (0, 0)",
    () => new Script("0.", { returns: true }).go({ 0: "E" }).end(),
  ],
  [
    "recheck",
    "the mission ends as complete, but obstacles had no second look: (1, 0)",
    () => new Script("0#.", rechecked).end(),
  ],
  ["recheck", "the mission ends as complete, but obstacles had no second look: (1, 0)", () => lookAgain(9999).end()],
  [
    "keep-out",
    "robot 0 enters (1, 0) in step 1, which is a keep-out cell",
    () => new Script("0.").add({ type: "keep-out-added", horizon: 1, cells: [[1, 0, 1]] }).plan({ 0: "E" }),
  ],
  [
    "ending",
    "the mission ends as complete, but goals are left: (0, 0)",
    () =>
      new Script("0.")
        .go({ 0: "E" })
        .add({ type: "area-reopened", horizon: 2, cells: [[0, 0, 1]] })
        .end(),
  ],
  [
    "order",
    "robot 0 is declared gone, but is present",
    () => new Script("0.").add({ type: "robot-gone", horizon: 1, robot: 0 }),
  ],
  [
    "obstacle",
    "robot 0 enters (1, 0) in step 1, which was reported as an obstacle",
    () => new Script("0#.", { prior: ["ggg"] }).plan({ 0: "EE" }),
  ],
  ["battery", "robot 0 has a way back that leads to no dock", () => sortie("0..", { 0: "" })],
  [
    "battery",
    "robot 0 has a way back through (2, 0), which is not known to be free",
    () => sortie("0..", { 0: "EWW" }),
  ],
  ["battery", "robot 0 would be 1 short of the charge for its way back", () => sortie("0..", { 0: "3HW" })],
  [
    "battery",
    "robot 0 would be 1 short of the charge for its way back",
    () => sortie("0..", { 0: "W" }, { reserve: 3 }),
  ],
  ["battery", "robot 1 would meet robot 0 at (2, 0) on its way back", () => sortie("0.1", { 0: "E", 1: "" })],
  [
    "battery",
    "robot 0 has no way back to a dock, although the last ways still hold",
    () => withWays(sortie("0..", { 0: "W" }).follow().plan({ 0: "E" }), { 0: null }),
  ],
  [
    "battery",
    "robot 0 has no way back to a dock, although the last ways still hold",
    () => withWays(sortie("0..", { 0: "W" }).view(0, { charge: 0.75 }).plan({ 0: "E" }), { 0: null }),
  ],
  [
    "battery",
    "robot 0 has no way back to a dock, although each robot has a clear way to a free one",
    () => withWays(rejoined("0..", 1).plan({ 0: "E" }), { 0: null }),
  ],
  [
    "battery",
    "robot 0 has no way back to a dock, while robots are under way",
    () => withWays(sortie("0.1.", { 0: "W", 1: "" }, {}, continuous).plan({ 1: "E" }), { 0: null, 1: null }),
  ],
  [
    "battery",
    "robot 0 has no way back to a dock for 2 steps",
    () => withWays(rejoined("0...", 2, 3).plan({ 0: "EW" }), { 0: null }),
  ],
  [
    "battery",
    "robot 0 is sent to (3, 0), from where its charge gets it to no dock",
    () => withWays(rejoined("0...", 2, 2).plan({ 0: "E" }), { 0: null }),
  ],
  [
    "battery",
    "robot 0 has a way back through (0, 0), where a lost robot may stand",
    () => withWays(sortie("0.1", { 0: "W", 1: "" }).follow().lose(1, [0, 0]).plan({ 0: "H" }), { 0: "W" }),
  ],
  ["battery", "robot 0 has run flat at (1, 0)", () => idle(sortie("0..", { 0: "W" }).follow(), 4)],
  ["order", "more steps are taken back than were waited", () => idle(sortie("0..", { 0: "W" }).follow(), -1)],
  [
    "order",
    "a horizon is planned while the mission is paused",
    () => withWays(sortie("0..", { 0: "W" }).follow().command("mission-paused").plan({ 0: "W" }), { 0: "" }),
  ],
  ["battery", "robot 0 has run flat at (1, 0)", () => sortie("0..", { 0: "W" }).view(0, { charge: 0 })],
  [
    "battery",
    "robot 0 would be 1 short of the charge for its way back",
    () => withWays(new Script("0.", { battery: { ...battery, reserve: 3 } }).plan({ 0: "EWHH" }), { 0: "" }),
  ],
  [
    "return",
    "robot 0 ends at (1, 0), while a dock is free",
    () =>
      withWays(new Script("0.", { battery, returns: true }).plan({ 0: "E" }), { 0: "W" })
        .follow()
        .end(),
  ],
  ["map-sensing", "robot 0 reports (1, 0) as free, but the map has an obstacle", () => new Script("0."), ".#"],
  [
    "map-sensing",
    "robot 0 reports (1, 0) as an obstacle, but it is free on the map",
    () => new Script("0#.").end("aborted"),
    "...",
  ],
  [
    "map-coverage",
    "the mission ends as complete, but reachable cells of the map are not covered: (1, 0), (2, 0)",
    () => new Script("0#.").lose(0, [1, 0]).end(),
    "...",
  ],
];

test.each([
  ["EEE", 2, "(3, 0)"],
  ["EEWW", 3, "(0, 0)"],
])("a copter that is sent %s on a charge of %i runs flat", (moves, capacity, cell) => {
  const script = new Script("0...", { battery: { ...battery, capacity }, prior: ["gggg"] }).plan({ 0: moves });
  const { violations } = verify(withWays(script, { 0: null }).follow());
  expect(violations.at(-1)?.message).toBe(`robot 0 has run flat at ${cell}`);
});

test("a copter that is into its reserve may head for its dock with no way back on record", () => {
  expect(verify(withWays(rejoined("0...", 2, 2).plan({ 0: "W" }), { 0: null })).violations).toEqual([]);
});

test.each(breaches)("%s: %s", (check, message, script, truth) => {
  const { ok, complete, violations } = verify(script(), truth);
  expect(violations.map((violation) => [violation.check, violation.message])).toEqual([[check, message]]);
  expect({ ok, complete }).toEqual({ ok: false, complete: false });
});

test("every check has a log that breaks it", () => {
  expect(new Set(breaches.map(([check]) => check))).toEqual(new Set(Object.keys(builtInChecks)));
});

test("a violation names its horizon and robot", () => {
  expect(verify(corridor().plan({ 1: "WW" })).violations).toEqual([
    { check: "same-cell", horizon: 3, robot: 1, message: "robots 0 and 1 meet at (2, 0) in step 2" },
  ]);
});

test("a remaining path is checked against the paths of later horizons", () => {
  const script = new Script("0.. #.# #1#", onDemand).go({ 0: "HHE", 1: "N" }, 1).plan({ 1: "HN" });
  expect(verify(script).violations.map(({ check }) => check)).toEqual(["reserved-goal", "same-cell"]);
});

describe("what a mission may do", () => {
  const offPath = { pose: at(0, 1), fault: { kind: "off-path", message: "pushed" } } as const;
  const allowed: [string, () => Script][] = [
    ["follow into a cell that is being left", () => new Script("01.").go({ 0: "E", 1: "E" })],
    ["send no view after only halting", () => new Script("0..1").go({ 0: "E", 1: "HH" }).go({ 1: "WHH" })],
    [
      "stop short in a pause",
      () =>
        new Script("0.")
          .plan({ 0: "E" })
          .command("mission-paused")
          .view(0, { done: 0 })
          .command("mission-resumed")
          .go({ 0: "E" }),
    ],
    ["stray, if it says so", () => new Script("0. ..").plan({ 0: "E" }).view(0, offPath).go({ 0: "E" })],
    [
      "try a blocked cell once the block is lifted",
      () =>
        new Script("0.")
          .plan({ 0: "E" })
          .view(0, { done: 0, fault: blocked })
          .commit()
          .add({ type: "blocks-lifted", horizon: 2, cells: [[1, 0]] })
          .go({ 0: "E" }),
    ],
    [
      "use a lost robot's cells once it is back",
      () => new Script("0.1").lose(1, [1, 0], [2, 0]).commit().join(1, at(2, 0)).go({ 0: "E" }),
    ],
    [
      "replace remaining paths after a loss",
      () => new Script("0.. ... ..1", onDemand).go({ 0: "HE", 1: "W" }, 1).lose(1, [1, 2]).go({ 0: "S" }),
    ],
    ["take a cell once its holder has reported", () => new Script("01.", continuous).go({ 1: "E" }).go({ 0: "E" })],
    ["cross cells on the prior's word", () => new Script("0..", { prior: ["ggg"] }).go({ 0: "EE" }).end()],
    ["end after a second look that came late enough", () => lookAgain(10_000).end()],
    ["hover for as long as its way back allows", () => sortie("0..", { 0: "2HW" })],
    ["be aborted without the last views", () => new Script("0.").plan({ 0: "E" }).end("aborted")],
  ];
  test.each(allowed)("%s", (_name, script) => {
    expect(verify(script()).violations).toEqual([]);
  });

  test("see a passer-by as an obstacle, if the cell is seen free later", () => {
    const script = new Script("0. ..")
      .but({ free: [[0, 1]], obstacles: [[1, 0]] })
      .go({ 0: "S" })
      .go({ 0: "E" })
      .go({ 0: "N" });
    expect(verify(script.end(), ".. ..")).toMatchObject({ complete: true, horizons: 3, steps: 3, covered: 4 });
  });

  test("own up to faults, which are listed but break no check", () => {
    const result = verify(
      new Script("0..1").plan({ 0: "E" }).view(0, { done: 0, fault: blocked }).lose(1, [3, 0]).end("partial"),
    );
    expect(result).toMatchObject({ ok: true, complete: false, status: "partial" });
    expect(result.faults).toEqual([
      { kind: "blocked", horizon: 2, robot: 0, message: "a box" },
      { kind: "lost", horizon: 2, robot: 1, message: "silent for 30 s" },
    ]);
  });
});

test("a log without its end is not complete, though every cell is covered", () => {
  expect(verify(new Script("0.").go({ 0: "E" }), "..")).toMatchObject({
    ok: true,
    complete: false,
    status: "unfinished",
  });
});

test("a map of another size is refused", () => {
  expect(() => verify(new Script("0."), "...")).toThrow(
    new InputError("the map has 3×1 cells, but the mission has 2×1"),
  );
});

test("a user's invariant may return, yield or throw what it finds", async () => {
  const { violations } = await verifyLog(corridor().log(), {
    invariants: [
      { name: "returns", check: ({ step }) => (step === 0 ? "too early" : undefined) },
      {
        name: "yields",
        *check({ state, plan }) {
          if (state.robots[0].pose.x === 1) yield { robot: 0, message: plan.paths[0].moves };
        },
      },
      {
        name: "throws",
        check({ horizon }) {
          if (horizon === 2) throw new Error("too late");
        },
      },
    ],
  });
  expect(violations).toEqual([
    { check: "returns", horizon: 1, message: "too early" },
    { check: "yields", horizon: 2, robot: 0, message: "E" },
    { check: "throws", horizon: 2, message: "too late" },
  ]);
});
