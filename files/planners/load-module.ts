import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, messageOf } from "../../src/errors.ts";
import { placeOfError } from "./error-place.ts";

interface Exports {
  readonly default?: unknown;
  readonly planner?: unknown;
}

/** The default export of a JavaScript or TypeScript module, or else the export named `planner`. */
export async function importPlanner(path: string): Promise<unknown> {
  const file = resolve(path);
  try {
    const exports: Exports = await (/ts$/i.test(file) ? importTypeScript(file) : import(pathToFileURL(file).href));
    return exports.default ?? exports.planner;
  } catch (error) {
    const { place, cause } = describeFailure(error, path);
    throw new InputError(`${place ?? path}: the planner module cannot be loaded: ${cause}`, { cause: error });
  }
}

/** Each load sets up a loader that cannot be removed, so a file is loaded once, as by `import`. */
const compiled = new Map<string, Promise<Exports>>();

/** `tsImport` takes CommonJS too, but then its stack traces have no lines. */
function importTypeScript(file: string): Promise<Exports> {
  const loading =
    compiled.get(file) ??
    (/\.mts$/i.test(file) || (/\.ts$/i.test(file) && holdsModules(dirname(file)))
      ? import("tsx/esm/api").then(({ tsImport }) => tsImport(pathToFileURL(file).href, import.meta.url))
      : import("tsx/cjs/api").then((tsx) => tsx.require(file, import.meta.url)));
  compiled.set(file, loading);
  return loading;
}

/** Node's rule: the nearest package.json says whether a folder's files are ES modules. */
function holdsModules(folder: string): boolean {
  const manifest = join(folder, "package.json");
  if (existsSync(manifest)) return /"type"\s*:\s*"module"/.test(readFileSync(manifest, "utf8"));
  return dirname(folder) !== folder && holdsModules(dirname(folder));
}

function describeFailure(error: unknown, path: string): { place?: string; cause: string } {
  const cause = messageOf(error);
  const [, place, compilerCause] = /^(.+:\d+):\d+: ERROR: (.*)/m.exec(cause) ?? [];
  if (place) return { place, cause: compilerCause };
  // Node gives the line of a syntax error only when it prints the error itself.
  const isSyntax = error instanceof SyntaxError && /js$/i.test(path);
  const checked = isSyntax ? spawnSync(process.execPath, ["--check", resolve(path)], { encoding: "utf8" }).stderr : "";
  const line = /^\S.*:(\d+)\r?$/m.exec(checked)?.[1];
  if (line) return { place: `${path}:${line}`, cause };
  const thrownAt = placeOfError(error, path);
  // A stack that never enters the module is only that of the import.
  return { place: thrownAt?.endsWith(path) ? undefined : thrownAt, cause };
}
