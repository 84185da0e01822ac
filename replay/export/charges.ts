import { type Pose, samePose } from "../../src/grid.ts";
import { presentMeter } from "../../src/mission/batteries.ts";
import { type ChargeRules, chargeAfterStanding, chargeRulesOf } from "../../src/mission/charge.ts";
import type { FoldListener, TrajectoryStep } from "./trajectory.ts";

/** Each robot's charge along a trajectory: the coordinator's figure where it has one, and counted on from there. */
export class Charges {
  #rules: ChargeRules | undefined;
  /** By step and robot. */
  readonly #figures = new Map<number, number[]>();
  #last: { readonly poses: readonly (Pose | undefined)[]; readonly charges: readonly number[] } | undefined;

  readonly note: FoldListener = (_before, _events, state) => {
    this.#rules = chargeRulesOf(state.settings, state.robots);
    if (!this.#rules) return;
    for (const robot of state.robots) {
      const meter = robot.presence === "present" && presentMeter(state, this.#rules, robot);
      if (!meter) continue;
      const figures = this.#figures.get(meter.step) ?? [];
      figures[robot.id] = meter.charge;
      this.#figures.set(meter.step, figures);
    }
  };

  /** The shares of a full battery at the next step; nothing for a mission without batteries. */
  take({ step, poses }: TrajectoryStep): number[] | undefined {
    const rules = this.#rules;
    if (!rules) return undefined;
    const charges = poses.map((pose, robot) => {
      const [before, charge = rules.capacity] = [this.#last?.poses[robot], this.#last?.charges[robot]];
      const figure = this.#figures.get(step)?.[robot];
      if (figure !== undefined || !pose || !before) return figure ?? charge;
      return samePose(pose, before) ? chargeAfterStanding(rules, pose, charge, 1) : charge - 1;
    });
    for (const noted of this.#figures.keys()) if (noted <= step) this.#figures.delete(noted);
    this.#last = { poses, charges };
    return charges.map((charge) => Math.max(0, charge / rules.capacity));
  }
}
