import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { compiledCli, projectRoot, scratchFolder } from "../harness/cli.ts";

export const page = (name: string) => readFileSync(join(projectRoot, "docs", name), "utf8").replaceAll("\r", "");

const compiled = (entry: string) => `export * from "${new URL(entry, pathToFileURL(compiledCli))}";`;

/** A reader's folder, with the project's maps, `files`, and the package installed. */
export function readersFolder(files: Record<string, string> = {}) {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules/covey"), { recursive: true });
  for (const name of ["maps", "node_modules/fast-check"])
    symlinkSync(join(projectRoot, name), join(folder, name), "junction");
  const installed = {
    "node_modules/covey/package.json": JSON.stringify({ type: "module", exports: { "./*": "./*.js" } }),
    "node_modules/covey/replay.js": compiled("replay.js"),
    "node_modules/covey/testing.js": compiled("testing.js"),
  };
  for (const [name, text] of Object.entries({ ...installed, ...files })) writeFileSync(join(folder, name), text);
  return folder;
}

/**
 * Does what a page says, block by block, and returns the commands. A `js` block is saved under the name in its first
 * line, and a `diff` changes such a file. A command must end with 0, or as its comment says. A `text` block right after
 * the commands must be in their output, where "…" stands for anything within a line.
 */
export function followPage(text: string, cwd: string) {
  const commands: string[] = [];
  let output = "";
  for (const { 1: language, 2: code, index } of text.matchAll(/```(\w+)\n(.*?)\n```/gs)) {
    const [first, ...rest] = code.split("\n");
    if (language === "js") writeFileSync(join(cwd, first.slice("// ".length)), code);
    if (language === "diff") patch(join(cwd, first.slice("--- ".length)), rest);
    if (language === "sh") {
      commands.push(first, ...rest);
      output = [first, ...rest].map((command) => run(command, cwd)).join("");
    }
    if (language === "text" && text.slice(0, index).endsWith("```\n\n")) {
      for (const line of [first, ...rest]) {
        const parts = line.split("…").map((part) => part.replace(/[^\w ]/g, "\\$&").replace(/ +/g, " +"));
        expect(output, `the page shows: ${line}`).toMatch(new RegExp(`^${parts.join(".*")}$`, "m"));
      }
    }
  }
  return commands;
}

function patch(path: string, lines: string[]) {
  const without = (sign: string) => lines.flatMap((line) => (line[0] === sign ? [] : [line.slice(1)])).join("\n");
  const source = readFileSync(path, "utf8");
  expect(source).toContain(without("+"));
  writeFileSync(
    path,
    source.replace(without("+"), () => without("-")),
  );
}

function run(line: string, cwd: string) {
  const [command, expected = "0"] = line.split(/ +# exits /);
  const [program, ...args] = command.split(/ +/);
  const start = { covey: [compiledCli], node: [] }[program];
  if (!start) throw new Error(`cannot run: ${line}`);
  const { status, stdout, stderr } = spawnSync(process.execPath, [...start, ...args], { cwd, encoding: "utf8" });
  expect(status, `${line}\n${stdout}${stderr}`).toBe(Number(expected));
  return stdout + stderr;
}
