import { movesToward } from "../../../motion.ts";
import type { PlanRequest } from "../../planner.ts";
import { type Agent, Situation } from "../situation.ts";
import { Ground, isKnownFree } from "../terrain.ts";
import { agentOf, type Member } from "./member.ts";
import { type Memo, readMemo } from "./notes.ts";
import { type Roster, rosterFor } from "./roster.ts";

/** The fleet at one moment of continuous timing, and what the plan in the making clears for it. */
export class Fleet {
  readonly situation: Situation;
  readonly roster: Roster;
  readonly members: readonly Member[];
  readonly memo: Memo | undefined;
  /** A clock that needs no time: the latest tick that the notes show to have come. It counts about one a move. */
  readonly tick: number;
  /** The robots that can take moves, longest waiting first. Those at rest are left out until they are woken. */
  readonly standing: Agent[];
  /** How many robots are underway and not overdue. */
  readonly movingCount: number;
  /** The robots for which this plan's survey found no work. */
  readonly resting = new Set<Agent>();
  /** The directions of each new path, and the cells that those paths enter. */
  readonly legs = new Map<Agent, readonly number[]>();
  readonly #cleared = new Set<number>();
  readonly #awake = new Map<Member, Agent>();

  constructor(request: PlanRequest) {
    this.situation = new Situation(request.view, request.model, true);
    this.roster = rosterFor(this.situation);
    this.roster.update(request.robots);
    this.members = this.roster.members;
    this.memo = readMemo(request.memo);
    this.tick = Math.max(this.memo?.tick ?? 0, this.roster.latestTick);
    const overdue = this.roster.overdueAt(this.tick);
    for (const member of overdue) this.#wallOff(member);
    this.movingCount = this.roster.underwayCount - overdue.length;
    this.standing = this.roster.arrived.map(agentOf);
    const { situation, roster } = this;
    const claims = new Set<number>();
    situation.claimed = {
      has: (cell) => roster.holders[cell] > 0 || claims.has(cell),
      add: (cell) => claims.add(cell),
    };
    situation.agents.push(...this.standing);
  }

  /** Whether it has taken so long over its path that it may be frozen. */
  isOverdue({ isUnderway, deadline }: Member): boolean {
    return isUnderway && this.tick > deadline;
  }

  /** Brings the robot that rests in this cell, if one does, into the plan. */
  wakeAt(cell: number): Agent | undefined {
    const member = this.roster.restingAt(cell);
    return member && this.#wake(member);
  }

  wakeAll(): void {
    if (this.#awake.size === this.roster.restingCount) return;
    for (const member of this.members) if (member.isResting && !member.isUnderway) this.#wake(member);
  }

  /** Whether a new path may enter the cell. Safety rests on this alone. */
  isOpen(cell: number): boolean {
    return isKnownFree(this.situation.terrain.ground[cell]) && !this.isHeld(cell);
  }

  isHeld(cell: number): boolean {
    return this.roster.holders[cell] > 0 || this.#cleared.has(cell);
  }

  /** Gives a standing robot a path through open cells. Its route must begin with it, or be a part of it. */
  clear(agent: Agent, leg: readonly number[]): void {
    const { terrain, model } = this.situation;
    let { cell, heading } = agent;
    agent.move = "";
    for (const direction of leg) {
      agent.move += movesToward(model, heading, direction);
      heading = direction;
      cell += terrain.offsets[direction];
      this.#cleared.add(cell);
    }
    this.legs.set(agent, leg);
  }

  /** Whether a new path enters a goal. */
  get gains(): boolean {
    for (const cell of this.#cleared) if (this.situation.terrain.ground[cell] === Ground.goal) return true;
    return false;
  }

  #wake(member: Member): Agent {
    let agent = this.#awake.get(member);
    if (agent) return agent;
    agent = agentOf(member);
    this.#awake.set(member, agent);
    this.standing.push(agent);
    this.situation.agents.push(agent);
    return agent;
  }

  /** Routes then lead around the robot, and its work counts as nobody's. */
  #wallOff({ held }: Member): void {
    const { terrain } = this.situation;
    for (const cell of held) if (isKnownFree(terrain.ground[cell])) terrain.pretend(cell, Ground.obstacle);
  }
}
