import { execFileSync } from "node:child_process";
import { linkSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { checkOutput, writeOutput } from "../../files/write-output.ts";
import { logLines } from "../../replay/export/log-copy.ts";
import { covey, scratchFolder, startCovey } from "../harness/cli.ts";
import { files } from "../maps/support.ts";
import { eventfulLog, joins, logOf, textOf, turnedFrame, turningLog } from "./support.ts";

const logText = await textOf(logLines(turningLog({ frame: turnedFrame })));

test("without --out, an export goes to stdout and nothing else does", async () => {
  const [log] = files({ "log.jsonl": logText });
  const stdout = "step,robot,x,y,heading\n0,0,0,2,E\n1,0,1,2,E\n2,0,1,2,N\n";
  expect(await covey("export", log, "--format", "csv")).toEqual({ status: 0, stdout, stderr: "" });
});

test("the name of --out gives the format, and a packed copy of a log is the log to the byte", async () => {
  const [log] = files({ "log.jsonl": `\uFEFF${logText.replaceAll("\n", "\r\n")}` });
  expect((await covey("export", log, "--out", `${log}.gz`)).status).toBe(0);
  expect(gunzipSync(readFileSync(`${log}.gz`)).toString()).toBe(logText);
});

test("MCAP is written by the command, and GeoJSON takes a place south and west", async () => {
  const [log] = files({ "log.jsonl": logText });
  await covey("export", log, "--out", `${log}.mcap`);
  expect(readFileSync(`${log}.mcap`).toString("latin1")).toMatch(/^\x89MCAP0\r\n.*\x89MCAP0\r\n$/s);
  const { stdout } = await covey("export", log, "--format", "geojson", "--geo-origin", "-33.5,-70.5");
  expect(JSON.parse(stdout).features[0].geometry.coordinates[0]).toEqual([
    expect.closeTo(-70.5, 3),
    expect.closeTo(-33.5, 3),
  ]);
});

test("flights are a file for each vehicle, placed by the log, and none is written if one is in the way", async () => {
  const frame = { ...turnedFrame, geoOrigin: { latitude: 45, longitude: 7 } };
  const text = await textOf(logLines(logOf({ frame }, [...joins(1, 0, 0, 0), ...joins(1, 1, 3, 0)])));
  const [log] = files({ "log.jsonl": text, "field-1.plan": "mine" });
  const [folder, out] = [dirname(log), join(dirname(log), "field.plan")];
  expect((await covey("export", log, "--out", out)).stderr).toContain("field-1.plan: this file exists");
  expect(readdirSync(folder)).toEqual(["field-1.plan", "log.jsonl"]);
  const { stderr } = await covey("export", log, "--out", out, "--force", "--altitude", "30");
  expect(stderr).toMatch(/warning: flown from files.*field-1.plan: robot 1 flies .* 35 m high, from 45\.0001/s);
  expect(readdirSync(folder)).toEqual(["field-0.plan", "field-1.plan", "log.jsonl"]);
});

test("a log that turns out damaged leaves the old file, and no other", async () => {
  const [log, out] = files({ "log.jsonl": logText.replace('"done":2', '"done":1'), "out.csv": "mine" });
  const { status, stderr } = await covey("export", log, "--out", out, "--force");
  expect([status, readFileSync(out, "utf8"), readdirSync(dirname(out))]).toEqual([1, "mine", ["log.jsonl", "out.csv"]]);
  expect(stderr).toContain("log.jsonl:7: this line does not match its commit");
});

test.skipIf(process.platform === "win32")("Ctrl-C leaves no half-written file", async () => {
  const folder = scratchFolder();
  const log = join(folder, "log");
  execFileSync("mkfifo", [log]);
  const pipe = await open(log, "r+");
  await pipe.write(await textOf(logLines(eventfulLog())));
  const { child, finished } = startCovey(["export", log, "--out", join(folder, "out.csv")]);
  await vi.waitFor(() => expect(readdirSync(folder)).toHaveLength(2), { timeout: 60_000 });
  child.kill("SIGINT");
  await finished;
  await pipe.close();
  expect(readdirSync(folder)).toEqual(["log"]);
});

test("not even --force writes over the log, under any of its names", async () => {
  const [log] = files({ "log.jsonl": logText });
  symlinkSync(log, `${log}.soft`);
  linkSync(log, `${log}.hard`);
  for (const out of [`${log}.soft`, `${log}.hard`]) {
    await expect(checkOutput(out, { force: true, inputs: [log] })).rejects.toThrow("this command reads that file");
  }
  expect((await covey("export", log, "--format", "csv", "--out", log, "--force")).status).toBe(2);
  expect(readFileSync(log, "utf8")).toBe(logText);
});

test("an existing file, a folder and a missing folder are refused before the work", async () => {
  const [out] = files({ "out.csv": "mine" });
  await expect(checkOutput(out, {})).rejects.toThrow("this file exists; give another name, or --force");
  await expect(checkOutput(dirname(out), { force: true })).rejects.toThrow("this is a folder");
  await expect(checkOutput(join(dirname(out), "gone/out.csv"), {})).rejects.toThrow("there is no such file or folder");
});

test("a file that appears during the work is kept", async () => {
  const out = join(scratchFolder(), "out.csv");
  function* chunks() {
    writeFileSync(out, "mine");
    yield "theirs";
  }
  await expect(writeOutput(out, chunks(), {})).rejects.toThrow("this file exists");
  expect([readdirSync(dirname(out)), readFileSync(out, "utf8")]).toEqual([["out.csv"], "mine"]);
});
