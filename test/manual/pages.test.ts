import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { plannerSchemas } from "../../files/planners/program/messages.ts";
import { simulateLog } from "../../src/mission/simulate.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { projectRoot } from "../harness/cli.ts";
import { mapOf } from "../harness/pictures.ts";
import { hasPython } from "../own-planner/support.ts";
import { followPage, page, readersFolder } from "./follow-page.ts";

test("the tutorial can be followed as it stands", () => {
  expect(followPage(page("tutorial.md"), readersFolder())).toHaveLength(10);
});

test("so can testing.md", () => {
  const map = mapOf("0..#.. ...#.1 ......");
  const lines = [...simulateLog({ map, starts: map.starts, planner: onDemand })].flatMap((batch) => batch.lines);
  expect(followPage(page("testing.md"), readersFolder({ "mission.jsonl": lines.join("\n") }))).toHaveLength(4);
});

test("and planners.md", () => {
  const room = "type octile\nheight 3\nwidth 6\nmap\n...@..\n...@..\n......\n";
  expect(followPage(page("planners.md"), readersFolder({ "room.map": room }))).toHaveLength(3);
});

test.each([
  ["```sh\ncovey --version   # exits 1\n```", "covey --version"],
  ["```sh\ncovey --version\n```\n\n```text\nversion …\n```", "the page shows"],
])("a page that is wrong fails: %j", (text, cause) => {
  expect(() => followPage(text, readersFolder())).toThrow(cause);
});

test.skipIf(!hasPython)("the example program answers as planners.md shows", () => {
  const lines = (sign: string) =>
    page("planners.md")
      .split("\n")
      .filter((line) => line.startsWith(sign))
      .map((line) => line.slice(2));
  for (const request of lines("> ")) plannerSchemas[1][1].parse(JSON.parse(request));
  const { stdout } = spawnSync("python3", [join(projectRoot, "docs/examples/nearest.py")], {
    input: lines("> ").join("\n"),
    encoding: "utf8",
  });
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject(lines("< ").map((line) => JSON.parse(line)));
});

test("the contributor's guide names files that exist", () => {
  const paths = [...page("contributing.md").matchAll(/`(\w+\/[\w./-]*)`/g)].map(([, path]) => path);
  expect(paths.length).toBeGreaterThan(10);
  expect(paths.filter((path) => !existsSync(join(projectRoot, path)))).toEqual([]);
});
