import type { Cell } from "../grid.ts";
import { ListFollower } from "../list-versions.ts";

/** What a census reads of a robot. */
interface Counted {
  readonly id: number;
  readonly presence: string;
  readonly following: string;
  readonly remaining: string;
  readonly dismissal?: string;
  readonly loss?: { readonly cells: readonly Cell[] };
}

/** What a decision asks about the fleet as a whole. */
export interface Census {
  /** How many robots owe a view, how many have moves beyond their horizon, and how many are retired but still present. */
  readonly following: number;
  readonly remaining: number;
  readonly retiring: number;
  /** Where lost robots may stand, in the order of their ids. */
  readonly lostCells: readonly Cell[];
}

const follower = new ListFollower<Counted>();
const counts = { following: 0, remaining: 0, retiring: 0 };
const lost = new Set<Counted>();
let lostCells: readonly Cell[] | undefined;

function count(robot: Counted | undefined, change: 1 | -1): void {
  if (!robot) return;
  if (robot.following !== "") counts.following += change;
  if (robot.remaining !== "") counts.remaining += change;
  if (robot.dismissal === "retired" && robot.presence === "present") counts.retiring += change;
  if (!robot.loss) return;
  lost[change > 0 ? "add" : "delete"](robot);
  lostCells = undefined;
}

/** Costs only the robots that differ from those of the call before. */
export function censusOf(robots: readonly Counted[]): Census {
  follower.follow(robots, (_id, before, after) => {
    count(before, -1);
    count(after, 1);
  });
  lostCells ??= [...lost].sort((first, second) => first.id - second.id).flatMap(({ loss }) => loss?.cells ?? []);
  return { ...counts, lostCells };
}
