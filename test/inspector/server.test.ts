import { existsSync } from "node:fs";
import { type IncomingMessage, type RequestOptions, request } from "node:http";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { besidePath, type PageMessage } from "../../replay/inspector/page-messages.ts";
import { type InspectorOptions, startInspector } from "../../replay/inspector/server.ts";
import { covey, startCovey } from "../harness/cli.ts";
import { identity, saved } from "../own-planner/support.ts";
import { echoOf, Script } from "../replay/script.ts";
import { roomsLog, writeLog } from "./missions.ts";

const rooms = roomsLog();

async function serve(options: Partial<InspectorOptions> = {}) {
  const inspector = await startInspector({ name: "test", batches: rooms.batches, ...options });
  onTestFinished(inspector.close);
  const get = (path: string, more: RequestOptions = {}) =>
    new Promise<IncomingMessage>((resolve, reject) => {
      request(inspector.url, { path, ...more }, (response) => resolve(response.on("error", () => {})))
        .on("error", reject)
        .end();
    });
  return { ...inspector, get };
}

async function untilChecked(response: IncomingMessage) {
  const messages: PageMessage[] = [];
  for await (const line of createInterface({ input: response }).on("error", () => {})) {
    messages.push(JSON.parse(line));
    if (messages.filter((each) => each.kind === "check" && each.progress.status !== "running").length === 2) break;
  }
  return messages;
}

test("the server answers only for its own name, only reads, and serves only the page and the mission", async () => {
  const { url, get } = await serve();
  const status = async (path: string, more?: RequestOptions) => (await get(path, more)).statusCode;
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect((await get("/")).headers["content-security-policy"]).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(await status("/", { headers: { host: "localhost:9000" } })).toBe(200);
  for (const host of ["other.test", "localhost.other.test", "127.0.0.1.other.test:80"]) {
    expect(await status("/mission", { headers: { host } })).toBe(403);
  }
  expect(await status("/mission", { headers: { "sec-fetch-site": "cross-site" } })).toBe(403);
  expect(await status("/mission", { method: "POST" })).toBe(405);
  for (const path of [
    "/main.tsx",
    "/../server.ts",
    "/%2e%2e/server.ts",
    "/constructor",
    "/case?horizon=9999",
    "/case",
  ]) {
    expect(await status(path)).toBe(404);
  }
});

test("a page resumes the feed where it left off, unless it is another server's", async () => {
  const { get } = await serve();
  const response = await get("/mission");
  const messages = await untilChecked(response);
  expect(messages.filter(({ kind }) => kind === "finding")).toEqual([]);
  expect(await untilChecked(await get(`/mission?feed=${response.headers["covey-feed"]}&from=5`))).toEqual(
    messages.slice(5),
  );
  expect(await untilChecked(await get("/mission?feed=another&from=5"))).toEqual(messages);
});

test("violations and divergences are found behind the page", async () => {
  const script = new Script("0.1").go({ 0: "E", 1: "W" });
  const planner = echoOf(new Script("0.1").go({ 0: "E" }).events);
  const { get } = await serve({ batches: script.log(), planner });
  const findings = (await untilChecked(await get("/mission"))).flatMap((each) =>
    each.kind === "finding" ? [each.finding] : [],
  );
  expect(findings).toContainEqual(expect.objectContaining({ kind: "violation", title: "same-cell", horizon: 1 }));
  const message = 'Recorded "W", replayed none; and 1 more difference';
  expect(findings).toContainEqual({ kind: "divergence", title: "moves", horizon: 1, robot: 1, message });
});

test("a planner that is not at hand is said to be so, never taken as identical", async () => {
  const { get } = await serve({ batches: new Script("0.").go({ 0: "E" }).end().log() });
  const last = (await untilChecked(await get("/mission"))).findLast(
    (each) => each.kind === "check" && each.check === "replay",
  );
  expect(last).toMatchObject({ progress: { status: "unavailable", note: expect.stringContaining("--planner") } });
});

test("of two logs, --planner goes with the one that it made, and the program that the other names is not started", async () => {
  const program = saved("program", '#!/bin/sh\ntouch "$0.started"\n', 0o755);
  const logOf = (name: string) =>
    writeLog(new Script("0.", { planner: { ...identity, name } }).go({ 0: "E" }).end().lines());
  const plan = { length: 1, paths: [{ robot: 0, moves: "E", goal: [1, 0] }] };
  const mine = saved(
    "mine.mjs",
    `export default { ...${JSON.stringify(identity)}, plan: () => (${JSON.stringify(plan)}) };`,
  );
  const [url] = await startCovey(["inspect", logOf("mine"), logOf(program), "--planner", mine]).printed(/http:\S+/);
  const replayed = async (path: string) => {
    const response = await new Promise<IncomingMessage>((resolve) => request(url + path, resolve).end());
    const messages = await untilChecked(response.on("error", () => {}));
    return messages
      .flatMap((each) => (each.kind === "check" && each.check === "replay" ? each.progress.status : []))
      .at(-1);
  };
  expect([await replayed("mission"), await replayed(`${besidePath}mission`)]).toEqual(["done", "unavailable"]);
  expect(existsSync(`${program}.started`)).toBe(false);
});

test("the command refuses a file that is no log, and a port that is in use", async () => {
  const notLog = await covey("inspect", writeLog(["x,y"]));
  expect([notLog.status, notLog.stdout]).toEqual([2, ""]);
  expect(notLog.stderr).toContain("this is not a Covey log");
  const { port } = new URL((await serve()).url);
  const taken = await covey("inspect", writeLog(rooms.lines), "--port", port);
  expect(taken.status).toBe(2);
  expect(taken.stderr).toContain(`cannot listen on port ${port}: it is in use`);
});
