import { statSync } from "node:fs";
import { InputError, inputErrorAt } from "../../src/errors.ts";
import type { Planner } from "../../src/planners/planner.ts";

/**
 * The planner that `--planner` names: a built-in one, the default export of a JavaScript or TypeScript module, or a
 * program that speaks JSON lines. A program keeps running for later calls, and ends with the thread that asked for it.
 */
export async function resolvePlanner(nameOrPath: string): Promise<Planner> {
  const { builtInPlanners, builtInRevisions } = await import("../../src/planners/built-in.ts");
  const builtIn = builtInRevisions.find(({ name, revision }) =>
    [name, `${name}@${revision}`].includes(nameOrPath.toLowerCase()),
  );
  if (builtIn) return builtIn;
  if (!/[/\\.]/.test(nameOrPath)) {
    const names = builtInPlanners.map(({ name }) => name).join(", ");
    throw new InputError(
      `there is no planner "${nameOrPath}"; use one of ${names}, or the path of a module or program, such as ./planner.py`,
    );
  }
  if (!statSync(nameOrPath, { throwIfNoEntry: false })?.isFile()) {
    const hint = /\s/.test(nameOrPath) ? "; a command with arguments goes in a script of its own" : "";
    throw inputErrorAt(nameOrPath, undefined, `there is no such planner module or program${hint}`);
  }
  const planner = /\.[cm]?[jt]s$/i.test(nameOrPath)
    ? await (await import("./load-module.ts")).importPlanner(nameOrPath)
    : (await import("./program/program-planner.ts")).programPlanner(nameOrPath);
  const { guardPlanner } = await import("./planner-guard.ts");
  return guardPlanner(planner, nameOrPath);
}
