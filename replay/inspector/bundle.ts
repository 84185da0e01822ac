import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";

/** Makes one file of the page from the sources in `folder`. Only the build and a checkout run this. */
export async function makeAsset(name: string, folder: URL): Promise<string> {
  if (name === "page.js") return bundle(new URL("main.tsx", folder));
  if (name === "page.css") return bundle(new URL("styles/page.css", folder));
  if (name !== "charts.json") return readFile(new URL(name, folder), "utf8");
  const { layOutMachines } = await import("../statecharts/machines.ts");
  return JSON.stringify(await layOutMachines());
}

/** zod's messages in other languages would be a third of the page, and of each exported file. */
const withoutLocales: Plugin = {
  name: "without-locales",
  setup: (compiler) =>
    compiler.onLoad({ filter: /zod[/\\]v4[/\\]locales[/\\]index\.js$/ }, () => ({ contents: "export {};" })),
};

async function bundle(entry: URL): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(entry)],
    bundle: true,
    write: false,
    minify: true,
    format: "esm",
    target: ["chrome111", "firefox115", "safari16.4"],
    jsx: "automatic",
    jsxImportSource: "preact",
    define: { "process.env.NODE_ENV": '"production"' },
    plugins: [withoutLocales],
    logLevel: "silent",
  });
  return outputFiles[0].text;
}
