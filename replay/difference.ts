import type { Json, Plan } from "../src/planners/planner.ts";

/** The first place where what was replayed is not what was recorded. */
export interface Difference {
  readonly horizon: number;
  readonly robot?: number;
  /** A field of a robot's path; "length" or "memo" for a plan; "event" or a field of another event. */
  readonly field: string;
  readonly recorded: Json;
  readonly replayed: Json;
}

/** Every difference between two plans: robot by robot, and then for the plan as a whole. */
export function differencesOf(horizon: number, recorded: Plan, replayed: Plan): Difference[] {
  const differences: Difference[] = [];
  const compare = (place: { robot?: number; field: string }, before: unknown, after: unknown): void => {
    if (sameJson(before, after)) return;
    differences.push({ horizon, ...place, recorded: (before ?? null) as Json, replayed: (after ?? null) as Json });
  };
  const [before, after] = [recorded, replayed].map(({ paths }) => new Map(paths.map((path) => [path.robot, path])));
  for (const robot of [...new Set([...before.keys(), ...after.keys()])].sort((first, second) => first - second)) {
    // A robot without a new path has null for its moves.
    for (const field of ["moves", "goal", "route", "note", "duty", "wayBack", "looks"] as const) {
      compare({ robot, field }, before.get(robot)?.[field], after.get(robot)?.[field]);
    }
  }
  compare({ field: "length" }, recorded.length, replayed.length);
  compare({ field: "memo" }, recorded.memo, replayed.memo);
  return differences;
}

/** Equality as the log would hold the values: the order of keys does not count, and absent equals null. */
export function sameJson(first: unknown, second: unknown): boolean {
  if ((first ?? null) === (second ?? null)) return true;
  if (!first || !second || typeof first !== "object" || typeof second !== "object") return false;
  if (Array.isArray(first) || Array.isArray(second)) {
    if (!Array.isArray(first) || !Array.isArray(second) || first.length !== second.length) return false;
    return first.every((item, at) => sameJson(item, second[at]));
  }
  const keys = Object.keys({ ...first, ...second });
  return keys.every((key) => sameJson(Reflect.get(first, key), Reflect.get(second, key)));
}

export function describeDifference({ horizon, robot, field, recorded, replayed }: Difference): string {
  const show = (value: Json): string => {
    const text = value === null ? "none" : JSON.stringify(value);
    return text.length > 120 ? `${text.slice(0, 119)}…` : text;
  };
  const place = [`horizon ${horizon}`, ...(robot === undefined ? [] : [`robot ${robot}`]), field].join(", ");
  return `${place}: recorded ${show(recorded)}, replayed ${show(replayed)}`;
}
