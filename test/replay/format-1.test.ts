import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  finalState,
  foldEvents,
  momentAt,
  replayLog,
  restoreSnapshot,
  takeSnapshot,
  verifyLog,
} from "../../replay/index.ts";
import { mapOf } from "../harness/pictures.ts";
import { formatOne, formatOnePath } from "./fixture.ts";
import { echoOf } from "./script.ts";

const log = await formatOne();
const events = log.flat();

test("it opens whole, with every type of event", () => {
  expect(events.map((event) => `${JSON.stringify(event)}\n`).join("")).toBe(
    readFileSync(formatOnePath, "utf8").replaceAll("\r", ""),
  );
  expect(new Set(events.map(({ type }) => type)).size).toBe(11);
});

test("its hashes follow the documented recipe", () => {
  let texts = [""];
  for (const event of events) {
    texts.push(JSON.stringify(event).split(',"hash":')[0]);
    if (event.type !== "committed") continue;
    expect(createHash("sha256").update(texts.join("\n")).digest("hex")).toBe(event.hash);
    texts = [event.hash];
  }
});

test("it folds", async () => {
  const state = await finalState(log);
  expect(state).toMatchObject({
    status: "complete",
    horizon: 4,
    steps: 5,
    totals: { moves: 5, refused: { stale: 2 } },
  });
  expect(state.view.rows()).toEqual(["...x", ".#.."]);
  const second = await momentAt(log, 2);
  expect(second.state.view.rows()).toEqual(["..gx", "g#.g"]);
  expect(second.state.robots[1]).toMatchObject({ remaining: "N", goal: [2, 0] });
  await expect(momentAt(log, 5)).rejects.toThrow("there is no horizon 5: the log holds horizons 1 to 4");
});

test("it verifies", async () => {
  expect(await verifyLog(log, { map: mapOf(".... .#..") })).toMatchObject({
    complete: true,
    violations: [],
    faultCount: 2,
  });
});

test("it replays, given its planner", async () => {
  await expect(replayLog(log)).rejects.toThrow('planned by "by-hand", which is not built in');
  const echo = echoOf(events);
  // The last goal is blocked until the block is lifted.
  const plan = (request) =>
    request.horizon === 4 && request.view.rows()[0][2] === "#" ? { length: 0, paths: [] } : echo.plan(request);
  expect(await replayLog(log, { planner: { ...echo, plan } })).toMatchObject({ identical: true, complete: true });
});

test("a fold from a snapshot after any event equals the fold from the start", () => {
  const whole = JSON.parse(JSON.stringify(foldEvents(undefined, events)));
  for (let cut = 1; cut <= events.length; cut++) {
    const restored = restoreSnapshot(takeSnapshot(foldEvents(undefined, events.slice(0, cut))));
    expect(JSON.parse(JSON.stringify(foldEvents(restored, events.slice(cut))))).toEqual(whole);
  }
});

test("what is no snapshot is refused", async () => {
  const snapshot = takeSnapshot(await finalState(log));
  expect(() => restoreSnapshot(snapshot.slice(0, -1))).toThrow("this is not a Covey snapshot");
  expect(() => restoreSnapshot(snapshot.replace('"format":1', '"format":2'))).toThrow("has format 2");
  expect(() => restoreSnapshot(snapshot.replace('"...x"', '"..x"'))).toThrow("row 0 of the view has 3 cells");
});
