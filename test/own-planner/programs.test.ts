import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { resolvePlanner } from "../../files/planners/load-planner.ts";
import { plannerSchemas } from "../../files/planners/program/messages.ts";
import { replayLog, verifyLog } from "../../replay/index.ts";
import { simulateLog } from "../../src/mission/simulate.ts";
import type { PlanRequest } from "../../src/planners/planner.ts";
import { projectRoot, scratchFolder, startCovey } from "../harness/cli.ts";
import { mapOf } from "../harness/pictures.ts";
import { hasPython, identity, program, requestAt, saved } from "./support.ts";

afterEach(() => vi.unstubAllEnvs());

test("a program is told all of a request, and its view as changes", async () => {
  const paths = [{ robot: 0, moves: "E", goal: [1, 0], route: "EE", note: "naïve ✓" }];
  const timings = ["lockstep", "continuous"];
  const path = program(`answer({ paths: ${JSON.stringify(paths)}, memo: request })`, { ...identity, timings });
  const planner = await resolvePlanner(path);
  expect(planner).toMatchObject({ ...identity, timings, explain: undefined });
  const robots = [{ ...requestAt(1).robots[0], underway: "E", route: "E", note: "n", speed: 2, home: [0, 0] as const }];
  const request: PlanRequest = { ...requestAt(1, [".g?", "#x?"]), robots, timing: "continuous", memo: [1] };
  const { memo, ...plan } = planner.plan(request);
  expect(plan).toEqual({ length: 0, paths });
  expect(memo).toEqual({ ...request, type: "plan", view: { width: 3, height: 2, rows: [".g?", "#x?"] } });
  expect(plannerSchemas[1][1].parse(memo)).toEqual(memo);

  // A second call gives the same process, which has the view already.
  const again = await resolvePlanner(path);
  const viewFor = (rows: string[]) => (again.plan(requestAt(2, rows)).memo as { view: unknown }).view;
  expect(viewFor(["..?", "#xg"])).toEqual({ width: 3, height: 2, changes: JSON.parse('[[1,0,"."],[2,1,"g"]]') });
  expect(viewFor([".g", "??", "??"])).toEqual({ width: 2, height: 3, rows: [".g", "??", "??"] });
});

test("each way to fail is named, and the next request starts the program anew", async () => {
  const failures = [
    [
      'process.stderr.write("no memory\\n"); process.exit(3)',
      "a crash: it ended with exit status 3, after printing: no memory",
    ],
    ['process.kill(process.pid, "SIGKILL")', "a crash: it ended with SIGKILL"],
    ["process.exit(0)", "it exited without an answer"],
    ['console.log("got here"); answer()', "a stray print: Covey read `got here` in place of an answer"],
    ["console.log(42); answer()", "a stray print: Covey read `42`"],
    ["console.log(line); answer()", 'a stray print: Covey read `{"type":"plan",'],
    ["answer({ horizon: 1 })", 'a stray print: Covey read `{"horizon":1,'],
    ["console.log('{\"length\": NaN}')", "its line is not valid JSON"],
    ['process.stdout.write("x".repeat(34e6))', "it printed more than the limit of 32 MiB"],
  ];
  const cases = failures.map(([code], at) => `if (request.horizon === ${at + 2}) { ${code}; return; }`).join("\n");
  const path = program(`${cases}\nconsole.log("\\r"); answer({ memo: request.view.rows })`);
  const planner = await resolvePlanner(path);
  for (const [at, [, cause]] of failures.entries()) {
    expect(planner.plan(requestAt(1)).memo).toEqual([".g"]);
    expect(() => planner.plan(requestAt(at + 2))).toThrow(`${path}: in horizon ${at + 2}: ${cause}`);
  }
});

test("what is no planner program is refused", async () => {
  await expect(resolvePlanner(saved("planner.cpp", ""))).rejects.toThrow("planner.cpp: this is no JavaScript");
  await expect(resolvePlanner("python3 mine.py")).rejects.toThrow("a command with arguments goes in a script");
  await expect(resolvePlanner(saved("dos", "#!/bin/sh\r\n", 0o755))).rejects.toThrow("that line ends in CRLF");
  await expect(resolvePlanner(program("", { name: "x" }))).rejects.toThrow("does not name a planner (revision:");
  vi.stubEnv("COVEY_PLANNER_TIMEOUT", "soon");
  await expect(resolvePlanner(program(""))).rejects.toThrow('COVEY_PLANNER_TIMEOUT is "soon"');
});

