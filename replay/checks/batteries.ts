import type { Pose } from "../../src/grid.ts";
import type { Battery, HorizonPlanned, MissionEvent, ViewReported } from "../../src/log/events.ts";
import { Known, type Ledger, type RobotEntry } from "./ledger.ts";
import { Walker } from "./walker.ts";

interface Account {
  charge: number;
  /** It has stood still since this step, or set off then. */
  step: number;
  wayBack: string | null;
}

/** Sums of fractions of a step are not exact. */
const rounding = 1e-4;

/** The verifier's own count of each robot's charge, and its check of the ways back that plans record. */
export class BatteryCheck {
  readonly #ledger: Ledger;
  readonly #battery: Battery;
  readonly #accounts = new Map<number, Account>();
  /** Something that no plan could foresee has happened since all robots last had ways back. */
  #isSurprised = true;

  constructor(ledger: Ledger, battery: Battery) {
    this.#ledger = ledger;
    this.#battery = battery;
  }

  /** To be called before the ledger takes the event. `step` is where new paths begin once it has. */
  take(event: MissionEvent, step: number): void {
    const robot = "robot" in event ? this.#ledger.robots[event.robot] : undefined;
    const account = robot && this.#accounts.get(robot.id);
    if (event.type === "view-reported") {
      if (robot && account) this.#takeView(robot, account, event, step);
      return;
    }
    if (event.type === "horizon-planned") return;
    if (event.type !== "clock-advanced" || event.idleSteps) this.#isSurprised = true;
    if (event.type === "robot-joined") {
      this.#accounts.set(event.robot, { charge: account?.charge ?? this.#battery.capacity, step, wayBack: null });
    } else if (event.type === "robot-lost" && robot?.present && account) {
      if (robot.owed === "") this.#rest(robot, account, step);
      account.charge -= robot.owed.length;
    } else if (event.type === "clock-advanced") {
      for (const [id, idle] of this.#accounts)
        if (this.#ledger.robots[id].owed === "") idle.step -= event.idleSteps ?? 0;
    }
  }

  /** To be called once the ledger has taken a plan whose paths begin at `step`. */
  checkPlan(plan: HorizonPlanned, step: number): void {
    const ledger = this.#ledger;
    const moved = new Set<number>();
    for (const { robot, moves, wayBack } of plan.paths) {
      const account = this.#accounts.get(robot);
      if (account && wayBack !== undefined) account.wayBack = wayBack;
      if (moves !== "") moved.add(robot);
    }
    const fleet = ledger.robots.flatMap((robot) => {
      const account = this.#accounts.get(robot.id);
      if (!robot.present || !account) return [];
      if (robot.owed === "" || moved.has(robot.id)) this.#rest(robot, account, step);
      return { robot, account };
    });
    const lacking = fleet.find(({ account }) => account.wayBack === null);
    if (lacking || (plan.errand && plan.errand !== "docking")) {
      if (lacking && !this.#isSurprised) this.#flag(lacking.robot, "has no way back to a dock");
      this.#isSurprised = true;
      return;
    }
    this.#isSurprised = false;
    const end = Math.max(step + plan.length, ...fleet.map(({ robot, account }) => account.step + robot.owed.length));
    const ways = fleet.map(
      ({ account }) => account.wayBack?.replace(/(\d+)(\D)/g, (_, count, move) => move.repeat(count)) ?? "",
    );
    const longest = Math.max(0, ...ways.map(({ length }) => length));
    const holders = new Map<number, { robot: number; from: number; until: number }[]>();
    fleet.forEach(({ robot, account }, at) => {
      // In continuous timing, a robot that is late has not stood for the steps that others have made meanwhile.
      const rest = end - Math.max(account.step + robot.owed.length, step);
      this.#checkWay(robot, account.charge, robot.owed + "H".repeat(rest), ways[at].padEnd(longest, "H"), holders);
    });
  }

  #checkWay(
    robot: RobotEntry,
    before: number,
    ordered: string,
    way: string,
    holders: Map<number, { robot: number; from: number; until: number }[]>,
  ): void {
    const ledger = this.#ledger;
    const walker = new Walker(robot.pose);
    const floor = this.#isDock(robot.pose) ? Math.min(before, this.#battery.reserve) : this.#battery.reserve;
    let { charge, lowest } = this.#follow(walker, before, ordered);
    let [hasDocked, from] = [this.#isDock(walker), 0];
    const leave = (cell: number, until: number): void => {
      const stays = holders.get(cell) ?? [];
      const other = stays.find((stay) => stay.robot !== robot.id && stay.from <= until && from <= stay.until);
      if (other) this.#flag(robot, `would meet robot ${other.robot} at ${ledger.name(cell)} on its way back`);
      holders.set(cell, [...stays, { robot: robot.id, from, until }]);
      from = until;
    };
    for (let step = 1; step <= way.length; step++) {
      const left = ledger.index(walker.x, walker.y);
      charge = this.#follow(walker, charge, way[step - 1]).charge;
      lowest = Math.min(lowest, charge);
      const cell = ledger.index(walker.x, walker.y);
      if (cell === left) continue;
      if (ledger.keptOut[cell] || !(ledger.known[cell] >= Known.free || ledger.isOnPriorsWord(cell))) {
        this.#flag(robot, `has a way back through ${walker}, which is not known to be free`);
        return;
      }
      leave(left, step);
      hasDocked ||= this.#isDock(walker);
    }
    leave(ledger.index(walker.x, walker.y), Number.POSITIVE_INFINITY);
    if (!hasDocked) this.#flag(robot, "has a way back that leads to no dock");
    else if (lowest < floor - rounding)
      this.#flag(robot, `would be ${Number((floor - lowest).toFixed(2))} short of the charge for its way back`);
  }

  #takeView(robot: RobotEntry, account: Account, view: ViewReported, step: number): void {
    const walker = new Walker(robot.pose);
    const made = robot.owed.slice(0, view.done);
    const counted = this.#follow(walker, account.charge, made);
    account.step = this.#ledger.settings.timing ? step : account.step + made.length;
    if (view.fault || made !== robot.owed || view.charge !== undefined) this.#isSurprised = true;
    if (view.obstacles.some(([x, y]) => this.#ledger.isOnPriorsWord(this.#ledger.index(x, y))))
      this.#isSurprised = true;
    account.charge = view.charge === undefined ? counted.charge : view.charge * this.#battery.capacity;
    const isEmpty = view.charge === undefined ? counted.lowest < -rounding : view.charge === 0;
    // A robot that gets to a dock on less than nothing would not have got there.
    if (isEmpty && (/[^H]/.test(made) || !this.#isDock(view.pose))) this.#flag(robot, `has run flat at ${walker}`);
  }

  #rest(robot: RobotEntry, account: Account, step: number): void {
    account.charge = this.#stand(robot.pose, account.charge, Math.max(0, step - account.step));
    account.step = step;
    if (account.charge < -rounding && !this.#isDock(robot.pose))
      this.#flag(robot, `has run flat at (${robot.pose.x}, ${robot.pose.y})`);
  }

  #follow(walker: Walker, before: number, moves: string): { charge: number; lowest: number } {
    let [charge, lowest] = [before, before];
    for (const move of moves) {
      charge = move === "H" ? this.#stand(walker, charge, 1) : charge - 1;
      lowest = Math.min(lowest, charge);
      walker.take(move);
    }
    return { charge, lowest };
  }

  #stand(place: Pick<Pose, "x" | "y">, charge: number, steps: number): number {
    const { capacity, recharge } = this.#battery;
    if (this.#isDock(place)) return Math.min(capacity, charge + (steps * capacity) / Math.max(1, recharge));
    return this.#ledger.settings.model === "quadcopter" ? charge - steps : charge;
  }

  #isDock({ x, y }: Pick<Pose, "x" | "y">): boolean {
    return this.#ledger.docks.has(this.#ledger.index(x, y));
  }

  #flag({ id }: RobotEntry, fault: string): void {
    this.#ledger.flag("battery", id, `robot ${id} ${fault}`);
  }
}
