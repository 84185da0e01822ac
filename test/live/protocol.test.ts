import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect } from "vitest";
import { schemaFiles } from "../../scripts/generate-schemas.ts";
import { projectRoot } from "../harness/cli.ts";
import { startNode } from "./processes.ts";
import { test, testServer } from "./scope.ts";
import { connect, hall, mission, siteOf, subjects } from "./site.ts";

const read = (path: string) => readFileSync(join(projectRoot, path), "utf8").replaceAll("\r\n", "\n");
const [isOrder, isReport, isControl, isEvent] = ["order", "report", "control", "event"].map((name) =>
  new Ajv2020().compile(JSON.parse(read(`schemas/${name}.schema.json`))),
);

test("the schemas are those of the definitions; npx tsx scripts/generate-schemas.ts renews them", () => {
  const shipped = readdirSync(join(projectRoot, "schemas")).map((file) => [file, read(`schemas/${file}`)] as const);
  expect(new Map(shipped)).toEqual(schemaFiles());
});

test("the schemas refuse what Covey refuses, and allow keys that it ignores", () => {
  const progress = { type: "progress", mission, robot: 0, session: "a", horizon: 1, done: 1 };
  expect(isReport({ ...progress, battery: 0.5 })).toBe(true);
  for (const change of [{ done: -1 }, { done: undefined }, { robot: 4096 }, { mission: "a.b" }, { type: "stop" }]) {
    expect(isReport({ ...progress, ...change }), JSON.stringify(change)).toBe(false);
  }
  expect(isOrder(progress)).toBe(false);
  expect([isControl({ type: "pause", mission }), isControl({ type: "halt", mission })]).toEqual([true, false]);
  expect(isEvent({ seq: 0, type: "coordinator-started" })).toBe(false);
});

test("the exchange in the protocol page fits the schemas", () => {
  const lines = [...read("docs/protocol.md").matchAll(/^(report|order) +(\{.*)$/gm)];
  expect(lines.length).toBeGreaterThan(5);
  for (const [line, kind, json] of lines) {
    expect((kind === "order" ? isOrder : isReport)(JSON.parse(json)), line).toBe(true);
  }
});

test("robots that import nothing from Covey cover a map beside one that does, in messages that fit the schemas", async () => {
  const example = "docs/examples/robot.mjs";
  expect(read(example).match(/from "(?!node:)/)).toBeNull();
  const { url } = await testServer();
  const site = siteOf(hall, url);
  const watcher = await connect({ url });
  const heard = { order: [] as object[], report: [] as object[] };
  for (const kind of ["order", "report"] as const) {
    watcher.subscribe(subjects[kind]("*"), (text) => heard[kind].push(JSON.parse(text)));
  }
  await watcher.connection.flush();
  const coordinator = site.coordinate({ timing: { tickMs: 250 } });
  const strangers = [1, 2].map((id) => {
    const { x, y } = site.map.starts[id];
    const args = [new URL(url).host, mission, id, site.mapFile, x, y];
    return startNode([join(projectRoot, example), ...args.map(String)]);
  });
  const fleet = await site.fleet([0]);
  await fleet.advance(4);
  for (const command of ["pause", "resume"]) expect((await site.command(command)).status).toBe(0);
  expect(await fleet.finish()).toEqual(["complete"]);
  for (const stranger of strangers) expect(await stranger.finished).toMatchObject({ status: 0, text: "" });
  const { covered, refused } = await coordinator.finished;
  expect(covered).toBe(site.cells);
  expect(Object.keys(refused).filter((reason) => reason !== "stale")).toEqual([]);
  const events = (await site.soundLog()).flat();
  expect(Math.min(heard.order.length, heard.report.length)).toBeGreaterThan(site.cells / 3);
  expect(heard.order.filter((order) => !isOrder(order))).toEqual([]);
  expect(heard.report.filter((report) => !isReport(report))).toEqual([]);
  expect(events.filter((event) => !isEvent(event))).toEqual([]);
});
