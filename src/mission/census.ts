import type { Cell } from "../grid.ts";

/** What a census reads of a robot. */
interface Counted {
  readonly id: number;
  readonly following: string;
  readonly remaining: string;
  readonly loss?: { readonly cells: readonly Cell[] };
}

/**
 * Follows the robots from state to state. A fold replaces only the robots that it changes, so comparing references
 * finds them, and a plan for a few arrivals need not read the rest of the fleet.
 */
export class FleetFollower<Robot> {
  #seen: readonly Robot[] = [];

  /** Calls `replace` for each id whose robot differs from that of the call before. */
  follow(
    robots: readonly Robot[],
    replace: (id: number, before: Robot | undefined, after: Robot | undefined) => void,
  ): void {
    const seen = this.#seen;
    if (seen === robots) return;
    for (let id = 0; id < robots.length; id++) if (seen[id] !== robots[id]) replace(id, seen[id], robots[id]);
    for (let id = robots.length; id < seen.length; id++) replace(id, seen[id], undefined);
    this.#seen = robots;
  }
}

/** What a decision asks about the fleet as a whole. The answers do not depend on which fleets came before. */
class Census {
  /** How many robots owe a view, and how many have moves beyond their horizon. */
  following = 0;
  remaining = 0;
  readonly #lost = new Set<Counted>();
  readonly #follower = new FleetFollower<Counted>();

  update(robots: readonly Counted[]): this {
    this.#follower.follow(robots, (_id, before, after) => {
      if (before) this.#count(before, -1);
      if (after) this.#count(after, 1);
    });
    return this;
  }

  /** Where lost robots may stand, in the order of their ids. */
  get lostCells(): Cell[] {
    return [...this.#lost].sort((first, second) => first.id - second.id).flatMap(({ loss }) => loss?.cells ?? []);
  }

  #count(robot: Counted, change: 1 | -1): void {
    if (robot.following !== "") this.following += change;
    if (robot.remaining !== "") this.remaining += change;
    if (robot.loss) this.#lost[change > 0 ? "add" : "delete"](robot);
  }
}

const census = new Census();

/** Valid until the next call. */
export function censusOf(robots: readonly Counted[]): Readonly<Pick<Census, "following" | "remaining" | "lostCells">> {
  return census.update(robots);
}
