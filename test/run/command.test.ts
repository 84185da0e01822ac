import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { readLogFile } from "../../files/log-reader.ts";
import { finalState } from "../../replay/moments.ts";
import { covey, scratchFolder, startCovey } from "../harness/cli.ts";
import { testServer } from "../harness/nats.ts";

function smallMap(folder: string) {
  const path = join(folder, "two-rooms.map");
  writeFileSync(path, "type octile\nheight 3\nwidth 6\nmap\n....@.\n.@..@.\n....@.\n");
  return path;
}

/** Starts a slow mission whose server keeps its files in `folder`, and waits until it is under way. */
async function slowMission(folder: string, log: string) {
  const args = ["run", "maps/office.map", "--robots", "2", "--step-ms", "50", "--out", log];
  const run = startCovey(args, { TMPDIR: folder });
  await vi.waitFor(() => expect(readFileSync(log, "utf8")).toContain('"horizon":3'), { timeout: 100_000 });
  const serverFolders = () => readdirSync(folder).filter((name) => name.startsWith("covey-nats-"));
  expect(serverFolders()).toHaveLength(1);
  return { run, serverFolders };
}

test("runs on a server of its own, prints the paper's metrics and leaves a gzipped log", async () => {
  const folder = scratchFolder();
  const log = join(folder, "mission.jsonl.gz");
  const { status, stdout } = await covey("run", smallMap(folder), "--robots", "2", "--out", log, "--json");
  const result = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(result).toMatchObject({ status: "complete", robots: 2, covered: 11, reachable: 11, unreachable: 3 });
  expect(result.missionSeconds).toBeCloseTo(result.planningSeconds + result.steps);
  expect(result.moves + result.halts).toBeCloseTo(result.steps);
  expect(await finalState(readLogFile(log))).toMatchObject({ status: "complete", horizon: result.horizons });
});

test("uses an existing server, where a mission's id is taken only once", async () => {
  const args = [
    "run",
    smallMap(scratchFolder()),
    "--robots",
    "2",
    "--nats",
    (await testServer()).url,
    "--mission",
    "m",
  ];
  expect((await covey(...args)).stdout).toContain("11 of 11 reachable cells; no robot could reach 3 more");
  expect(await covey(...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("holds a mission m already"),
  });
});

test("Ctrl-C closes the log and stops the server", async () => {
  const folder = scratchFolder();
  const log = join(folder, "mission.jsonl");
  const { run, serverFolders } = await slowMission(folder, log);
  run.child.kill("SIGINT");
  expect(await run.finished).toMatchObject({ status: 1, stdout: expect.stringContaining("is aborted: interrupted") });
  expect((await finalState(readLogFile(log))).status).toBe("aborted");
  expect(serverFolders()).toEqual([]);
});

test("a killed run leaves whole horizons, and its server ends too", async () => {
  const folder = scratchFolder();
  const log = join(folder, "mission.jsonl");
  const { run, serverFolders } = await slowMission(folder, log);
  run.child.kill("SIGKILL");
  await vi.waitFor(() => expect(serverFolders()).toEqual([]), { timeout: 30_000 });
  const state = await finalState(readLogFile(log));
  expect([state.status, state.horizon >= 2]).toEqual(["running", true]);
});

test("a server that is not there loses no log, even one that was to be replaced", async () => {
  const folder = scratchFolder();
  const server = await testServer();
  await server.stop();
  const [kept, fresh] = [join(folder, "kept.jsonl"), join(folder, "fresh.jsonl")];
  writeFileSync(kept, "precious");
  const args = ["run", smallMap(folder), "--robots", "1", "--nats", server.url.replace("//", "//me:hunter2@")];
  const results = await Promise.all([covey(...args, "--out", kept, "--force"), covey(...args, "--out", fresh)]);
  for (const { status, stderr } of results) {
    expect([status, stderr]).toEqual([2, expect.stringContaining(`no NATS server answers at ${server.url}`)]);
    expect(stderr).not.toContain("hunter2");
  }
  expect([readFileSync(kept, "utf8"), existsSync(fresh)]).toEqual(["precious", false]);
});

test.each([
  [["--robots", "15"], "15 robots do not fit on the map's 14 free cells"],
  [["--robots", "4097"], "from 1 to 4096"],
  [["--robots", "1", "--out", "package.json"], "package.json: this file exists"],
  [["--robots", "1", "--mission", "a.>"], "cannot be a mission id"],
])("refuses %j", async (args, message) => {
  const { status, stderr } = await covey("run", smallMap(scratchFolder()), ...args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test("without a server to start, it names the ways out", async () => {
  const run = startCovey(["run", "maps/office.map", "--robots", "1"], { COVEY_NATS_SERVER: "no-such-program" });
  expect(await run.finished).toMatchObject({ status: 2, stderr: expect.stringContaining("--transport memory") });
});
