import type { PlanningRobot } from "../planner.ts";
import type { Fleet } from "./fleet.ts";

/** How the tours stand. */
export interface Outlook {
  readonly goals: number;
  /** The latest finish and the mean one, in steps of a robot of speed 1. */
  readonly longest: number;
  readonly mean: number;
  /** With batteries: the goals that are left for later trips. */
  readonly later: number;
}

export function outlookOf(fleet: Fleet, later: number): Outlook {
  let [longest, steps, speeds] = [0, 0, 0];
  for (const member of fleet.members) {
    const finish = fleet.finishOf(member);
    longest = Math.max(longest, finish);
    steps += finish * member.speed;
    speeds += member.speed;
  }
  return { goals: fleet.goals, longest, mean: steps / speeds, later };
}

/** The outlook after a search is the baseline. Every robot's note has it, since a fault drops the memo. */
export function writeBaseline({ goals, longest, mean, later }: Outlook): string {
  return `tour ${goals} ${longest.toFixed(1)} ${mean.toFixed(1)}${later > 0 ? ` ${later}` : ""}`;
}

export function hasTour({ note }: PlanningRobot): boolean {
  return note?.startsWith("tour ") ?? false;
}

/** `undefined` if no robot has a tour. */
export function readBaseline(robots: readonly PlanningRobot[]): Outlook | undefined {
  const [goals, longest, mean, later] = robots.find(hasTour)?.note?.split(" ", 5).slice(1).map(Number) ?? [];
  return Number.isFinite(goals + longest + mean) ? { goals, longest, mean, later: later || 0 } : undefined;
}
