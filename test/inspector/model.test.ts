import { expect, test } from "vitest";
import { cellPicture } from "../../replay/inspector/model/cell-picture.ts";
import { changesOf } from "../../replay/inspector/model/event-changes.ts";
import { placementOf } from "../../replay/inspector/model/fleet.ts";
import { instantAt } from "../../replay/inspector/model/instant.ts";
import { formatLink, parseLink } from "../../replay/inspector/model/link.ts";
import { localViewOf } from "../../replay/inspector/model/local-view.ts";
import type { Recording } from "../../replay/inspector/model/recording.ts";
import { type Beat, sequenceOf } from "../../replay/inspector/model/sequence.ts";
import { VisitCounts } from "../../replay/inspector/model/visits.ts";
import { traceHorizon } from "../../replay/machine-trace.ts";
import { momentAt } from "../../replay/moments.ts";
import { allStates } from "../../replay/statecharts/chart.ts";
import { charts } from "../../replay/statecharts/machines.ts";
import { Script } from "../replay/script.ts";
import { recordingOf, roomsLog, troubledScript } from "./missions.ts";

const troubled = () => recordingOf(troubledScript().log());
const at = (recording: Recording, horizon: number, offset = 0) => instantAt(recording, { horizon, offset });
const laneOf = (recording: Recording, robot: number) =>
  Array.from(
    { length: recording.duration },
    (_, time) => placementOf(instantAt(recording, recording.positionAt(time)), robot).activity,
  ).join(" ");

test("horizons read in any order are those of a fold from the start", async () => {
  const { batches } = roomsLog();
  const recording = recordingOf(batches);
  for (const horizon of [20, 3, recording.last.number - 1, 1, 12]) {
    const { state, step } = await momentAt(batches, horizon);
    expect(JSON.stringify(at(recording, horizon).gathered)).toBe(JSON.stringify(state));
    expect(recording.positionAt(step)).toEqual({ horizon, offset: 0 });
  }
  expect(recording.hindsight).toEqual(recording.latest.view.cells());
});

test("robots go as far as they reported, and the lanes say why they stand", () => {
  const recording = troubled();
  expect([0, 1, 2].map((robot) => laneOf(recording, robot))).toEqual([
    "covering revisiting revisiting stopped revisiting idle",
    "covering stopped stopped stopped lost covering",
    "absent absent absent absent absent idle",
  ]);
  expect(placementOf(at(recording, 2, 3), 0)).toMatchObject({ x: 1, y: 0 });
});

test("a robot that is declared gone leaves the picture", () => {
  const script = new Script("0..1").go({ 0: "E" }).lose(1, [3, 0]).go({ 0: "E" });
  script.add({ type: "robot-gone", horizon: script.horizon, robot: 1 }).go({ 0: "E" });
  expect(laneOf(recordingOf(script.log()), 1)).toBe("idle lost absent");
});

test("the picture marks blocked, kept-out and reserved cells, and covers cells as robots reach them", () => {
  const letters = (recording: Recording, horizon: number, steps: number) =>
    Array.from(cellPicture(at(recording, horizon, steps)), (kind) => "?#xg.rb"[kind]).join("");
  expect(letters(troubled(), 3, 0)).toBe("..b???" + ".bb???" + "gg??xx");
  const planner = { name: "scripted", revision: 1, keepsPaths: true, reachesGoals: false };
  const waiting = recordingOf(new Script("0.1.", { planner }).go({ 0: "HE", 1: "E" }, 1).plan({}, 1).log());
  expect([letters(waiting, 2, 0), letters(waiting, 2, 1)]).toEqual([".r..", "...."]);
});

test("a turn is drawn the short way round", () => {
  const recording = recordingOf(new Script("0.", { model: "turtlebot" }).go({ 0: "RL" }).log());
  const angleAt = (offset: number) => placementOf(at(recording, 1, offset), 0).angle;
  expect([0.5, 1.5].map((offset) => angleAt(offset) / (Math.PI / 4))).toEqual([-1, 7]);
});

test("visits are counted alike after any seek, and while the log still grows", () => {
  const [first, ...rest] = troubledScript().log();
  const recording = recordingOf([first]);
  const visits = new VisitCounts(recording);
  for (const batch of rest) {
    recording.add(batch);
    visits.at(at(recording, recording.last.number, 9));
  }
  expect(visits.at(at(recording, 5)).join("")).toBe("320000" + "111100" + "100000");
  expect(visits.at(at(recording, 2, 1)).join("")).toBe("210000" + "110000" + "000000");
  expect(visits.at(at(recording, 5)).join("")).toBe("320000" + "111100" + "100000");
});

