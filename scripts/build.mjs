// Builds dist/. Types are checked by `npm run typecheck`, which keeps an install from git quick.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { buildApi } from "./build-api.mjs";
import { buildInspector } from "./build-inspector.mjs";

const root = new URL("../", import.meta.url);
const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");

rmSync(new URL("dist", root), { recursive: true, force: true });
execFileSync(process.execPath, [compiler, "--noCheck"], { cwd: root, stdio: "inherit" });
await buildInspector();
buildApi(fileURLToPath(root));
chmodSync(new URL("dist/cli/main.js", root), 0o755);
