import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, messageOf } from "../../src/errors.ts";
import { placeOfError } from "./error-place.ts";

interface Exports {
  readonly __esModule?: boolean;
  readonly default?: Exports;
  readonly planner?: unknown;
}

/** The default export of a JavaScript or TypeScript module, or else the export named `planner`. */
export async function importPlanner(path: string): Promise<unknown> {
  const url = pathToFileURL(resolve(path)).href;
  try {
    const loaded: Exports = /\.[cm]?ts$/i.test(path) ? await importTypeScript(url) : await import(url);
    // Outside a package of ES modules, TypeScript becomes CommonJS, whose exports are all under `default`.
    const exports = loaded.default?.__esModule ? loaded.default : loaded;
    return exports.default ?? exports.planner;
  } catch (error) {
    const { place, cause } = describeFailure(error, path);
    throw new InputError(`${place ?? path}: the planner module cannot be loaded: ${cause}`, { cause: error });
  }
}

let importWithTsx: Promise<(url: string, parent: string) => Promise<Exports>> | undefined;

/** The loader has a namespace, so it touches no import but the planner's. It is set up once, as it cannot be removed. */
async function importTypeScript(url: string): Promise<Exports> {
  importWithTsx ??= Promise.all([import("tsx/cjs/api"), import("tsx/esm/api")]).then(([commonJs, modules]) => {
    commonJs.register({ namespace: "covey" });
    return modules.register({ namespace: "covey" }).import;
  });
  return (await importWithTsx)(url, import.meta.url);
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