test("a local view holds only what that robot reported", () => {
  const recording = troubled();
  const letters = (horizon: number) =>
    Array.from(localViewOf(recording, recording.horizon(horizon), 1), (state) => "?#xg."[state]).join("");
  expect(letters(2)).toBe("gg????" + "..g???" + "gg????");
  expect(letters(1)).toBe("g?????" + ".g????" + "g?????");
});

test("faults and the first departure from the plan are found, with their places", () => {
  const recording = troubled();
  expect(recording.findings.map(({ title, horizon, robot }) => [title, horizon, robot])).toEqual([
    ["Way blocked", 3, 0],
    ["Robot lost", 3, 1],
    ["Mission paused", 4, undefined],
    ["Mission resumed", 4, undefined],
    ["Mission aborted", 5, undefined],
  ]);
  expect(recording.timeOf({ offset: 0, horizon: 0, ...recording.departure() })).toBe(4);
  expect(recordingOf(roomsLog().batches).departure()).toBeUndefined();
  const strayed = new Script("0. ..").plan({ 0: "E" }).view(0, { pose: { x: 0, y: 1, heading: "E" } });
  expect(recordingOf(strayed.log()).findings[0].message).toBe("It reports (0, 1) E, but its moves lead to (1, 0) E.");
});

test("an event's changes are the difference that it makes to the fold", () => {
  const recording = recordingOf(new Script("0..").go({ 0: "E" }).log());
  const index = recording.events.findLastIndex(({ type }) => type === "view-reported");
  expect(changesOf(recording, index).changes.map(({ subject, from, to }) => `${subject}: ${from} > ${to}`)).toEqual([
    "covered cells: 1 > 2",
    "robot 0 pose: (0, 0) E > (1, 0) E",
    "robot 0 following: E > ",
    "cell (1, 0): goal > covered",
    "cell (2, 0): unexplored > goal",
  ]);
});

test("tracing a robot with only those around it gives the messages of tracing the whole fleet", () => {
  const gist = (beats: readonly Beat[]) =>
    beats.flatMap((beat) => ("message" in beat ? [[beat.step, beat.message]] : []));
  for (const recording of [recordingOf(roomsLog("quadcopter", 16).batches), troubled()]) {
    for (const horizon of recording.horizons.slice(0, 12)) {
      const [state, { plan }] = [recording.gathered(horizon), horizon];
      const next = recording.next(horizon);
      if (!plan || !next) continue;
      const whole = traceHorizon({
        state,
        plan,
        inputs: recording.eventsOf(horizon),
        outcome: recording.eventsOf(next),
      });
      for (const robot of [0, 1]) {
        const own = whole.messages.filter(({ message }) => message.robot === robot);
        expect(gist(sequenceOf(recording, horizon, robot).beats)).toEqual(gist(own));
      }
    }
  }
});

test("a log that stops without a plan rests in a state that the machines have", () => {
  const underWay = () => new Script("0..").plan({ 0: "E" });
  const scripts = [
    new Script("...", { robots: 1 }),
    underWay().add({ type: "coordinator-started" }),
    underWay().command("mission-paused"),
    underWay().follow().command("mission-paused"),
    underWay().follow(),
    underWay().follow().end("aborted"),
  ];
  const traces = scripts.map((script) => recordingOf(script.log())).map((each) => sequenceOf(each, each.last, 0));
  expect(traces.map(({ coordinator }) => coordinator?.split(".").at(-1)).join()).toBe(
    "assembling,following,stopping,paused,stalled,ended",
  );
  for (const machine of ["coordinator", "robot"] as const) {
    const known = [undefined, ...allStates(charts[machine].states).map(({ id }) => id)];
    for (const trace of traces) expect(known).toContain(trace[machine]);
  }
});

test("a link is read back as written, and nonsense in it is left out", () => {
  const link = { position: { horizon: 7, offset: 2 }, robot: 0, event: 9, panel: "events", layer: "visits" } as const;
  expect(formatLink(link)).toBe("#horizon=7&step=2&robot=0&event=9&panel=events&layer=visits");
  expect(parseLink(formatLink(link))).toEqual(link);
  expect(parseLink("#horizon=-1&robot=1e3&panel=constructor&view=%")).toEqual({});
});
