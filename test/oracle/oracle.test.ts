import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cellAt, cellOf, headings } from "../../src/grid.ts";
import { deployRobots, generateMap, onDemand } from "../../src/index.ts";
import { simulateRounds } from "../../src/mission/simulate.ts";
import { models, posesAlong } from "../../src/motion.ts";
import { assignGoals } from "../../src/planners/on-demand/assignment/assign-goals.ts";
import type { StageListener } from "../../src/planners/on-demand/listener.ts";
import { poseProblem } from "../../src/planners/on-demand/problem.ts";
import { goalOf, movesAlong } from "../../src/planners/on-demand/route.ts";
import { onDemandRules, paperRules, type Rules } from "../../src/planners/on-demand/rules.ts";
import type { PlanRequest } from "../../src/planners/planner.ts";
import { seededRandom } from "../../src/random.ts";
import { CellState, View } from "../../src/view.ts";
import { scene } from "../planners/on-demand/scene.ts";
import { hungarian } from "./hungarian.ts";
import { textbookAssignment, withPathsClosed } from "./textbook-assignment.ts";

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
    horizon: fc.constantFrom(1, 2, 129),
  })
  .map(({ width, height, walls, goals, robots: crowd, apart, model, seed, horizon }): PlanRequest => {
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
    return { horizon, seed, model, view: View.fromRows(rows), robots };
  });

function expectOptimal(request: PlanRequest, rules: Rules) {
  const open = withPathsClosed(request, rules.longestSharedPath);
  const { view, model } = open;
  let range = Number.POSITIVE_INFINITY;
  const listener = { postponed: (steps: number) => (range = steps) } as unknown as StageListener;
  const problem = { ...poseProblem(request, rules), listener };
  const goals = new Set<number>();
  let cost = 0;
  assignGoals(problem).forEach((route, participant) => {
    if (!route) return;
    const poses = posesAlong(problem.participants[participant].pose, movesAlong(model, route));
    expect(poses.every(({ x, y }) => view.stateAt(x, y) >= CellState.goal)).toBe(true);
    expect(cellOf(poses[poses.length - 1])).toEqual(cellAt(view, goalOf(route)));
    expect(view.cells()[goalOf(route)]).toBe(CellState.goal);
    goals.add(goalOf(route));
    expect(poses.length - 1).toBeLessThanOrEqual(range);
    cost += poses.length - 1;
  });
  const best = textbookAssignment(open, range);
  const isShortOnly = Number.isFinite(range);
  if (isShortOnly) expect(cost + (best.pairs - goals.size) * range).toBe(best.cost);
  else expect({ pairs: goals.size, cost }).toEqual(best);
  return isShortOnly;
}

// Small budgets and ranges send small pictures through the sweeps that large maps need.
describe.each([
  { name: "revision 1", rules: paperRules },
  { name: "revision 1 with a budget of 12 nodes", rules: { ...paperRules, search: { nearbyNodes: 12 } } },
  { name: "revision 1 with a budget of 1 node", rules: { ...paperRules, search: { nearbyNodes: 1 } } },
  { name: "revision 2", rules: onDemandRules },
  ...[2, 4].map((leastRange) => ({
    name: `revision 2 with a range of ${leastRange}`,
    rules: { ...onDemandRules, longestSharedPath: 2, search: { leastRange, fewSeekers: leastRange - 2 } },
  })),
])("the assignment of $name equals the oracle's", { timeout: 120_000 }, ({ rules }) => {
  test("in generated pictures", () => {
    let shortOnly = 0;
    const property = fc.property(requests, (request) => {
      shortOnly += Number(expectOptimal(request, rules));
    });
    fc.assert(property, { seed: 1, numRuns: 250 });
    expect(shortOnly > 0).toBe("leastRange" in rules.search);
  });

  test.each(models)("in each horizon of a mission with %ss, among remaining paths", (model) => {
    const map = generateMap({ kind: "rooms", width: 18, height: 14, seed: 2 });
    let withTravellers = 0;
    const plan = (request: PlanRequest) => {
      expectOptimal(request, rules);
      if (request.robots.some(({ remaining }) => remaining)) withTravellers++;
      return onDemand.plan(request);
    };
    const starts = deployRobots(map, 10, 2);
    const rounds = [...simulateRounds({ map, starts, model, planner: { ...onDemand, plan } })];
    expect(rounds.at(-1)?.state.ending).toMatchObject({ status: "complete" });
    expect(withTravellers).toBeGreaterThan(10);
  });
});
