import { turnsBetween } from "../../../motion.ts";
import { Heap } from "../../homing/heap.ts";
import { annealing } from "../tuning.ts";
import type { Tours } from "./tours.ts";

/** Once the searches have seen this many cells, a robot with no goal nearby leaves the rest to the others. */
const mostSearchedCells = 60_000_000;
const nearbyCells = 2000;

/**
 * Gives each robot the goals that it has kept, and shares out the rest in a race: the robot that is done first takes
 * the nearest goal, and of several the one with the fewest open goals around it, so that few are left behind.
 */
export function drawFirstTours(tours: Tours, kept: readonly (readonly number[])[]): void {
  const { floor, hasTurns } = tours.legs;
  const openGoalAt = new Int32Array(floor.states.length).fill(-1);
  for (let goal = 0; goal < tours.goalCount; goal++) openGoalAt[tours.cells[goal]] = goal;
  const racers = tours.travellers.map(({ cell, heading, speed }, robot) => {
    tours.assign(robot, kept[robot]);
    for (const goal of kept[robot]) openGoalAt[tours.cells[goal]] = -1;
    const last = kept[robot].at(-1);
    const steps = tours.arrivals[tours.sequences[robot][kept[robot].length]];
    return { goals: [...kept[robot]], cell: last === undefined ? cell : tours.cells[last], heading, speed, steps };
  });
  const queue = new Heap<(typeof racers)[number]>();
  for (const racer of racers) queue.push(racer.steps / racer.speed, racer);
  let open = tours.goalCount - kept.reduce((sum, goals) => sum + goals.length, 0);
  for (let searched = 0, racing = racers.length; open > 0; ) {
    const racer = queue.pop() as (typeof racers)[number];
    const limit = racing > 1 && searched > mostSearchedCells ? searched + nearbyCells : Infinity;
    let cell = floor.search([racer.cell], (other) => openGoalAt[other] >= 0 || ++searched > limit);
    if (openGoalAt[cell] < 0) {
      racing--;
      continue;
    }
    const distance = floor.distanceTo(cell);
    if (distance === 1) {
      let lowest = Infinity;
      for (let side = 0; side < 4; side++) {
        const next = racer.cell + floor.offsets[side];
        if (openGoalAt[next] < 0) continue;
        let cost = turnsBetween(racer.heading, side) * (hasTurns ? annealing.raceTurnCost : 0.1);
        for (const offset of floor.offsets) if (openGoalAt[next + offset] >= 0) cost++;
        if (cost < lowest) [lowest, cell] = [cost, next];
      }
    }
    const heading = distance === 1 ? floor.directionOf(racer.cell, cell) : racer.heading;
    racer.steps += distance + (!hasTurns ? 0 : distance === 1 ? turnsBetween(racer.heading, heading) : 2);
    racer.goals.push(openGoalAt[cell]);
    racer.cell = cell;
    racer.heading = heading;
    openGoalAt[cell] = -1;
    open--;
    queue.push(racer.steps / racer.speed, racer);
  }
  for (const [robot, { goals }] of racers.entries()) tours.assign(robot, goals);
}

/** Each robot's goals, by their numbers. A goal on several routes belongs to the robot that comes first. */
export function goalsOnRoutes(routes: readonly (readonly number[])[], goals: readonly number[]): number[][] {
  const open = new Map(goals.map((cell, goal) => [cell, goal]));
  const kept = routes.map((): number[] => []);
  for (let place = 0, robots = [...routes.keys()]; robots.length > 0; place++) {
    robots = robots.filter((robot) => place < routes[robot].length);
    for (const robot of robots) {
      const goal = open.get(routes[robot][place]);
      if (goal !== undefined) kept[robot].push(goal);
      open.delete(routes[robot][place]);
    }
  }
  return kept;
}
