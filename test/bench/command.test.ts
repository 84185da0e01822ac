import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { runBench } from "../../bench/index.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { metricsOf } from "../../src/mission/metrics.ts";
import { simulateRounds } from "../../src/mission/simulate.ts";
import { builtInPlanners, findBuiltInPlanner } from "../../src/planners/built-in.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { covey, projectRoot, startCovey } from "../harness/cli.ts";
import { mapOf } from "../harness/pictures.ts";
import { mapText, site, yard } from "./fixtures.ts";

const bundle = buildSync({
  entryPoints: [join(projectRoot, "src/planners/on-demand/planners.ts")],
  bundle: true,
  format: "iife",
  globalName: "builtIn",
  write: false,
}).outputFiles[0].text;

/** A user's module that runs `code` before each plan of `ondemand`. */
function plannerModule(folder: string, code: string, name = "mine") {
  const path = join(folder, "mine.mjs");
  writeFileSync(
    path,
    `import { existsSync, writeSync } from "node:fs";
     ${bundle}
     const { onDemand } = builtIn;
     export default { ...onDemand, name: "${name}", plan(request) { ${code}; return onDemand.plan(request); } };`,
  );
  return path;
}

test("deployment k is the mission with seed k, and every report is written", async () => {
  const { maps, out } = site();
  const fleet = ["--robots", "2,3", "--robots", "27", "--model", "turtlebot", "--deploy", "depot"];
  const { status, stdout } = await covey("bench", "--maps", maps, "--out", out, ...fleet, "--runs", "2", "--json");
  expect(status).toBe(0);
  const report = JSON.parse(stdout);
  expect(report.runs).toHaveLength(3 * builtInPlanners.length * 2);
  const map = mapOf(yard);
  for (const run of report.runs.filter(({ planner }) => planner === "ondemand")) {
    const starts = deployRobots(map, run.robots, run.seed, "depot");
    const rounds = [...simulateRounds({ map, starts, planner: onDemand, model: "turtlebot", seed: run.seed })];
    const { steps, moves, horizons, participants } = metricsOf(rounds[rounds.length - 1].state);
    expect(run).toMatchObject({ status: "complete", covered: 27, steps, moves, horizons, participants });
  }
  expect(JSON.parse(readFileSync(join(out, "results.json"), "utf8"))).toEqual(report);
  expect(readdirSync(out).sort().join(" ")).toBe(
    "active-robots.svg coverage.csv coverage.svg covey-bench.jsonl mission-time.svg results.json results.md rows.csv runs.csv",
  );
});

test("each timing is run with the planners that have it, in the simulated time that is asked for", async () => {
  const { maps, out } = site();
  const moveTimes = { moveSeconds: 2, jitter: 0.3, speeds: [1, 0.5] };
  const choices = { maps, out, robots: [3], runs: 1, jobs: 1, planner: ["ondemand", "rolling"], ...moveTimes };
  const { report, text } = await runBench({ ...choices, timing: ["lockstep", "continuous"] });
  expect(report.runs.map(({ planner, timing }) => `${planner} ${timing}`)).toEqual([
    "ondemand lockstep",
    "rolling lockstep",
    "rolling continuous",
  ]);
  const map = mapOf(yard);
  for (const run of report.runs) {
    const mission = {
      map,
      starts: deployRobots(map, 3, 0),
      planner: findBuiltInPlanner(run.planner),
      timing: run.timing,
    };
    expect(run).toMatchObject({ status: "complete", ...[...simulateRounds({ ...mission, ...moveTimes })].at(-1).time });
  }
  const { geometricMean } = report.comparisons.find(({ measure }) => measure === "elapsedToLockstep");
  expect(geometricMean).toBeCloseTo(report.runs[2].elapsedSeconds / report.runs[1].elapsedSeconds);
  expect(text).toContain("Simulated time: --move-seconds 2 --jitter 0.3 --speeds 1,0.5.");
  await expect(runBench({ ...choices, timing: ["continuous"] })).rejects.toThrow('"ondemand" plans only in lockstep');
  const others = [{ jitter: 0.2 }, { known: true }].map((other) => ({
    ...choices,
    ...other,
    signal: AbortSignal.abort(),
  }));
  for (const other of others) expect(await runBench(other)).toEqual({ status: "interrupted", left: 2 });
});

