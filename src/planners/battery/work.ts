import { indexOf } from "../../grid.ts";
import { halt, withoutTrailingHalts } from "../../motion.ts";
import { CellState } from "../../view.ts";
import type { Plan } from "../planner.ts";
import { reviewDuties, turnBack } from "./duties.ts";
import type { Fleet, Step } from "./fleet.ts";
import type { Order } from "./order.ts";
import { retreat } from "./retreat.ts";
import { endTrips, rangesOf, type TripPlanner, type TripRequest } from "./trips.ts";
import { tuning } from "./tuning.ts";
import { findWaysBack } from "./ways-back.ts";

/** The goals that the mission's planner is not shown, by their places in the view: no round trip to them leaves a margin. */
export function goalsOutOfRange({ request: { view }, yard, stepsByPrior, full }: Fleet, margin: number): number[] {
  const isTooFar = (goal: number): boolean =>
    yard.roundTrip(stepsByPrior, yard.indexOf(goal % view.width, Math.floor(goal / view.width))) > full - margin;
  return [...view.goals()].filter(isTooFar);
}

/**
 * Lets the planner move the robots that work, and takes the others along their ways. The moves are given only if ways
 * back are found from where they end. Otherwise the robot that has none turns back, or else the whole fleet does.
 */
export function work(
  fleet: Fleet,
  ways: readonly string[],
  planner: TripPlanner,
  hidden: readonly number[],
): Order | undefined {
  const readers = reviewDuties(fleet, ways);
  endTrips(fleet, planner);
  const hasGoals = hidden.length < fleet.request.view.counts.goal;
  for (let attempt = 0; attempt < 4; attempt++) {
    const led = ledRobots(fleet, ways);
    const asked = hasGoals ? ask(planner, fleet, ways, led, hidden) : undefined;
    if (attempt === 0 && asked && turnBack(fleet, asked.plan, planner)) continue;
    const step = stepOf(fleet, ways, led, readers, asked?.plan) ?? waitOf(fleet, ways, hasGoals);
    if (!step) break;
    fleet.trust(step.legs);
    const found = findWaysBack(fleet, fleet.after(step));
    if (found.ways) {
      const isWhole = fleet.request.timing !== undefined || step.length === asked?.plan.length;
      const memo = asked ? (isWhole ? asked.plan.memo : undefined) : fleet.request.timing && fleet.request.memo;
      return { ...step, kind: step.legs.some(Boolean) ? "work" : "wait", ways: found.ways, readers, work: asked, memo };
    }
    fleet.trust([]);
    if (fleet.duties[found.stranded] !== "work") return retreat(fleet, ways);
    fleet.duties[found.stranded] = "recharge";
  }
  const isAnyReturning = fleet.now.some(
    ({ place }, robot) => fleet.duties[robot] !== "work" && !fleet.yard.isDock(place),
  );
  return isAnyReturning ? retreat(fleet, ways) : undefined;
}

/** The robots that follow their ways: those that recharge, and those that stand in their way or on their dock. */
function ledRobots({ now, duties, yard }: Fleet, ways: readonly string[]): Set<number> {
  const led = new Set([...now.keys()].filter((robot) => duties[robot] !== "work"));
  const standing = new Map(now.map(({ place }, robot) => [place >> 2, robot]));
  for (const robot of led) {
    for (const cell of yard.cellsAlong(now[robot].place, ways[robot].replaceAll(halt, "").slice(0, tuning.headStart))) {
      const other = standing.get(cell) ?? robot;
      if (ways[other] !== "" && ways[other][0] !== halt) led.add(other);
    }
  }
  return led;
}

