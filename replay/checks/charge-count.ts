import type { Pose } from "../../src/grid.ts";
import type { Battery } from "../../src/log/events.ts";
import type { Ledger } from "./ledger.ts";
import type { Walker } from "./walker.ts";

/** Sums of fractions of a step are not exact. */
export const rounding = 1e-4;

/** The verifier's own rules for what moves and halts do to a charge. */
export class ChargeCount {
  readonly ledger: Ledger;
  readonly battery: Battery;

  constructor(ledger: Ledger, battery: Battery) {
    this.ledger = ledger;
    this.battery = battery;
  }

  follow(walker: Walker, before: number, moves: string): { charge: number; lowest: number } {
    let [charge, lowest] = [before, before];
    for (const move of moves) {
      charge = move === "H" ? this.stand(walker, charge, 1) : charge - 1;
      lowest = Math.min(lowest, charge);
      walker.take(move);
    }
    return { charge, lowest };
  }

  stand(place: Pick<Pose, "x" | "y">, charge: number, steps: number): number {
    const { capacity, recharge } = this.battery;
    if (this.isDock(place)) return Math.min(capacity, charge + (steps * capacity) / Math.max(1, recharge));
    return this.ledger.settings.model === "quadcopter" ? charge - steps : charge;
  }

  isDock({ x, y }: Pick<Pose, "x" | "y">): boolean {
    return this.ledger.docks.has(this.ledger.index(x, y));
  }
}
