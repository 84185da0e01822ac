import type { ViewReported } from "../log/events.ts";
import { halt, posesAlong, withoutTrailingHalts } from "../motion.ts";
import type { PlannedPath } from "../planners/planner.ts";
import { type ChargeRules, chargeAfterMoves, isAtDock, type Meter, meterAt } from "./charge.ts";
import type { RobotState } from "./state.ts";

// What each event does to a robot's meter. `step` is where the next plan's paths would begin.

type Metered = Pick<RobotState, "pose" | "following"> & { readonly meter: Meter };

/** A robot that comes back has what it had, unless it says otherwise. */
export function meterOnJoin(capacity: number, before: Meter | undefined, step: number): Meter {
  return { charge: before?.charge ?? capacity, step, duty: "work", wayBack: null };
}

export function meterOnPlan(rules: ChargeRules, { pose, meter }: Metered, path: PlannedPath, step: number): Meter {
  const { moves, duty, wayBack, looks } = path;
  const setsOff = looks ?? (withoutTrailingHalts(moves) !== "" || moves === halt);
  return {
    ...(setsOff ? meterAt(rules, pose, meter, step) : meter),
    ...(duty && { duty }),
    ...(wayBack !== undefined && { wayBack }),
  };
}

/**
 * In lockstep a robot stands from the end of its moves, and in continuous timing from its report, at `standsFrom`.
 * Its own reading is believed over the count, and tells how fast its battery drains.
 */
export function meterOnReport(
  rules: ChargeRules,
  { pose, following, meter }: Metered,
  view: ViewReported,
  standsFrom?: number,
): Meter {
  const made = following.slice(0, view.done);
  const charge = chargeAfterMoves(rules, pose, meter.charge, made);
  const step = standsFrom ?? meter.step + made.length;
  if (view.charge === undefined) return { ...meter, charge, step };
  const last = view.charge * rules.capacity;
  const { counted = 0, fallen = 0, last: before = last } = meter.readings ?? {};
  // A real battery charges for as long as it is at a dock, also where no step passes.
  const hasCharged = !meter.readings || posesAlong(pose, made.slice(0, -1)).some((passed) => isAtDock(rules, passed));
  const totals = hasCharged
    ? { counted, fallen }
    : { counted: counted + before - charge, fallen: fallen + before - last };
  return { ...meter, charge: last, step, readings: { last, ...totals } };
}

/** A lost robot may have made all of its moves. */
export function meterOnLoss(rules: ChargeRules, { pose, following, meter }: Metered, step: number): Meter {
  return following ? { ...meter, charge: meter.charge - following.length } : meterAt(rules, pose, meter, step);
}

/** Time has passed that the log's steps do not count, or if negative, steps that they count have not passed. */
export function meterOnIdling({ following, meter }: Metered, steps: number): Meter {
  return following ? meter : { ...meter, step: meter.step - steps };
}
