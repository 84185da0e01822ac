import { errandTraits } from "../errands/traits.ts";
import type { Planner, PlanRequest } from "../planner.ts";
import { dock } from "./docking.ts";
import { explainOrder } from "./explain.ts";
import { Fleet } from "./fleet.ts";
import { type Order, planOf } from "./order.ts";
import { goOnOutings } from "./outings.ts";
import { rescue } from "./rescue.ts";
import type { TripPlanner } from "./trips.ts";
import { presentWays } from "./ways-back.ts";
import { goalsOutOfRange, work } from "./work.ts";

/** Lets a planner that keeps no paths run missions with batteries. It never sees them. See docs/batteries.md. */
export function withBatteries(planner: Planner): Planner {
  return withTrips(planner);
}

/** As `withBatteries`. With `laterGoals`, the planner is told the robots' ranges, and plans trips from dock to dock. */
export function withTrips(planner: TripPlanner): Planner {
  const { laterGoals: _laterGoals, ...plain } = planner;
  const decide = (fleet: Fleet): Order | undefined => guarded(fleet, (_, ways) => cover(fleet, ways, planner));
  const { explain } = planner;
  return {
    ...plain,
    handlesBatteries: !planner.keepsPaths && !planner.reachesGoals,
    plan(request) {
      const fleet = fleetOf(request);
      return fleet ? planOf(fleet, decide(fleet), planner) : planner.plan(request);
    },
    explain(request) {
      const fleet = fleetOf(request);
      if (fleet) return explainOrder(fleet, decide(fleet), planner);
      return explain?.call(planner, request) ?? { summary: [], robots: [] };
    },
  };
}

/** The errand that brings a fleet with batteries to its docks. */
export const docking: Planner = {
  name: "docking",
  revision: 1,
  ...errandTraits,
  plan(request) {
    const fleet = fleetOf(request);
    return fleet ? planOf(fleet, guarded(fleet, dock)) : { length: 0, paths: [] };
  },
  explain(request) {
    const fleet = fleetOf(request) as Fleet;
    return explainOrder(fleet, guarded(fleet, dock));
  },
};

function fleetOf(request: PlanRequest): Fleet | undefined {
  return request.batteries && new Fleet(request, request.batteries);
}

function guarded(
  fleet: Fleet,
  decide: (fleet: Fleet, ways: readonly string[]) => Order | undefined,
): Order | undefined {
  const ways = presentWays(fleet);
  return ways ? decide(fleet, ways) : rescue(fleet);
}

function cover(fleet: Fleet, ways: readonly string[], planner: TripPlanner): Order | undefined {
  const { request, batteries, now, full, margin } = fleet;
  const { goal: goals } = request.view.counts;
  const hidden = goalsOutOfRange(fleet, 2 * margin + 2);
  const cycle = full + Math.max(...now.map(({ battery }) => fleet.stepsToCharge(battery, 0)));
  const isStalled = batteries.idleSteps > 1.25 * cycle + 20;
  const isOut =
    now.some(({ battery }) => battery.duty === "outing") && (batteries.idleSteps > 0 || hidden.length === goals);
  const isAnyInRange = (): boolean => hidden.length < goals || goalsOutOfRange(fleet, 0).length < goals;
  if (hidden.length === goals && !isAnyInRange()) return undefined;
  const order = isStalled || isOut || hidden.length === goals ? undefined : work(fleet, ways, planner, hidden);
  return order ?? goOnOutings(fleet, ways);
}
