import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, inputErrorAt, messageOf } from "../../src/errors.ts";
import type { Planner } from "../../src/planners/planner.ts";

/** The planner that `--planner` names: a built-in one, or the default export of the user's module. */
export async function resolvePlanner(nameOrModulePath: string): Promise<Planner> {
  const { builtInPlanners } = await import("../../src/planners/built-in.ts");
  const builtIn = builtInPlanners.find(({ name }) => name === nameOrModulePath.toLowerCase());
  if (builtIn) return builtIn;
  if (!/[/\\]|\.[cm]?[jt]s$/.test(nameOrModulePath)) {
    const names = builtInPlanners.map(({ name }) => name).join(", ");
    throw new InputError(
      `there is no planner "${nameOrModulePath}"; use one of ${names}, or the path of a module, such as ./planner.mjs`,
    );
  }
  const planner = await importPlanner(nameOrModulePath);
  const { guardPlanner } = await import("./planner-guard.ts");
  return guardPlanner(planner, nameOrModulePath);
}

async function importPlanner(path: string): Promise<unknown> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw inputErrorAt(path, undefined, "there is no such planner module");
  }
  try {
    const exports = await import(pathToFileURL(resolve(path)).href);
    return exports.default ?? exports.planner;
  } catch (error) {
    const needsCompiling = (error as NodeJS.ErrnoException).code === "ERR_UNKNOWN_FILE_EXTENSION";
    const cause = needsCompiling ? "this Node runs only JavaScript, so compile it first" : messageOf(error);
    throw inputErrorAt(path, undefined, `the planner module cannot be loaded: ${cause}`);
  }
}
