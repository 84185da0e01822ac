import fc from "fast-check";
import { expect, test } from "vitest";
import { cellAt, cellOf, headings } from "../../src/grid.ts";
import { models, posesAlong } from "../../src/motion.ts";
import { assignGoals } from "../../src/planners/on-demand/assignment/assign-goals.ts";
import { poseProblem } from "../../src/planners/on-demand/problem.ts";
import { goalOf, movesAlong } from "../../src/planners/on-demand/route.ts";
import type { PlanRequest } from "../../src/planners/planner.ts";
import { seededRandom } from "../../src/random.ts";
import { CellState, View } from "../../src/view.ts";
import { scene } from "../planners/on-demand/scene.ts";
import { hungarian } from "./hungarian.ts";
import { textbookAssignment } from "./textbook-assignment.ts";

test("the Hungarian method prefers more pairs to cheaper ones", () => {
  const never = Number.POSITIVE_INFINITY;
  expect(
    hungarian([
      [1, 9],
      [2, never],
      [never, never],
    ]).sort(),
  ).toEqual([
    [0, 1],
    [1, 0],
  ]);
});

test("the oracle gives the costs that can be counted in a picture", () => {
  expect(textbookAssignment(scene("g..0.g.1#g"))).toEqual({ pairs: 2, cost: 5 });
  expect(textbookAssignment(scene("g..0.g.1#g", { model: "turtlebot" }))).toEqual({ pairs: 2, cost: 9 });
});

const share = (max: number) => fc.integer({ min: 0, max }).map((percent) => percent / 100);
const side = fc.integer({ min: 1, max: 13 });

/** With `apart`, robots keep to the west and goals to the east, so that long paths compete. */
const requests = fc
  .record({
    width: side,
    height: side,
    walls: share(45),
    goals: share(30),
    robots: share(30),
    apart: fc.boolean(),
    model: fc.constantFrom(...models),
    seed: fc.nat(),
  })
  .map(({ width, height, walls, goals, robots: crowd, apart, model, seed }): PlanRequest => {
    const random = seededRandom(seed);
    const robots: PlanRequest["robots"][number][] = [];
    const rows = Array.from({ length: height }, (_, y) =>
      Array.from({ length: width }, (_, x) => {
        if (random.fraction() < walls) return "#";
        if ((!apart || x > width / 2) && random.fraction() < goals) return "g";
        if ((!apart || x <= width / 2) && random.fraction() < crowd) {
          robots.push({
            id: 2 * robots.length,
            pose: { x, y, heading: headings[random.below(4)] },
            remaining: "",
            goal: null,
          });
        }
        return ".";
      }).join(""),
    );
    return { horizon: 1, seed, model, view: View.fromRows(rows), robots };
  });

// Small budgets send small pictures through the sweeps that large maps need.
test.each([undefined, 12, 1])("the assignment equals the oracle's, with budget %s", { timeout: 120_000 }, (budget) => {
  const property = fc.property(requests, (request) => {
    const { view, model, robots } = request;
    const routes = assignGoals(poseProblem(request, true), budget);
    const goals = new Set<number>();
    let cost = 0;
    routes.forEach((route, robot) => {
      if (!route) return;
      const poses = posesAlong(robots[robot].pose, movesAlong(model, route));
      expect(poses.every(({ x, y }) => view.stateAt(x, y) >= CellState.goal)).toBe(true);
      expect(cellOf(poses[poses.length - 1])).toEqual(cellAt(view, goalOf(route)));
      expect(view.cells()[goalOf(route)]).toBe(CellState.goal);
      goals.add(goalOf(route));
      cost += poses.length - 1;
    });
    expect({ pairs: goals.size, cost }).toEqual(textbookAssignment(request));
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});
