import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build, type Plugin } from "esbuild";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** Code that finds files beside itself must still find the sources. */
const keepModuleUrls: Plugin = {
  name: "keep-module-urls",
  setup(compiler) {
    compiler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("import.meta.url", JSON.stringify(pathToFileURL(path).href)),
      loader: "ts",
    }));
  },
};

/** The tests start hundreds of processes, so the command line is compiled once for all of them. */
export default async function compileCli() {
  mkdirSync(join(root, ".cache"), { recursive: true });
  const folder = mkdtempSync(join(root, ".cache", "cli-"));
  await build({
    // The manual's examples import the other two.
    entryPoints: { main: "cli/main.ts", replay: "replay/index.ts", testing: "src/testing/index.ts" },
    absWorkingDir: root,
    outdir: folder,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    external: [
      "@foxglove/wasm-zstd",
      "esbuild",
      "elkjs",
      "node-mavlink",
      "tsx",
      "fast-check",
      "@foxglove/schemas",
      "@mcap/core",
    ],
    banner: {
      js: 'import { createRequire as requireAt } from "node:module"; const require = requireAt(import.meta.url);',
    },
    plugins: [keepModuleUrls],
  });
  process.env.COVEY_COMPILED_CLI = join(folder, "main.js");
  return () => rmSync(folder, { recursive: true, force: true });
}
