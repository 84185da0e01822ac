import { readdirSync, readFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { projectRoot } from "../harness/cli.ts";

const mayImport: Record<string, string[]> = {
  src: ["src"],
  machines: ["machines", "src"],
  files: ["files", "src"],
  actors: ["actors", "files", "machines", "src"],
  replay: ["replay", "files", "machines", "src"],
  bench: ["bench", "actors", "replay", "files", "machines", "src"],
  cli: ["cli", "bench", "actors", "replay", "files", "machines", "src"],
};

const impure =
  /\b(Date\.now|new Date|Math\.random|performance\.now|process\.\w+|crypto\.\w+|Buffer\.\w+|set(Timeout|Interval|Immediate)\()/g;

function breaches(path: string, source: string) {
  const layer = path.split("/")[0];
  const isPure = layer === "src" || layer === "machines";
  const code = source.replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*$/gm, "");
  const imports = [...code.matchAll(/(?:\bfrom|\bimport)\s*\(?"([^"]+)"/g)].map(([, name]) => name);
  const forbidden = imports.filter((name) => {
    if (name.startsWith(".")) return !mayImport[layer].includes(posix.join(posix.dirname(path), name).split("/")[0]);
    if (name === "nats") return !path.startsWith("actors/nats/");
    return isPure && (name.startsWith("node:") || builtinModules.includes(name));
  });
  return [...forbidden, ...((isPure && code.match(impure)) || [])].map((what) => `${path}: ${what}`);
}

test("imports go one way, and the core uses no clock, chance or Node built-in", () => {
  const paths = Object.keys(mayImport).flatMap((layer) =>
    readdirSync(`${projectRoot}/${layer}`, { recursive: true, encoding: "utf8" })
      .filter((name) => /\.tsx?$/.test(name))
      .map((name) => `${layer}/${name.replaceAll("\\", "/")}`),
  );
  expect(paths).toContain("machines/robot.ts");
  expect(paths.flatMap((path) => breaches(path, readFileSync(`${projectRoot}/${path}`, "utf8")))).toEqual([]);
});

test.each([
  ["src/a/b.ts", 'import { x } from "../../machines/robot.ts";'],
  ["replay/b.ts", 'const x = await import("../actors/index.ts");'],
  ["machines/b.ts", 'import { x } from "node:fs";'],
  ["src/b.ts", 'import "path";'],
  ["cli/b.ts", 'import { connect } from "nats";'],
  ["src/b.ts", "const x = Math.random();"],
  ["machines/b.ts", "const x = Date.now();"],
])("the check refuses %s with %s", (path, source) => {
  expect(breaches(path, source)).toHaveLength(1);
});