test("planners add up in a folder, and results go stale with their module or their map", async () => {
  const { folder, maps, out } = site();
  const bench = async (planner: string) => {
    const notes: string[] = [];
    const choices = { maps, out, robots: [2], runs: 2, jobs: 1, planner: [planner] };
    return { ...(await runBench({ ...choices, onNote: (text) => notes.push(text) })), notes: notes.join() };
  };
  await bench(plannerModule(folder, ""));
  expect((await bench("ondemand")).text).toMatch(/mine, scattered\n +steps ÷ ondemand's +1 +1\.00/);

  plannerModule(folder, "// edited\n");
  const again = await bench("ondemand");
  expect(again.notes).toContain("2 already done, 0 to run");
  expect(again.text).not.toContain("mine");

  writeFileSync(join(maps, "yard.map"), mapText("....."));
  expect((await bench("ondemand")).notes).toContain("0 already done, 2 to run");
});

test("a program's options are checked, and its signal stops the bench", async () => {
  const { maps, out } = site();
  for (const wrong of [
    { runs: 0 },
    { robots: [] },
    { robots: [1.5] },
    { model: ["boat"] },
    { seed: -1 },
    { jitter: 1 },
  ]) {
    await expect(runBench({ maps, out, ...wrong })).rejects.toThrow(`option "${Object.keys(wrong)}"`);
  }
  const choices = { maps, out, robots: [2, 2], planner: ["ondemand"], signal: AbortSignal.abort() };
  expect(await runBench(choices)).toEqual({ status: "interrupted", left: 10 });
});

test.each(["SIGKILL", "SIGINT"] as const)("after %s it goes on where it was", async (signal) => {
  const { folder, maps, out } = site();
  const gate = join(folder, "gate");
  writeFileSync(gate, "");
  const hang = `if (request.seed === 2 && existsSync(${JSON.stringify(gate)})) { writeSync(2, "hanging"); for (;;); }`;
  const flags = ["--robots", "2", "--runs", "4", "--jobs", "1", "--planner", plannerModule(folder, hang), "--json"];
  const first = startCovey(["bench", "--maps", maps, "--out", out, ...flags]);
  await first.printed(/hanging/);
  first.child.kill(signal);
  const stopped = await first.finished;
  if (signal === "SIGINT") expect(stopped).toMatchObject({ status: 1, stdout: '{"status":"interrupted","left":2}\n' });
  else appendFileSync(join(out, "covey-bench.jsonl"), '{"key":"0123');

  rmSync(gate);
  const { status, stdout, stderr } = await covey("bench", "--maps", maps, "--out", out, ...flags);
  expect(stderr).toContain("2 already done, 2 to run");
  expect(JSON.parse(stdout).runs.map(({ seed }) => seed)).toEqual([0, 1, 2, 3]);
  expect(status).toBe(0);
});

test("each way to fail is shown, spares the other missions, exits with 1 and is tried again", async () => {
  const { folder, maps, out } = site();
  const planner = plannerModule(
    folder,
    `console.log("chatter");
     if (request.seed === 5) process.exit(3);
     if (request.seed === 6) throw new Error("no idea");
     if (request.seed === 7) return { length: 0, paths: [] };
     if (request.seed === 8 && request.horizon === 1) {
       return { length: 9, paths: [{ robot: 0, moves: "NNNNNSSSS", goal: null }] };
     }`,
  );
  const args = ["bench", "--maps", maps, "--out", out, "--robots", "2", "--seed", "5", "--runs", "5", "--jobs", "1"];
  const json = await covey(...args, "--planner", planner, "--json");
  const statuses = JSON.parse(json.stdout).runs.map(({ status }) => status);
  expect(statuses).toEqual(["error", "error", "incomplete", "violation", "complete"]);
  const text = await covey(...args, "--planner", planner);
  expect(text.stderr).toContain("1 already done, 4 to run");
  expect(text.stdout).toMatch(/FAILED \(error\).*seed 6\n.*no idea\n {2}covey run .* --seed 6\n/);
  expect([json.status, text.status]).toEqual([1, 1]);
});

test("bad usage exits with 2 before anything is written", async () => {
  const { folder, maps, out } = site();
  const cases: [string[], string][] = [
    [["--robots", "2,x"], "a whole number from 1 to 4096"],
    [["--model", "boat"], "quadcopter or turtlebot"],
    [[], "do not fit on its 27 free cells"],
    [["--planner", plannerModule(folder, "", "rolling")], 'another planner is named "rolling"'],
  ];
  for (const [flags, message] of cases) {
    const result = await covey("bench", "--maps", maps, "--out", out, ...flags);
    expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  }
  expect(existsSync(out)).toBe(false);
});