test("a program that never speaks has hung", async () => {
  vi.stubEnv("COVEY_PLANNER_TIMEOUT", "0.1");
  const silent = saved("silent", "#!/bin/sh\nread line\n", 0o755);
  await expect(resolvePlanner(silent)).rejects.toThrow("did not start: a hang: it gave no answer in 0.1 s");
});

test("a busy program, and what it started, end when Covey is killed", async () => {
  const hello = JSON.stringify(identity);
  const path = saved(
    "busy",
    `#!/bin/sh\necho '${hello}'\nread line\nsleep 100 &\necho "pids $$ $!." >&2\nwait\n`,
    0o755,
  );
  const covey = startCovey(["run", "maps/office.map", "--robots", "1", "--transport", "memory", "--planner", path]);
  const pids = (await covey.printed(/pids (\d+) (\d+)\./)).slice(1).map(Number);
  const isRunning = (pid: number) => {
    try {
      // Where nothing collects orphans, a dead process stays listed, in the state Z.
      return (
        process.kill(pid, 0) && !(process.platform === "linux" && / Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8")))
      );
    } catch {
      return false;
    }
  };
  expect(pids.filter(isRunning)).toEqual(pids);
  covey.child.kill("SIGKILL");
  await expect.poll(() => pids.filter(isRunning), { timeout: 30_000 }).toEqual([]);
});

describe.skipIf(!hasPython)("in Python", () => {
  const example = join(projectRoot, "docs/examples/nearest.py");

  test.each(["quadcopter", "turtlebot"] as const)("the example covers a map with %ss, and replays", async (model) => {
    const [map, planner] = [mapOf("01..#... 2...#.#. ........"), await resolvePlanner(example)];
    const log = [...simulateLog({ map, starts: map.starts, planner, model })].map(({ events }) => events);
    expect(await verifyLog(log, { map })).toMatchObject({ violations: [], complete: true });
    expect(await replayLog(log, { planner })).toMatchObject({ identical: true });
    expect(planner.explain?.(requestAt(1)).robots).toEqual([
      { robot: 0, reasons: [expect.stringContaining("(1, 0)")] },
    ]);
  });

  test("bench runs the example, and exits", async () => {
    const maps = scratchFolder();
    saved("room.map", "type octile\nheight 2\nwidth 3\nmap\n...\n...\n", 0o644, maps);
    const args = ["--maps", maps, "--runs", "2", "--robots", "2", "--planner", example, "--out", scratchFolder()];
    const { status, stdout, stderr } = await startCovey(["bench", ...args, "--json"]).finished;
    expect(status, stderr).toBe(0);
    expect(stdout).toContain('"nearest"');
  });

  test("an exception shows its file and line, in a script saved on Windows", async () => {
    const lines = [
      "\uFEFFimport json",
      `print(json.dumps(json.loads('${JSON.stringify(identity)}')))`,
      "input()",
      "1 / 0",
    ];
    const path = saved("mine.py", lines.join("\r\n"));
    const planner = await resolvePlanner(path);
    expect(() => planner.plan(requestAt(1))).toThrow(`ZeroDivisionError: division by zero (${path}:4)`);
  });

  test("an exception in a library shows the planner's own line too, and the first line of its text", async () => {
    const folder = scratchFolder();
    const library = saved(
      "solver.py",
      'def solve():\n    raise ValueError("no route\\nsee the manual")',
      0o644,
      folder,
    );
    const path = saved(
      "mine.py",
      `import solver\nprint('${JSON.stringify(identity)}')\ninput()\nsolver.solve()`,
      0o644,
      folder,
    );
    const planner = await resolvePlanner(path);
    expect(() => planner.plan(requestAt(1))).toThrow(
      `ValueError: no route (${realpathSync(library)}:2, called from ${path}:4)`,
    );
  });
});
