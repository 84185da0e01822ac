import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import * as library from "../../replay/index.ts";
import { simulateLog } from "../../src/mission/simulate.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { projectRoot, scratchFolder } from "../harness/cli.ts";
import { mapOf, rowsOf } from "../harness/pictures.ts";

const page = (name: string) => readFileSync(join(projectRoot, "docs", name), "utf8").replaceAll("\r", "");
const sourceUrl = (path: string) => pathToFileURL(join(projectRoot, path)).href;

/** A user's folder with a map, a log, and `covey/replay` installed from source. */
function userFolder() {
  const folder = scratchFolder();
  const room = "0..#.. ...#.1 ......";
  const map = mapOf(room);
  const lines = [...simulateLog({ map, starts: map.starts, planner: onDemand })].flatMap((batch) => batch.lines);
  mkdirSync(join(folder, "node_modules/covey"), { recursive: true });
  const files = {
    "room.map": `type octile\nheight 3\nwidth 6\nmap\n${rowsOf(room).join("\n").replace(/\d/g, ".").replaceAll("#", "@")}\n`,
    "mission.jsonl": lines.join("\n"),
    "node_modules/covey/package.json": JSON.stringify({ type: "module", exports: { "./replay": "./replay.js" } }),
    "node_modules/covey/replay.js": `export * from "${sourceUrl("replay/index.ts")}";`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

test("the examples of testing.md run as they stand", () => {
  const cwd = userFolder();
  const ran: string[] = [];
  const node = (label: string, ...args: string[]) => {
    const loader = pathToFileURL(join(projectRoot, "node_modules/tsx/dist/loader.mjs")).href;
    const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", loader, ...args], {
      cwd,
      encoding: "utf8",
    });
    expect(status, `${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
    ran.push(label);
  };
  for (const [, language, code] of page("testing.md").matchAll(/```(\w+)\n(.*?)\n```/gs)) {
    if (language === "js") {
      const name = code.slice("// ".length, code.indexOf("\n"));
      writeFileSync(join(cwd, name), code);
      if (name.endsWith(".test.mjs")) node(name, name);
    }
    for (const line of language === "sh" ? code.split("\n") : []) {
      const [, ...args] = line.split(" ");
      node(args[0], join(projectRoot, "cli/main.ts"), ...args);
    }
  }
  expect(ran).toEqual([
    "mission.test.mjs",
    "replay",
    "replay",
    "doorway.test.mjs",
    "run",
    "verify",
    "replay",
    "explain",
  ]);
});

test("the manual names every export and every check", () => {
  for (const name of Object.keys(library)) expect(page("testing.md")).toContain(`\`${name}`);
  const manual = page("replay.md").replace(/ +/g, " ");
  for (const [name, rule] of Object.entries(library.builtInChecks)) expect(manual).toContain(`\`${name}\` | ${rule}`);
});