/** The planner sees only the robots that work; the others are obstacles. */
function ask(
  planner: TripPlanner,
  fleet: Fleet,
  ways: readonly string[],
  led: ReadonlySet<number>,
  hidden: readonly number[],
): Order["work"] {
  const { request, yard } = fleet;
  const { batteries: _batteries, ...plain } = request;
  const robots = request.robots.flatMap(({ battery: _battery, home: _home, ...robot }, at) =>
    led.has(at) ? [] : robot,
  );
  if (robots.every(({ underway }) => underway)) return undefined;
  const view = request.view.edit((editor) => {
    for (const goal of hidden) editor.set(goal, CellState.obstacle);
    for (const at of led) {
      const { pose, underway = "" } = request.robots[at];
      for (const cell of yard.cellsAlong(yard.placeOf(pose), underway))
        editor.set(indexOf(request.view, ...yard.cellAt(cell)), CellState.obstacle);
    }
    for (const { pose, underway = "" } of robots) {
      for (const cell of yard.cellsAlong(yard.placeOf(pose), underway)) {
        const index = indexOf(request.view, ...yard.cellAt(cell));
        if (editor.cells[index] < CellState.goal) editor.set(index, CellState.covered);
      }
    }
  });
  const asked: TripRequest = {
    ...plain,
    robots,
    view,
    ...(planner.laterGoals && { ranges: rangesOf(fleet, ways, led) }),
  };
  const plan = view.counts.goal > 0 ? planner.plan(asked) : undefined;
  return plan && plan.length > 0 ? { request: asked, plan } : undefined;
}

/** A path is kept so short that its robot could also come back along it, as it must if the prior was wrong. */
function stepOf(
  fleet: Fleet,
  ways: readonly string[],
  led: ReadonlySet<number>,
  readers: ReadonlySet<number>,
  plan: Plan | undefined,
): Step | undefined {
  const { now, yard, request } = fleet;
  const charging = [...led].map((robot) => Math.max(1, fleet.stepsToCharge(now[robot].battery, now[robot].spendable)));
  // A robot that is full gets its next moves only when another reports.
  const untilFull = Math.max(tuning.longestLeg, Math.min(...charging));
  const longestPath = !request.timing ? Number.POSITIVE_INFINITY : fleet.hovers ? tuning.longestLeg : untilFull;
  const reach = now.map((start, robot) => {
    const spare = fleet.follow(start, ways[robot]).docking?.spendable ?? 0;
    return Math.max(1, Math.min(longestPath, Math.floor((spare - fleet.margin) / 2) + 1));
  });
  const isAnyLed = [...led].some((robot) => ways[robot] !== "");
  const horizon =
    request.timing || !plan
      ? Number.POSITIVE_INFINITY
      : Math.min(
          plan.length,
          ...reach.filter((_, robot) => !led.has(robot)),
          ...charging,
          isAnyLed ? tuning.longestLeg : plan.length,
        );
  const planned = new Map(plan?.paths.map(({ robot, moves }) => [robot, moves]));
  const legs = now.map(({ robot }, at) =>
    withoutTrailingHalts(planned.get(robot.id)?.slice(0, request.timing ? reach[at] : horizon) ?? ""),
  );
  const taken = new Set([
    ...fleet.held,
    ...legs.flatMap((leg, robot) => (leg ? yard.cellsAlong(now[robot].place, leg) : [])),
  ]);
  for (const robot of led) {
    if (now[robot].robot.underway) continue;
    const cells = yard.cellsAlong(now[robot].place, ways[robot].slice(0, Math.min(horizon, tuning.longestLeg)));
    const stop = cells.findIndex(
      (cell, step) => step > 0 && (ways[robot][step - 1] === halt || (cell !== cells[0] && taken.has(cell))),
    );
    const count = (stop < 0 ? cells.length : stop) - 1;
    legs[robot] = readers.has(robot) ? halt : ways[robot].slice(0, count);
    for (const cell of cells.slice(0, readers.has(robot) ? 1 : count + 1)) taken.add(cell);
  }
  const longest = Math.max(...legs.map(({ length }) => length));
  return longest > 0 ? { legs, length: longest } : undefined;
}

/** When nobody has a move, time passes until the next robot is full or the next copter must turn back. */
function waitOf(fleet: Fleet, ways: readonly string[], hasGoals: boolean): Step | undefined {
  const { now, duties, yard } = fleet;
  const docked = now.filter(({ place }, robot) => duties[robot] !== "work" && yard.isDock(place));
  const isAnyReturning = docked.length < duties.filter((duty) => duty !== "work").length;
  if (fleet.isAnyUnderway || !hasGoals || docked.length === 0 || isAnyReturning) return undefined;
  const hovering = now.flatMap((start, robot) =>
    fleet.hovers && !yard.isDock(start.place)
      ? (fleet.follow(start, ways[robot]).docking?.spendable ?? 0) - fleet.margin
      : [],
  );
  const charging = docked.map(({ battery, spendable }) => fleet.stepsToCharge(battery, spendable));
  return { legs: [], length: Math.max(1, Math.floor(Math.min(tuning.longestWait, ...charging, ...hovering))) };
}
