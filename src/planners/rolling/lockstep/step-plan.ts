import type { Plan, PlannedPath } from "../../planner.ts";
import { type Agent, destinationOf, type Situation } from "../situation.ts";
import { writeNote } from "./memo.ts";
import type { Progress } from "./progress.ts";

/** The one step as a plan, with the rest of each route in its memo. */
export function stepPlanOf({ agents, terrain }: Situation, progress: Progress): Plan {
  const paths: PlannedPath[] = [];
  const notes: string[] = [];
  for (const agent of agents) {
    if (agent.reason.kind !== "rest") notes[agent.id] = noteOf(agent);
    if (agent.route.length === 0) continue;
    paths.push({ robot: agent.id, moves: agent.move ?? "", goal: terrain.cellAt(destinationOf(terrain, agent)) });
  }
  return { length: 1, paths, memo: { notes: notes.join(","), ...progress } };
}

/** A sweep is chosen afresh in every step, so it leaves no route. */
function noteOf({ heading, route, reason, move }: Agent): string {
  const advances = move !== undefined && move !== "L" && move !== "R";
  if (advances) return writeNote({ heading: route[0], route: route.slice(1) });
  return writeNote({ heading, route: reason.kind === "sweep" ? [] : route });
}
