import { cellAt, headings, indexOf, neighbourOf } from "../../grid.ts";
import { CellState } from "../../view.ts";
import type { Plan, PlannedPath, Planner, PlanRequest } from "../planner.ts";

/** Plans one step at a time: every robot heads for its nearest goal, and the nearest robots go first. */
export const rolling: Planner = { name: "rolling", revision: 1, keepsPaths: false, reachesGoals: false, plan };

function plan({ view, robots, model }: PlanRequest): Plan {
  const cells = view.cells();
  const distances = new Int32Array(cells.length).fill(-1);
  const nearest = new Int32Array(cells.length);
  const queue = Array.from(view.goals());
  for (const goal of queue) [distances[goal], nearest[goal]] = [0, goal];
  for (const cell of queue) {
    for (let direction = 0; direction < 4; direction++) {
      const next = neighbourOf(view, cell, direction);
      if (next < 0 || cells[next] < CellState.goal || distances[next] >= 0) continue;
      [distances[next], nearest[next]] = [distances[cell] + 1, nearest[cell]];
      queue.push(next);
    }
  }
  const placed = robots.map((robot) => ({ ...robot, cell: indexOf(view, robot.pose.x, robot.pose.y) }));
  const taken = new Set(placed.map(({ cell }) => cell));
  const paths: PlannedPath[] = [];
  for (const { id, pose, cell } of placed.sort((first, second) => distances[first.cell] - distances[second.cell])) {
    if (distances[cell] <= 0) continue;
    const heading = headings.indexOf(pose.heading);
    for (const turn of [0, 1, 3, 2]) {
      const next = neighbourOf(view, cell, (heading + turn) % 4);
      if (next < 0 || distances[next] !== distances[cell] - 1 || taken.has(next)) continue;
      const moves = model === "quadcopter" ? headings[(heading + turn) % 4] : "FLLR"[turn];
      if (model === "quadcopter" || turn === 0) taken.add(next).delete(cell);
      paths.push({ robot: id, moves, goal: cellAt(view, nearest[next]) });
      break;
    }
  }
  return { length: paths.length > 0 ? 1 : 0, paths: paths.sort((first, second) => first.robot - second.robot) };
}
