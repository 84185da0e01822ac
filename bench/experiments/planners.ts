import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { resolvePlanner } from "../../files/planners/load-planner.ts";
import { InputError } from "../../src/errors.ts";
import { checkPlannerFits } from "../../src/mission/decide.ts";
import { builtInPlanners, builtInRevisions } from "../../src/planners/built-in.ts";
import type { Timing } from "../../src/planners/planner.ts";
import { hashOf } from "./hash.ts";
import type { BenchPlanner, Result } from "./result.ts";

const builtIn: readonly BenchPlanner[] = builtInPlanners.map(({ name, revision, timings }) => ({
  name,
  revision,
  timings,
}));

export function plansIn({ timings = ["lockstep"] }: BenchPlanner, timing: Timing): boolean {
  return timings.includes(timing);
}

/** The planners that the user named, each of which must plan in one of the timings, or else all the built-in ones. */
export async function choosePlanners(
  references: readonly string[] | undefined,
  wanted: readonly Timing[],
): Promise<readonly BenchPlanner[]> {
  if (!references) return builtIn;
  const chosen = new Map<string, BenchPlanner>();
  for (const reference of references) {
    const planner = await resolvePlanner(reference);
    const { revision, timings } = planner;
    const isBuiltIn = builtInRevisions.includes(planner);
    const name = isBuiltIn && !builtInPlanners.includes(planner) ? `${planner.name}@${revision}` : planner.name;
    const fitting = wanted.find((timing) => plansIn(planner, timing)) ?? wanted[0];
    checkPlannerFits(fitting === "continuous" ? { timing: fitting } : {}, planner);
    const path = resolve(reference);
    const module = isBuiltIn ? undefined : { path, hash: hashOfFile(path) };
    const namesake = chosen.get(name) ?? builtIn.find((other) => other.name === name);
    if (namesake && namesake.module?.path !== module?.path) {
      throw new InputError(`${reference}: another planner is named "${name}" too; give this one a name of its own`);
    }
    chosen.set(name, { name, revision, timings, module });
  }
  return [...chosen.values()];
}

/** The planners for a report: built-in, then users'. A module from an earlier run counts while its file is unchanged. */
export function plannersToReport(chosen: readonly BenchPlanner[], stored: Iterable<Result>): BenchPlanner[] {
  const earlier = new Map(Array.from(stored, ({ planner }) => [JSON.stringify(planner), planner]));
  const unchanged = [...earlier.values()].filter(({ module }) => module && module.hash === hashOfFile(module.path));
  return [...new Map([...builtIn, ...unchanged, ...chosen].map((planner) => [planner.name, planner])).values()];
}

/** What `--planner` takes to load it. */
export function referenceOf(planner: BenchPlanner): string {
  return planner.module?.path ?? planner.name;
}

function hashOfFile(path: string): string {
  try {
    return hashOf(readFileSync(path));
  } catch {
    return "";
  }
}
