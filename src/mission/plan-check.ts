import { CoveyError } from "../errors.ts";
import { cellOf, formatCell, indexOf, isInside } from "../grid.ts";
import { eventSchema } from "../log/event-schema.ts";
import type { HorizonPlanned } from "../log/events.ts";
import { posesAlong } from "../motion.ts";
import { blockedCells, type MissionState } from "./state.ts";

/**
 * Throws for a plan that could not be read back from the log, or that ignores what the planner was told of robots
 * and blocked cells. Whether the paths are safe together is for `Traffic` to say.
 */
export function checkPlan(state: MissionState, plan: HorizonPlanned): void {
  const issue = eventSchema.safeParse({ seq: 1, ...plan }).error?.issues[0];
  if (issue) throw new CoveyError(`its plan is not valid (${issue.path.join(".")}: ${issue.message})`);
  const blocked = blockedIndices(state);
  const given = new Set<number>();
  for (const { robot: id, moves } of plan.paths) {
    const robot = state.robots[id];
    if (robot?.presence !== "present") throw new CoveyError(`robot ${id} gets a path, but is not present`);
    if (given.has(id)) throw new CoveyError(`robot ${id} gets two paths`);
    given.add(id);
    if (blocked.size === 0 || moves === robot.remaining) continue;
    const entered = posesAlong(robot.pose, moves.slice(0, plan.length)).find(
      ({ x, y }) => isInside(state.view, x, y) && blocked.has(indexOf(state.view, x, y)),
    );
    if (entered) throw new CoveyError(`robot ${id} enters ${formatCell(cellOf(entered))}, which is blocked`);
  }
}

/** As in the planner's request, a cell that a robot stands in is not blocked. */
function blockedIndices(state: MissionState): Set<number> {
  const blocked = new Set(blockedCells(state).map(([x, y]) => indexOf(state.view, x, y)));
  if (blocked.size === 0) return blocked;
  for (const { presence, pose } of state.robots) {
    if (presence === "present") blocked.delete(indexOf(state.view, pose.x, pose.y));
  }
  return blocked;
}
