import { ListFollower } from "../../../list-versions.ts";
import type { PlanningRobot } from "../../planner.ts";
import type { Situation } from "../situation.ts";
import type { Terrain } from "../terrain.ts";
import { type Member, memberOf } from "./member.ts";

/**
 * The fleet of the latest request, with tables by cell and by tick. Only the robots that differ from the request before
 * are read again. What it tells does not depend on the order in which robots came and went.
 */
export class Roster {
  readonly terrain: Terrain;
  readonly hasTurns: boolean;
  /** How many robots hold each cell, and how many have a route that ends there. */
  readonly holders: Uint16Array;
  readonly bound: Uint16Array;
  /** In the order of the request. */
  readonly members: Member[] = [];
  /** Each member is in one of these three. Those underway are by deadline, and those at rest by cell. */
  readonly #underway = new Groups();
  readonly #resting = new Groups();
  readonly #arrived = new Set<Member>();
  readonly #byStart = new Groups();
  readonly #byId = new Map<number, Member>();
  readonly #follower = new ListFollower<PlanningRobot>();

  constructor({ terrain, hasTurns }: Situation) {
    this.terrain = terrain;
    this.hasTurns = hasTurns;
    this.holders = new Uint16Array(terrain.ground.length);
    this.bound = new Uint16Array(terrain.ground.length);
  }

  update(robots: readonly PlanningRobot[]): void {
    this.#follower.follow(robots, (position, before, after) => {
      const member = after && memberOf(this.terrain, after, this.hasTurns);
      if (before) this.#count(this.members[position], -1);
      if (!member) return;
      this.members[position] = member;
      this.#count(member, 1);
    });
    this.members.length = robots.length;
  }

  member(id: number): Member {
    return this.#byId.get(id) as Member;
  }

  /** The latest tick that the notes show to have come. */
  get latestTick(): number {
    return Math.max(0, ...this.#byStart.keys());
  }

  /** The robots that stand still and are not at rest, longest waiting first. */
  get arrived(): Member[] {
    return [...this.#arrived].sort((first, second) => first.due - second.due || first.robot.id - second.robot.id);
  }

  get restingCount(): number {
    return this.#resting.count;
  }

  get underwayCount(): number {
    return this.#underway.count;
  }

  restingAt(cell: number): Member | undefined {
    return this.#resting.get(cell)?.values().next().value;
  }

  overdueAt(tick: number): Member[] {
    return [...this.#underway].flatMap(([deadline, members]) => (tick > deadline ? [...members] : []));
  }

  #count(member: Member, change: 1 | -1): void {
    const { id } = member.robot;
    for (const cell of member.held) this.holders[cell] += change;
    if (member.route.length > 0) this.bound[member.destination] += change;
    this.#byStart.change(member.start, member, change);
    if (member.isUnderway) this.#underway.change(member.deadline, member, change);
    else if (member.isResting) this.#resting.change(member.cell, member, change);
    else this.#arrived[change > 0 ? "add" : "delete"](member);
    if (change > 0) this.#byId.set(id, member);
    // When a robot joins or is lost, those after it shift, and may be added before they are removed.
    else if (this.#byId.get(id) === member) this.#byId.delete(id);
  }
}

/** Members by a number, with no empty group. */
class Groups extends Map<number, Set<Member>> {
  count = 0;

  change(key: number, member: Member, change: 1 | -1): void {
    const group = this.get(key) ?? new Set();
    group[change > 0 ? "add" : "delete"](member);
    if (group.size > 0) this.set(key, group);
    else this.delete(key);
    this.count += change;
  }
}

let spare: Roster | undefined;

/** Valid until the next call. */
export function rosterFor(situation: Situation): Roster {
  if (spare?.terrain !== situation.terrain || spare.hasTurns !== situation.hasTurns) spare = new Roster(situation);
  return spare;
}
