import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildApi } from "../../scripts/build-api.mjs";
import { scratchFolder } from "../harness/cli.ts";

test("the API page has each export once, with its comment and the types that it mentions", () => {
  const root = scratchFolder();
  const exports = { ".": { types: "./a.d.ts" }, "./b": { types: "./b.d.ts" }, "./package.json": "./package.json" };
  const files = {
    "package.json": JSON.stringify({ name: "covey", exports }),
    "a.d.ts": 'export { run, machine } from "./run.ts";',
    "b.d.ts": 'export { run } from "./run.ts";',
    "run.d.ts": `type Seed = number;
      interface Base { readonly seed: Seed }
      export interface Options extends Base {}
      /** Runs it. */
      export declare function run<Item>(item: Item, options: Options): void;
      export declare const machine: import("xstate").StateMachine<${"Internal | ".repeat(50)}never>;
      export interface Internal {}`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
  mkdirSync(join(root, "docs"));
  buildApi(root);
  const page = readFileSync(join(root, "docs/api.md"), "utf8");
  expect(
    page
      .slice(page.indexOf("##"))
      .split("\n")
      .filter((line) => !/^(```.*)?$/.test(line)),
  ).toEqual([
    "## `covey`",
    "[machine](#machine), [run](#run)",
    "### machine",
    "const machine: StateMachine<…>;",
    "### run",
    "/** Runs it. */",
    "function run<Item>(item: Item, options: Options): void;",
    "## `covey/b`",
    "[run](#run)",
    "## Types that these mention",
    "They cannot be imported by name.",
    "### Base",
    "interface Base { seed: Seed }",
    "### Options",
    "interface Options extends Base {}",
    "### Seed",
    "type Seed = number;",
  ]);
});
