import { cellAt, formatCell } from "../../grid.ts";
import type { Hindrance, KillCause, PrecedenceCause, StageListener } from "./listener.ts";
import type { Problem } from "./problem.ts";
import { goalOf, type Route, type Routes } from "./route.ts";

const namesShown = 8;

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function robotsNamed(ids: readonly number[]): string {
  if (ids.length === 1) return `robot ${ids[0]}`;
  const shown = ids.slice(0, Math.min(namesShown, ids.length - 1));
  return `robots ${shown.join(", ")} and ${ids.length > namesShown + 1 ? `${ids.length - namesShown} more` : ids.at(-1)}`;
}

/** What only holds if its pass is the last. */
interface Timing {
  readonly after: Record<PrecedenceCause, number[]>;
  readonly before: number[];
  wait?: string;
}

/** Puts the stages' decisions into sentences. */
export class Narrator implements StageListener {
  readonly #problem: Problem;
  readonly #reasons: string[][];
  #timings: Timing[] = [];
  #postponed: { readonly range: number; readonly period: number } | undefined;
  readonly #counts = { pairs: 0, cost: 0, dropped: 0, passes: 0, killed: 0, revived: 0, cycles: 0, inactivated: 0 };

  constructor(problem: Problem) {
    this.#problem = problem;
    this.#reasons = problem.participants.map(() => []);
  }

  reasonsOf(participant: number): string[] {
    const { after, before, wait } = this.#timings[participant];
    return [
      ...this.#reasons[participant],
      after.start.length > 0 && `It goes after ${this.#named(after.start)}, standing on its path.`,
      after.goal.length > 0 && `It goes after ${this.#named(after.goal)}, passing through its goal.`,
      before.length > 0 && `It goes before ${this.#named([...new Set(before)])}.`,
      wait,
    ].filter((reason) => typeof reason === "string");
  }

  summary(): string[] {
    const { pairs, cost, dropped, passes, killed, revived, cycles, inactivated } = this.#counts;
    const waiting = this.#timings.filter(({ wait }) => wait).length;
    return [
      `The cheapest assignment has ${countOf(pairs, "pair")} and costs ${countOf(cost, "step")} in all.`,
      this.#postponed &&
        `Trips of over ${countOf(this.#postponed.range, "step")} wait: for now, they are assigned only when the horizon is a multiple of ${this.#postponed.period}.`,
      dropped > 0 && `Long trips: ${dropped} dropped, since a robot under way could be there much sooner.`,
      killed > 0 && `Infeasible paths: ${killed} killed, ${revived} revived.`,
      cycles > 0 && `Cycles of precedence: ${cycles} broken.`,
      inactivated > 0 && `Inactivated by the paths of non-participants: ${countOf(inactivated, "robot")}.`,
      passes > 1 && `The paths were free of collisions after ${passes} passes.`,
      waiting > 0 && `Start offsets: ${countOf(waiting, "robot")} must wait.`,
    ].filter((line) => typeof line === "string");
  }

  postponed(range: number, period: number): void {
    this.#postponed = { range, period };
  }

  assigned(routes: Routes): void {
    const active = routes.filter((route) => route !== undefined);
    this.#counts.pairs = active.length;
    this.#counts.cost = active.reduce((sum, route) => sum + route.length - 1, 0);
    const none = `It is assigned no goal: ${this.#whyNoGoal()}.`;
    routes.forEach((route, participant) => {
      this.#reasons[participant].push(route ? `The cheapest assignment gives it ${this.#goalAndCost(route)}.` : none);
    });
  }

  dropped(participant: number, robot: number, steps: number): void {
    this.#counts.dropped++;
    this.#reasons[participant].push(
      `Its trip is dropped: robot ${robot} could finish its path and be there in as few as ${countOf(steps, "step")}.`,
    );
  }

  passBegan(): void {
    this.#counts.passes++;
    this.#timings = this.#reasons.map(() => ({ after: { start: [], goal: [] }, before: [] }));
  }

  killed(participant: number, cause: KillCause, other: number): void {
    const robot = this.#named([other]);
    const because: Record<KillCause, string> = {
      inactive: `${robot} stands on it and has no goal (a crossover pair)`,
      killed: `${robot} stands on it and its own path is killed`,
      "off-limits": `${robot} stands on it, in a cell that no robot may enter`,
      crossover: `it and ${robot} each start on the other's path (a crossover pair)`,
      nested: `of it and ${robot}, one starts and ends on the other's path (a nested pair)`,
    };
    this.#counts.killed++;
    this.#reasons[participant].push(`Its path is killed: ${because[cause]}.`);
  }

  revived(participant: number, route: Route, from: number): void {
    const path = from === participant ? "its own path" : `the killed path of ${this.#named([from])}`;
    this.#counts.revived++;
    this.#reasons[participant].push(`It is revived on ${path}, with ${this.#goalAndCost(route)}.`);
    if (from !== participant)
      this.#reasons[from].push(`That goal goes to ${this.#named([participant])}, further along.`);
  }

  notRevived(participant: number, from: number, clashesWith: number): void {
    const [owner, rival] = [this.#named([from]), this.#named([clashesWith])];
    this.#reasons[participant].push(
      `It is not revived on the path of ${owner}, which would nest with that of ${rival}.`,
    );
  }

  precedes(first: number, second: number, cause: PrecedenceCause): void {
    this.#timings[second].after[cause].push(first);
    this.#timings[first].before.push(second);
  }

  cycleBroken(participant: number, cycle: readonly number[]): void {
    this.#counts.cycles++;
    this.#reasons[participant].push(
      `It is inactivated to break a cycle: ${this.#named(cycle)} each wait for the next.`,
    );
  }

  delayed(participant: number, offset: number, hindrance: Hindrance): void {
    const reason = this.#describe(hindrance);
    this.#timings[participant].wait = `It waits ${countOf(offset, "step")} at its start: a step sooner, ${reason}.`;
  }

  inactivated(participant: number, hindrance: Hindrance): void {
    this.#counts.inactivated++;
    this.#reasons[participant].push(`It is inactivated: ${this.#describe(hindrance)}.`);
  }

  #whyNoGoal(): string {
    if (this.#counts.pairs === this.#problem.freeGoalCount)
      return "every free goal went to another robot, at no more cost";
    if (!this.#postponed) return "it has no known way to a free goal that another robot has not taken";
    return `no goal under ${countOf(this.#postponed.range, "step")} away is left for it, and longer trips wait for a later horizon`;
  }

  #describe({ kind, robot, cell, step }: Hindrance): string {
    const where = `${this.#place(cell)} in step ${step}`;
    return {
      "same-cell": `it would meet robot ${robot} at ${where}`,
      "head-on": `it would meet robot ${robot} head-on at ${where}`,
      ring: `it would close a ring of moving robots behind robot ${robot} at ${where}`,
      "goal-in-use": `it would stand in the way of robot ${robot}, which is at ${where}`,
      parked: `non-participant robot ${robot} stops at ${where}, before it can get past`,
    }[kind];
  }

  #goalAndCost(route: Route): string {
    return `the goal ${this.#place(goalOf(route))} at a cost of ${countOf(route.length - 1, "step")}`;
  }

  #place(cell: number): string {
    return formatCell(cellAt(this.#problem.view, cell));
  }

  #named(participants: readonly number[]): string {
    return robotsNamed(participants.map((participant) => this.#problem.participants[participant].id));
  }
}
