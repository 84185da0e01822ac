import type { Fleet, Member } from "../fleet.ts";
import { tuning } from "../tuning.ts";

/** Who is where. A robot holds the cell that it stands in, and all that it is on its way through. */
export class Traffic {
  readonly fleet: Fleet;
  readonly holders = new Map<number, Member>();
  /** The robots that can take moves. */
  readonly standing: readonly Member[];

  constructor(fleet: Fleet) {
    this.fleet = fleet;
    this.standing = fleet.members.filter(({ robot }) => !robot.underway);
    for (const member of fleet.members) for (const cell of member.trail) this.holders.set(cell, member);
  }

  /** The robot that stands in the next cell of another's route. */
  readonly ahead = ({ route }: Member): Member | undefined => {
    const holder = route.length > 0 ? this.holders.get(route[0]) : undefined;
    return holder?.robot.underway ? undefined : holder;
  };

  /**
   * The robot that this one would meet head on by entering the cell at a place of its route, and lets pass by waiting
   * before it. Only robots with homes wait so; any others simply swap routes when they meet.
   */
  oncoming(member: Member, place = 0): Member | undefined {
    const { route, home } = member;
    if (home < 0) return undefined;
    const isNarrow = (cell: number): boolean => this.fleet.floor.neighboursOf(cell).length <= 2;
    for (let gap = 1; gap <= tuning.longestRetreat && place + gap < route.length; gap++) {
      const cell = route[place + gap];
      if (gap > 1 && !isNarrow(cell) && !isNarrow(route[place + gap - 1])) break;
      const other = this.holders.get(cell);
      if (!other || other === member || other.cell !== cell) continue;
      const comes = route.slice(place, place + gap).every((between, at) => other.route[gap - 1 - at] === between);
      return comes && other.route[gap] !== (route[place - 1] ?? member.cell) ? other : undefined;
    }
    return undefined;
  }
}
