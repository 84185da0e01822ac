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

const codeOf = (source: string) => source.replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*$/gm, "");

function importsOf(source: string) {
  return [...codeOf(source).matchAll(/(?:\bfrom|\bimport)\s*\(?"([^"]+)"/g)].map(([, name]) => name);
}

/** Imports of types count too: a circle of them hides which file builds on which. */
function circlesOf(sources: Map<string, string>) {
  const circles: string[] = [];
  const finished = new Set<string>();
  const visit = (path: string, trail: string[]) => {
    if (trail.includes(path)) circles.push([...trail.slice(trail.indexOf(path)), path].join(" → "));
    if (trail.includes(path) || finished.has(path)) return;
    for (const name of importsOf(sources.get(path) ?? "")) {
      if (name.startsWith(".")) visit(posix.join(posix.dirname(path), name), [...trail, path]);
    }
    finished.add(path);
  };
  for (const path of sources.keys()) visit(path, []);
  return circles;
}

function breaches(path: string, source: string) {
  const layer = path.split("/")[0];
  const isPure = layer === "src" || layer === "machines";
  const code = codeOf(source);
  const forbidden = importsOf(source).filter((name) => {
    if (name.startsWith(".")) return !mayImport[layer].includes(posix.join(posix.dirname(path), name).split("/")[0]);
    if (/^nats($|\/)/.test(name)) return !path.startsWith("actors/nats/");
    return isPure && (name.startsWith("node:") || builtinModules.includes(name));
  });
  return [...forbidden, ...((isPure && code.match(impure)) || [])].map((what) => `${path}: ${what}`);
}

const paths = Object.keys(mayImport).flatMap((layer) =>
  readdirSync(`${projectRoot}/${layer}`, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => `${layer}/${name.replaceAll("\\", "/")}`),
);
const sources = new Map(paths.map((path) => [path, readFileSync(`${projectRoot}/${path}`, "utf8")]));

test("imports go one way, and the core uses no clock, chance or Node built-in", () => {
  expect(paths).toContain("machines/robot.ts");
  // Benchmarks are not shipped, and borrow the tests' browser and oracle.
  const shipped = [...sources].filter(([path]) => !path.startsWith("bench/benchmarks/"));
  expect(shipped.flatMap(([path, source]) => breaches(path, source))).toEqual([]);
});

test("no files import each other in a circle", () => {
  expect(circlesOf(sources)).toEqual([]);
  const circle = { "src/a.ts": 'import "./b/c.ts";', "src/b/c.ts": 'import type { A } from "../a.ts";' };
  expect(circlesOf(new Map(Object.entries(circle)))).toEqual(["src/a.ts → src/b/c.ts → src/a.ts"]);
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
