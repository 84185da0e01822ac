import { type Cell, cellKey, type Pose } from "../grid.ts";
import type { Battery, MissionSettings } from "../log/events.ts";
import { applyMove, halt } from "../motion.ts";
import type { Duty, RobotBattery } from "../planners/planner.ts";

/** A robot's battery as the log tells it. Charge is in steps, and time is the log's steps. */
export interface Meter {
  readonly charge: number;
  /** When it had that charge. It has stood still since, or followed its present path. */
  readonly step: number;
  readonly duty: Duty;
  readonly wayBack: string | null;
  /** For a robot that measures its charge: its last reading, and over all readings what was counted and what fell. */
  readonly readings?: { readonly last: number; readonly counted: number; readonly fallen: number };
}

/** What charge depends on. */
export interface ChargeRules extends Battery {
  readonly docks: readonly Cell[];
  readonly dockKeys: ReadonlySet<number>;
  readonly hovers: boolean;
}

export function chargeRulesOf(
  { battery, model }: MissionSettings,
  robots: readonly { readonly home?: Cell }[],
): ChargeRules | undefined {
  if (!battery) return undefined;
  const docks = battery.docks ?? robots.flatMap(({ home }) => (home ? [home] : []));
  return { ...battery, docks, dockKeys: new Set(docks.map(([x, y]) => cellKey(x, y))), hovers: model === "quadcopter" };
}

export function isAtDock({ dockKeys }: ChargeRules, { x, y }: Pose): boolean {
  return dockKeys.has(cellKey(x, y));
}

/** `drain` is what a step really costs. */
export function chargeAfterStanding(rules: ChargeRules, pose: Pose, charge: number, steps: number, drain = 1): number {
  if (steps <= 0) return charge;
  if (isAtDock(rules, pose))
    return Math.min(rules.capacity, charge + (steps * rules.capacity) / Math.max(1, rules.recharge));
  return rules.hovers ? charge - steps * drain : charge;
}

export function chargeAfterMoves(rules: ChargeRules, start: Pose, before: number, moves: string, drain = 1): number {
  let [pose, charge] = [start, before];
  for (const move of moves) {
    charge = move === halt ? chargeAfterStanding(rules, pose, charge, 1, drain) : charge - drain;
    pose = applyMove(pose, move);
  }
  return charge;
}

/** The meter of a robot that has stood still until `step`. */
export function meterAt(rules: ChargeRules, pose: Pose, meter: Meter, step: number): Meter {
  return { ...meter, charge: chargeAfterStanding(rules, pose, meter.charge, step - meter.step), step };
}

/** Vehicles report whole percents, and a real battery rarely reads full. */
const [readingError, fullReading] = [0.01, 0.95];

/** Until a battery has shown its drain, the estimate leans as if it had used double for a few steps. */
const [doubtedDrain, doubtedSteps] = [2, 3];

/** What a planner is told, in steps of this robot's own drain. */
export function batteryOf({ capacity, reserve, recharge }: ChargeRules, meter: Meter): RobotBattery {
  const { charge, duty, wayBack, readings } = meter;
  const error = readings ? readingError * capacity : 0;
  const drain = readings
    ? Math.max(1, (readings.fallen - error + doubtedDrain * doubtedSteps) / (readings.counted + doubtedSteps))
    : 1;
  const spendableOf = (held: number): number => (held - reserve - 2 * error) / drain;
  const fullCharge = readings ? fullReading * capacity : capacity;
  // The count takes one for each step of hovering since the last reading.
  const hovered = Math.max(0, (readings?.last ?? charge) - charge);
  return {
    spendable: spendableOf(charge - hovered * (drain - 1)),
    full: spendableOf(fullCharge),
    reserve: reserve / drain,
    gainPerStep: capacity / Math.max(1, recharge) / drain,
    duty,
    wayBack,
    ...(readings && charge > readings.last && readings.last < fullCharge && { isUnconfirmed: true }),
  };
}
