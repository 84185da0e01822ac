import type { PlanningRobot } from "../../planner.ts";
import type { Situation } from "../situation.ts";
import type { Terrain } from "../terrain.ts";
import { isUnchanged, type Member, memberOf } from "./member.ts";

/**
 * The fleet of the latest request, with tables by cell. Only the robots that differ from the request before are read
 * again. The tables hold counts, so they do not depend on the order in which robots came and went.
 */
export class Roster {
  readonly terrain: Terrain;
  readonly hasTurns: boolean;
  /** How many robots hold each cell, and how many have a route that ends there. */
  readonly holders: Uint16Array;
  readonly bound: Uint16Array;
  /** By id. */
  readonly #members: (Member | undefined)[] = [];

  constructor({ terrain, hasTurns }: Situation) {
    this.terrain = terrain;
    this.hasTurns = hasTurns;
    this.holders = new Uint16Array(terrain.ground.length);
    this.bound = new Uint16Array(terrain.ground.length);
  }

  /** Returns a member for each robot. */
  update(robots: readonly PlanningRobot[]): Member[] {
    const members: Member[] = new Array(robots.length);
    let id = 0;
    for (let at = 0; at < robots.length; at++) {
      const robot = robots[at];
      while (id < robot.id) this.#replace(id++, undefined);
      const known = this.#members[id];
      if (!known || !isUnchanged(known.robot, robot)) this.#replace(id, memberOf(this.terrain, robot, this.hasTurns));
      members[at] = this.member(id++);
    }
    while (id < this.#members.length) this.#replace(id++, undefined);
    return members;
  }

  member(id: number): Member {
    return this.#members[id] as Member;
  }

  #replace(id: number, member: Member | undefined): void {
    this.#count(this.#members[id], -1);
    this.#count(member, 1);
    this.#members[id] = member;
  }

  #count(member: Member | undefined, change: number): void {
    if (!member) return;
    for (const cell of member.held) this.holders[cell] += change;
    if (member.route.length > 0) this.bound[member.destination] += change;
  }
}

let spare: Roster | undefined;

/** Valid until the next call. */
export function rosterFor(situation: Situation): Roster {
  if (spare?.terrain !== situation.terrain || spare.hasTurns !== situation.hasTurns) spare = new Roster(situation);
  return spare;
}
