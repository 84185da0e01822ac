import { expect, test } from "vitest";
import { placementOf } from "../../replay/inspector/model/fleet.ts";
import { batteriesAt, coveredAt, instantAt } from "../../replay/inspector/model/instant.ts";
import { firstDifferentEvents, partingOf } from "../../replay/inspector/model/parting.ts";
import { sequenceOf, tracedAt } from "../../replay/inspector/model/sequence.ts";
import { timeUseOf, totalOf } from "../../replay/inspector/model/time-use.ts";
import { simulateLog } from "../../src/mission/simulate.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { rolling } from "../../src/planners/rolling/planner.ts";
import { mapOf } from "../harness/pictures.ts";
import { Script } from "../replay/script.ts";
import { followingLog, recordingOf, roomsLog, troubledScript } from "./missions.ts";

const following = recordingOf(followingLog());
const atTime = (time: number) => instantAt(following, following.positionAt(time));

test("each step of each robot is one kind of time, and only the first to enter a cell covers it", () => {
  const script = new Script("01..", { model: "turtlebot" }).go({ 0: "HFF", 1: "FFL" }).go({ 0: "R" });
  const { fleet, robots } = timeUseOf(recordingOf(script.log()));
  expect(robots[0]).toMatchObject({ covering: 0, revisiting: 2, turning: 1, waiting: 1, idle: 0 });
  expect(robots[1]).toMatchObject({ covering: 2, revisiting: 0, turning: 1, waiting: 0, idle: 1 });
  expect(totalOf(fleet)).toBe(8);
});

test("coverage rises along a long path, before the robot reports", () => {
  const recording = recordingOf(new Script("0...").go({ 0: "EWEEE" }).log());
  expect([0, 1, 2, 3, 4, 5].map((time) => coveredAt(instantAt(recording, recording.positionAt(time))))).toEqual([
    1, 2, 2, 2, 3, 4,
  ]);
});

test("a second look at a door is traced to its answer", () => {
  const map = mapOf("0...");
  const doors = [{ cell: [2, 0], closesAtSeconds: 0, opensAtSeconds: 5 }] as const;
  const log = simulateLog({ map, starts: map.starts, planner: onDemand, recheck: "hidden", doors });
  const recording = recordingOf(Array.from(log, ({ events }) => events));
  const [look] = recording.horizons.filter(({ plan }) => plan?.errand === "look");
  const { beats } = sequenceOf(recording, look, 0);
  expect(beats.flatMap((beat) => ("message" in beat ? beat.message.type : []))).toEqual(["look", "join"]);
});

test("a robot's charge rises just while it is charging, and meets the coordinator's count", () => {
  const map = mapOf("0... .... .... ....");
  const battery = { capacity: 14, recharge: 5 };
  const log = simulateLog({ map, starts: map.starts, planner: rolling, battery });
  const recording = recordingOf(Array.from(log, ({ events }) => events));
  const at = (time: number) => instantAt(recording, recording.positionAt(time));
  for (let time = 0; time < recording.duration; time++) {
    const gain = batteriesAt(at(time + 1))[0].charge - batteriesAt(at(time))[0].charge;
    if (placementOf(at(time), 0).activity === "charging") expect(gain).toBeGreaterThan(0);
    else expect(gain).toBeCloseTo(-1 / 14);
  }
  expect(timeUseOf(recording).fleet.charging).toBeGreaterThan(2);
});

test("in continuous timing, a wait of the whole fleet for its charge counts as charging", () => {
  const map = mapOf("0... .... .... ....");
  const battery = { capacity: 14, recharge: 5 };
  const log = simulateLog({ map, starts: map.starts, planner: rolling, battery, timing: "continuous" });
  const { fleet } = timeUseOf(recordingOf(Array.from(log, ({ events }) => events)));
  expect([fleet.charging > 2, fleet.idle]).toEqual([true, 0]);
});

test("the fleet's time agrees with the coordinator's own counts", () => {
  const recording = recordingOf(roomsLog().batches);
  const { fleet } = timeUseOf(recording);
  const { view, totals, steps, robots } = recording.latest;
  expect(fleet.covering).toBe(view.counts.covered - robots.length);
  expect(fleet.covering + fleet.revisiting + fleet.turning).toBe(totals.moves);
  expect(totalOf(fleet)).toBe(steps * robots.length);
});

test("time is counted alike while the log still grows", () => {
  for (const log of [troubledScript().log(), followingLog()]) {
    const growing = recordingOf([]);
    for (const batch of log) {
      growing.add(batch);
      timeUseOf(growing);
    }
    expect(timeUseOf(growing)).toEqual(timeUseOf(recordingOf(log)));
  }
});

test("a continuous mission plays by its stamps, and says who waited for whom", () => {
  expect([following.unit, following.duration]).toEqual(["seconds", 5]);
  expect(placementOf(atTime(1), 1)).toMatchObject({ x: 1.25, activity: "covering" });
  expect(placementOf(atTime(1), 0)).toMatchObject({ x: 0, activity: "waiting", waitsFor: 1 });
  expect(placementOf(atTime(4.5), 0)).toMatchObject({ x: 0.5, activity: "revisiting", waitsFor: undefined });
  expect(timeUseOf(following).waits).toMatchObject([{ robot: 0, waitsFor: 1, total: 4 }]);
});

test("a robot under way is traced on its own path, though later horizons have been planned", () => {
  const instant = atTime(3);
  const { horizon } = tracedAt(instant, 1);
  expect([instant.horizon.number, horizon.number]).toEqual([2, 1]);
  const { beats } = sequenceOf(following, horizon, 1);
  const gist = beats.flatMap((beat) => ("message" in beat ? beat.message.type : "phase" in beat ? beat.phase : []));
  expect(gist.join(" ")).toBe("hello look join joining ready moving follow view ready");
});

test("two missions part at the first move that differs, and the events tell why", () => {
  const recorded = (second: Record<number, string>, mission: string) =>
    recordingOf(new Script("0.. 1..", { mission }).go({ 0: "E", 1: "E" }).go(second).log());
  const [first, same, late] = [
    recorded({ 0: "E", 1: "E" }, "a"),
    recorded({ 0: "E", 1: "E" }, "b"),
    recorded({ 0: "E", 1: "HE" }, "c"),
  ];
  expect([partingOf(first, same), firstDifferentEvents(first, same)]).toEqual([undefined, undefined]);
  expect(partingOf(first, late)).toEqual({ time: 1, robot: 1, doings: ["goes to (2, 1)", "does not move"] });
  expect(firstDifferentEvents(first, late)?.field).toEqual({ name: "robot 1's moves", values: ["E", "HE"] });
});
