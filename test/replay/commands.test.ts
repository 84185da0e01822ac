import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runMission } from "../../actors/run-mission.ts";
import { simulateLog } from "../../src/mission/simulate.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { covey, scratchFolder } from "../harness/cli.ts";
import { testServer } from "../harness/nats.ts";
import { mapOf } from "../harness/pictures.ts";
import { formatOnePath } from "./fixture.ts";
import { Script } from "./script.ts";

const map = mapOf("0...#. ..#... 1.....");
const scenario = { map, starts: map.starts, planner: onDemand };
const lines = [...simulateLog(scenario)].flatMap((batch) => batch.lines);

function saved(content: readonly string[], name = "mission.jsonl") {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content.join("\n"));
  return path;
}

async function json(...args: string[]) {
  const { stdout, ...rest } = await covey(...args, "--json");
  return { ...rest, result: JSON.parse(stdout) };
}

test("a cut log warns, fails verify, and replays as far as it goes", async () => {
  const log = saved(lines.slice(0, -1));
  const [verified, replayed] = await Promise.all([covey("verify", log), json("replay", log)]);
  expect(verified).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("UNFINISHED"),
    stderr: expect.stringContaining("cut short"),
  });
  expect(replayed).toMatchObject({
    status: 0,
    result: { identical: true, complete: false },
    stderr: expect.stringContaining("cut short"),
  });
});

test("damage exits 1 and names its line, also as JSON", async () => {
  const log = saved(lines.with(3, lines[3].replace('"done":0', '"done":1')));
  const [verified, replayed] = await Promise.all([json("verify", log), json("replay", log)]);
  expect(verified).toMatchObject({ status: 1, result: { ok: false, violations: [{ check: "chain", line: 4 }] } });
  expect(replayed).toMatchObject({
    status: 1,
    result: { damage: { line: 4 } },
    stderr: expect.stringContaining(`${log}:4:`),
  });
});

test("a log of another revision shows its horizons, and its difference exits 1", async () => {
  const { name, keepsPaths, reachesGoals } = onDemand;
  const log = saved(
    new Script("0.", { planner: { name, revision: 0, keepsPaths, reachesGoals } }).go({ 0: "HE" }).end().lines(),
  );
  const [whole, one] = await Promise.all([covey("replay", log), json("replay", log, "--horizon", "1")]);
  expect(whole.status).toBe(1);
  expect(whole.stdout).toContain('DIFFERENT at horizon 1, robot 0, moves: recorded "HE", replayed "E"');
  expect(whole.stdout).toContain("planned by ondemand revision 0");
  expect(one).toMatchObject({
    status: 1,
    result: {
      horizon: 1,
      step: 0,
      view: { goal: 1, covered: 1 },
      robots: [{ id: 0, x: 0, y: 0 }],
      plan: { length: 2 },
      identical: false,
    },
  });
});

test("a horizon is drawn with its robots, machines, measurements and another planner's plan", async () => {
  const { status, stdout } = await covey(
    "replay",
    formatOnePath,
    "--horizon",
    "1",
    "--robot",
    "0",
    "--planner",
    "ondemand",
  );
  expect(status).toBe(0);
  expect(stdout).toContain(["   0 | 0 G g x|", "   1 | g## 1 g|"].join("\n"));
  expect(stdout).toMatch(/coordinator +planning → waiting.following/);
  expect(stdout).toMatch(/0 +1 +10.75, 20.75 m, 0° +10.78, 20.71 m, 6° +0.050 m/);
  expect(stdout).toMatch(/ondemand revision \d+ would have planned/);
});

test("the horizon in which a planner failed can be shown and saved", async () => {
  const source =
    'export default { name: "scripted", revision: 1, keepsPaths: false, reachesGoals: false, plan: (r) => r.oops() };';
  const module = saved([source], "planner.mjs");
  const log = saved(new Script("0..").go({ 0: "E" }).end("aborted", 'the planner "scripted" failed: oops').lines());
  const kept = join(scratchFolder(), "case.json");
  const { status, stdout } = await covey("replay", log, "--horizon", "2", "--planner", module, "--save-case", kept);
  expect(status).toBe(1);
  expect(stdout).toMatch(/ended here as aborted.*FAILED: .*oops is not a function/s);
  expect(JSON.parse(readFileSync(kept, "utf8"))).toMatchObject({ horizon: 2, view: ["..g"], plan: { length: 0 } });
});

test("a log never makes Covey load the module that it names", async () => {
  const module = saved(
    ['import { writeFileSync } from "node:fs";', 'writeFileSync(new URL("loaded", import.meta.url), "");'],
    "planner.mjs",
  );
  const planner = { name: module, revision: 1, keepsPaths: false, reachesGoals: false };
  const { status, stderr } = await covey("replay", saved(new Script("0.", { planner }).go({ 0: "E" }).end().lines()));
  expect({ status, loaded: existsSync(join(module, "../loaded")) }).toEqual({ status: 2, loaded: false });
  expect(stderr).toContain("name its module with --planner");
});

test("a case does not replace a file", async () => {
  const existing = saved(["mine"], "case.json");
  const { status, stderr } = await covey("replay", saved(lines), "--horizon", "1", "--save-case", existing);
  expect({ status, kept: readFileSync(existing, "utf8") }).toEqual({ status: 2, kept: "mine" });
  expect(stderr).toContain("--force");
});

test("a mission on NATS verifies and replays", async () => {
  const { url } = await testServer();
  await runMission({ ...scenario, mission: "kept" }, { nats: { url } });
  const source = ["--nats", url, "--mission", "kept"];
  const [verified, replayed] = await Promise.all([json("verify", ...source), json("replay", ...source)]);
  expect(verified).toMatchObject({ status: 0, result: { complete: true, covered: 16 } });
  expect(replayed).toMatchObject({ status: 0, result: { identical: true, complete: true } });
});
