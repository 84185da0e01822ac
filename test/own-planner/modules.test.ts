import { dirname } from "node:path";
import { expect, test } from "vitest";
import { guardPlanner } from "../../files/planners/planner-guard.ts";
import { finalState } from "../../replay/moments.ts";
import { rolling } from "../../src/planners/rolling/planner.ts";
import { logOf } from "../../src/testing/index.ts";
import { covey } from "../harness/cli.ts";
import { mapOf } from "../harness/pictures.ts";
import { identity, requestAt, saved } from "./support.ts";

test.each([
  [{ revision: undefined }, "revision:"],
  [{ timings: ["async"] }, "timings.0:"],
])("a planner with %o is refused", (change, cause) => {
  expect(() => guardPlanner({ ...identity, plan() {}, ...change }, "mine.mjs")).toThrow(
    `mine.mjs: its default export is not a planner (${cause}`,
  );
});

test.each([
  [undefined, "it returned no valid plan"],
  [Promise.resolve(), "plan() must return its plan, not a promise"],
  [{ length: 1, paths: [{ robot: 0, moves: "east", goal: null }] }, "it returned no valid plan (paths.0.moves:"],
  [{ length: 1, paths: [], memo: new Map() }, "it returned no valid plan (memo:"],
  [{ length: 1, paths: [{ robot: 7, moves: "E", goal: null }] }, "robot 7 is not in the request"],
])("a planner is stopped when it returns %j", (answer, cause) => {
  const planner = guardPlanner({ ...identity, plan: () => answer }, "mine.mjs");
  expect(() => planner.plan(requestAt(1))).toThrow(`mine.mjs: in horizon 1: ${cause}`);
});

test("a user's planner keeps what it can do: continuous timing and batteries", async () => {
  const map = mapOf("0.... .....");
  const scenario = { map, starts: map.starts, timing: "continuous" as const, battery: { capacity: 12, recharge: 2 } };
  const [guarded, plain] = [guardPlanner(rolling, "mine.mjs"), rolling].map((planner) =>
    logOf({ ...scenario, planner }),
  );
  expect((await finalState(guarded)).status).toBe("complete");
  expect(guarded.length).toBe(plain.length);
});

test("an explanation of the wrong shape is named", () => {
  const planner = guardPlanner({ ...identity, plan() {}, explain: () => "Because." }, "mine.mjs");
  expect(() => planner.explain?.(requestAt(4))).toThrow("explaining horizon 4: it returned no valid explanation");
});

// The test runner would load these modules itself, so they go through the command.
const run = async (planner: string) => {
  const args = ["maps/office.map", "--robots", "1", "--transport", "memory", "--planner", planner];
  const { status, stdout, stderr } = await covey("run", ...args);
  return { status, text: stdout + stderr };
};
const members = JSON.stringify(identity).slice(1, -1);

test.each(["module", "commonjs"])("TypeScript loads in a %s package, and shows the lines as written", async (type) => {
  const source = [
    'import { fail } from "./helper.ts";',
    "interface Request {\n  horizon: number;\n}",
    `export default { ${members},`,
    "  plan: (request: Request) => fail(request.horizon) };",
  ];
  const path = saved("mine.ts", source.join("\n"));
  saved("package.json", JSON.stringify({ type }), 0o644, dirname(path));
  saved(
    "helper.ts",
    "type N = number;\nexport function fail(n: N) {\n  throw new Error('no ' + n);\n}",
    0o644,
    dirname(path),
  );
  const { status, text } = await run(path);
  expect(text).toContain(`helper.ts:3, called from ${path}:6: in horizon 1: no 1`);
  expect(status).toBe(1);
});

test.each([
  [
    "mine.mjs",
    `export default { ${members},\n  plan: (request) => request.oops() };`,
    "2: in horizon 1: request.oops",
    1,
  ],
  ["mine.mjs", "\n\nexport default { name: };", "3: the planner module cannot be loaded: Unexpected token", 2],
  ["mine.mjs", "\nnothing();", "2: the planner module cannot be loaded: nothing is not defined", 2],
  ["mine.ts", "\n\nconst a: = 1;", '3: the planner module cannot be loaded: Unexpected "="', 2],
])("a fault in %s shows its line: %j", async (name, source, cause, status) => {
  const path = saved(name, source);
  expect(await run(path)).toEqual({ status, text: expect.stringContaining(`${path}:${cause}`) });
});
