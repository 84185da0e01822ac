import fc from "fast-check";
import { expect, test } from "vitest";
import { deployRobots, generateMap } from "../../../src/index.ts";
import { turnsBetween } from "../../../src/motion.ts";
import { floorOf } from "../../../src/planners/homing/floor.ts";
import { drawFirstTours } from "../../../src/planners/tour/optimiser/first-tours.ts";
import { Legs } from "../../../src/planners/tour/optimiser/legs.ts";
import { Moves } from "../../../src/planners/tour/optimiser/moves.ts";
import { Neighbours } from "../../../src/planners/tour/optimiser/neighbours.ts";
import { Objective } from "../../../src/planners/tour/optimiser/objective.ts";
import { Splice } from "../../../src/planners/tour/optimiser/splice.ts";
import { Tours } from "../../../src/planners/tour/optimiser/tours.ts";
import { seededRandom } from "../../../src/random.ts";
import { coveredView } from "../homing/drive.ts";

const problems = fc.record({
  kind: fc.constantFrom("rooms" as const, "maze" as const, "open" as const),
  seed: fc.nat(999),
  hasTurns: fc.boolean(),
  returns: fc.boolean(),
});

function firstTours({ kind, seed, hasTurns, returns }) {
  const map = generateMap({ kind, width: 14, height: 11, seed });
  const floor = floorOf(coveredView(map));
  const starts = deployRobots(map, 3, seed).map(({ x, y }) => floor.indexOf(x, y));
  const goals = [...floor.states.keys()].filter((cell) => floor.isPassable(cell) && !starts.includes(cell));
  const travellers = starts.map((cell, robot) => ({
    cell,
    heading: robot,
    home: returns ? cell : -1,
    speed: 1 + robot,
    delay: 0,
  }));
  const tours = new Tours(new Legs(floor, hasTurns, starts[0], goals.length), travellers, goals);
  drawFirstTours(tours, [[], [], []]);
  return tours;
}

test("a change is made only within its allowance, and keeps every goal and a true count of steps", () => {
  const holds = fc.property(problems, (problem) => {
    const tours = firstTours(problem);
    const [objective, neighbours, random] = [new Objective(tours), new Neighbours(tours), seededRandom(problem.seed)];
    const splice = new Splice(tours, objective);
    const moves = new Moves(tours, neighbours, splice);
    const cost = () => objective.costs.reduce((sum, each) => sum + each, 0);
    objective.tune(20, 0);
    let made = 0;
    for (let draw = 0; draw < 4000; draw++) {
      const [stop, before] = [random.below(tours.goalCount), cost()];
      const isDrawn = moves.draw(
        stop,
        2 * random.below(2) - 1,
        neighbours.of(stop, random.below(256)),
        random.below(2 ** 31),
      );
      if (!isDrawn || !splice.attempt(1)) continue;
      made++;
      expect(cost() - before).toBeLessThan(1.001);
    }
    expect(made).toBeGreaterThan(20);
    const goals = tours.sequences.flatMap((sequence) => sequence.slice(1, -1));
    expect(goals.sort((one, other) => one - other)).toEqual([...Array(tours.goalCount).keys()]);
    tours.travellers.forEach(({ heading, home }, robot) => {
      const walk = tours.walkOf(robot);
      const ways = [heading, ...walk.slice(1).map((cell, at) => tours.legs.floor.offsets.indexOf(cell - walk[at]))];
      const turns = ways.slice(1).reduce((sum, way, at) => sum + turnsBetween(ways[at], way), 0);
      expect(ways).not.toContain(-1);
      if (home >= 0) expect(walk.at(-1)).toBe(home);
      // A leg that is found again may bend elsewhere, so turns agree only roughly.
      const error = Math.abs(walk.length - 1 + (problem.hasTurns ? turns : 0) - tours.stepsOf(robot));
      expect(error).toBeLessThanOrEqual(problem.hasTurns ? 4 : 0);
    });
  });
  fc.assert(holds, { seed: 1, numRuns: 24 });
});

test("a quadcopter's legs are as short as a plain search finds them", () => {
  const holds = fc.property(problems, (problem) => {
    const { legs, cells, goalCount } = firstTours({ ...problem, hasTurns: false });
    const goals = [...cells.subarray(0, goalCount)];
    const lengths = goals.map((goal) => legs.pathOf(goals[0], goal).length - 1);
    legs.floor.search([goals[0]], () => false);
    expect(lengths).toEqual(goals.map((goal) => legs.floor.distanceTo(goal)));
  });
  fc.assert(holds, { seed: 2, numRuns: 10 });
});
