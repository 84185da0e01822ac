import type { Battery, ClockAdvanced, HorizonPlanned, MissionEvent, ViewReported } from "../../src/log/events.ts";
import { ChargeCount, rounding } from "./charge-count.ts";
import { Known, type Ledger, type RobotEntry } from "./ledger.ts";
import { Walker } from "./walker.ts";
import { areWaysPlain, type Bar, faultsOfWays, shortestWays, type Traveller } from "./ways-back.ts";

interface Account {
  charge: number;
  /** It has stood still since this step, or set off then. */
  step: number;
  wayBack: string | null;
  /** Its last reading, and away from docks, the steps that it has paid for and what its readings fell by. */
  readings?: { last: number; counted: number; fallen: number };
}

type Member = { readonly robot: RobotEntry; readonly account: Account };

/** The verifier's own count of each robot's charge, and its check of the ways back that plans record or lack. */
export class BatteryCheck {
  readonly #ledger: Ledger;
  readonly #count: ChargeCount;
  readonly #accounts = new Map<number, Account>();
  /** A coordinator may distrust these for longer than the ledger does. */
  readonly #everBlocked = new Set<number>();
  /** Why the plan that is being taken may not do without ways back, if it may not. */
  #needForWays: string | undefined;
  /** The length of the last horizon, if robots only charged in it. */
  #waitSteps = 0;
  /** The robots that have joined since the last clock or plan. */
  readonly #justJoined = new Set<number>();

  constructor(ledger: Ledger, battery: Battery) {
    this.#ledger = ledger;
    this.#count = new ChargeCount(ledger, battery);
  }

  /** To be called before the ledger takes the event. `step` is where new paths begin once it has. */
  take(event: MissionEvent, step: number): void {
    const robot = "robot" in event ? this.#ledger.robots[event.robot] : undefined;
    const account = robot && this.#accounts.get(robot.id);
    if (event.type === "view-reported" && robot && account) this.#takeView(robot, account, event, step);
    else if (event.type === "horizon-planned") this.#expectPlan(event, step);
    else if (event.type === "clock-advanced") this.#takeIdling(event, step);
    else if (event.type === "mission-ended") this.#restAll(step);
    else if (event.type === "robot-joined") {
      this.#justJoined.add(event.robot);
      this.#accounts.set(event.robot, { charge: account?.charge ?? this.#count.battery.capacity, step, wayBack: null });
    } else if (event.type === "robot-lost" && robot?.present && account) {
      if (robot.owed === "") this.#rest(robot, account, step);
      account.charge -= robot.owed.length;
    }
    if (event.type === "clock-advanced" || event.type === "horizon-planned") this.#justJoined.clear();
  }

  /** In a pause, only copters that are away from the docks get moves, and only to get there. */
  mayBreakPause({ errand }: HorizonPlanned): boolean {
    const isAnyAway = this.#members().some(({ robot }) => robot.owed !== "" || !this.#count.isDock(robot.pose));
    const isErrand = errand === "evacuation" || (errand === "docking" && isAnyAway);
    return isErrand && this.#ledger.settings.model === "quadcopter";
  }

  /** To be called once the ledger has taken a plan whose paths begin at `step`. */
  checkPlan(plan: HorizonPlanned, step: number): void {
    this.#waitSteps = plan.paths.every(({ moves }) => moves === "") ? plan.length : 0;
    for (const { robot, wayBack } of plan.paths) {
      const account = this.#accounts.get(robot);
      if (account && wayBack !== undefined) account.wayBack = wayBack;
    }
    if (plan.errand === "evacuation" || (plan.errand === "look" && !this.#needForWays)) return;
    const fleet = this.#fleet();
    const lacking = fleet.find(({ account }) => account.wayBack === null);
    if (lacking && this.#needForWays) this.#flag(lacking.robot.id, `has no way back to a dock, ${this.#needForWays}`);
    else if (lacking) for (const member of fleet) this.#checkRescue(member, plan);
    if (lacking) return;
    const end = Math.max(step + plan.length, ...fleet.map(({ robot, account }) => account.step + robot.owed.length));
    const travellers = fleet.map(({ robot: { id, pose, owed }, account }) => {
      // In continuous timing, a robot that is late has not stood for the steps that others have made meanwhile.
      const rest = end - Math.max(account.step + owed.length, step);
      return { id, pose, charge: account.charge, ordered: owed + "H".repeat(rest), wayBack: account.wayBack ?? "" };
    });
    for (const [id, fault] of faultsOfWays(this.#count, travellers, this.#bar)) this.#flag(id, fault);
  }

  /** Ways back are hard to find in general, so a plan is held to them only where they are there to be had. */
  #expectPlan({ paths, errand }: HorizonPlanned, step: number): void {
    this.#restAll(step);
    this.#needForWays = undefined;
    const fleet = this.#fleet();
    const given = new Map(paths.flatMap(({ robot, wayBack }) => (wayBack === undefined ? [] : [[robot, wayBack]])));
    const hasWays = fleet.every(
      ({ robot: { id }, account }) => (given.has(id) ? given.get(id) : account.wayBack) !== null,
    );
    if (hasWays && errand !== "look") return;
    const standing = fleet.map((member) => this.#doubted(member));
    // What a robot that measures its charge gains at a dock is not known beforehand.
    const { battery } = this.#count;
    const isMeasured = fleet.some(({ account }) => account.readings);
    const count = isMeasured ? new ChargeCount(this.#ledger, { ...battery, recharge: Number.MAX_VALUE }) : this.#count;
    if (fleet.some(({ robot }) => robot.owed !== "")) this.#needForWays = "while robots are under way";
    else if (
      fleet.every(({ account }) => account.wayBack !== null) &&
      faultsOfWays(count, standing, this.#doubt).length === 0
    )
      this.#needForWays = "although the last ways still hold";
    else if (errand !== "look" && areWaysPlain(count, standing, this.#doubt))
      this.#needForWays = "although each robot has a clear way to a free one";
  }

  /** A robot at rest, with no more charge than a careful coordinator would count on. */
  #doubted({ robot: { id, pose }, account: { charge, wayBack, readings } }: Member): Traveller {
    const traveller = { id, pose, charge, ordered: "", wayBack: wayBack ?? "" };
    if (!readings) return traveller;
    const { capacity, reserve } = this.#count.battery;
    // As if it had used double for three steps more than it has shown, and read 2% too much.
    const drain = Math.max(1, (readings.fallen + 6) / (readings.counted + 3));
    const held = charge - Math.max(0, readings.last - charge) * (drain - 1) - 0.02 * capacity;
    return { ...traveller, charge: reserve + (held - reserve) / drain };
  }

  /** Without ways for the whole fleet, a robot makes one move at a time, and none that leaves every dock out of range. */
  #checkRescue({ robot: { id, pose, owed }, account }: Member, { length }: HorizonPlanned): void {
    const ledger = this.#ledger;
    if (length > 1 && account.wayBack === null) this.#flag(id, `has no way back to a dock for ${length} steps`);
    const stepsFrom = (start: typeof pose): number | undefined =>
      shortestWays(ledger, start, "ENWS", (cell) => ledger.known[cell] >= Known.free)?.steps;
    if (length > 1 || owed === "" || stepsFrom(pose) === undefined) return;
    const walker = new Walker(pose);
    const { charge } = this.#count.follow(walker, account.charge, owed);
    if ((stepsFrom(walker.pose) ?? 0) > charge + rounding)
      this.#flag(id, `is sent to ${walker}, from where its charge gets it to no dock`);
  }

  readonly #bar: Bar = (cell) => {
    const ledger = this.#ledger;
    if (ledger.keptOut[cell] || !(ledger.known[cell] >= Known.free || ledger.isOnPriorsWord(cell)))
      return "which is not known to be free";
    const isLost = [...ledger.lostCells.values()].some((cells) => cells.includes(cell));
    if (!isLost && !ledger.obstructions.has(cell)) return undefined;
    const isHeld = this.#members().some(({ robot }) =>
      [ledger.index(robot.pose.x, robot.pose.y), ...robot.held].includes(cell),
    );
    return isHeld ? undefined : isLost ? "where a lost robot may stand" : "which was found blocked";
  };

  readonly #doubt: Bar = (cell) =>
    this.#everBlocked.has(cell) || this.#ledger.known[cell] < Known.free ? "which is in doubt" : this.#bar(cell);

  #takeView(robot: RobotEntry, account: Account, view: ViewReported, step: number): void {
    const [count, walker] = [this.#count, new Walker(robot.pose)];
    const made = robot.owed.slice(0, view.done);
    const counted = count.follow(walker, account.charge, made);
    account.step = this.#ledger.settings.timing ? step : account.step + made.length;
    if (view.fault?.cell) this.#everBlocked.add(this.#ledger.index(...view.fault.cell));
    account.charge = view.charge === undefined ? counted.charge : view.charge * count.battery.capacity;
    if (view.charge !== undefined) {
      const passing = new Walker(robot.pose);
      let hasCharged = count.isDock(passing);
      for (const move of made.slice(0, -1)) hasCharged = (passing.take(move) && count.isDock(passing)) || hasCharged;
      if (account.readings && !hasCharged) {
        account.readings.counted += account.readings.last - counted.charge;
        account.readings.fallen += account.readings.last - account.charge;
      }
      account.readings = { counted: 0, fallen: 0, ...account.readings, last: account.charge };
    }
    const isEmpty = view.charge === undefined ? counted.lowest < -rounding : view.charge === 0;
    // A robot that gets to a dock on less than nothing would not have got there.
    if (isEmpty && (/[^H]/.test(made) || !count.isDock(view.pose))) this.#flag(robot.id, `has run flat at ${walker}`);
  }

  #takeIdling({ idleSteps = 0, latecomers = [] }: ClockAdvanced, step: number): void {
    if (-idleSteps > this.#waitSteps)
      this.#ledger.flag("order", undefined, "more steps are taken back than were waited");
    if (idleSteps < 0) this.#waitSteps = 0;
    for (const id of latecomers.filter((robot) => !this.#justJoined.has(robot)))
      this.#ledger.flag("order", id, `robot ${id} is let off the time of a hold-up, but has not just joined`);
    for (const { robot, account } of this.#members())
      if (robot.owed === "" && !latecomers.includes(robot.id)) account.step -= idleSteps;
    if (idleSteps > 0) this.#restAll(step);
  }

  #restAll(step: number): void {
    for (const { robot, account } of this.#members()) if (robot.owed === "") this.#rest(robot, account, step);
  }

  #rest({ id, pose }: RobotEntry, account: Account, step: number): void {
    const wasFlat = account.charge < -rounding;
    account.charge = this.#count.stand(pose, account.charge, Math.max(0, step - account.step));
    account.step = step;
    if (account.charge < -rounding && !wasFlat) this.#flag(id, `has run flat at (${pose.x}, ${pose.y})`);
  }

  #members(): Member[] {
    return this.#ledger.robots.flatMap((robot) => {
      const account = this.#accounts.get(robot.id);
      return robot.present && account ? { robot, account } : [];
    });
  }

  /** A robot that is shut in a keep-out is part of no plan. */
  #fleet(): Member[] {
    const ledger = this.#ledger;
    return this.#members().filter(({ robot: { pose } }) => !ledger.keptOut[ledger.index(pose.x, pose.y)]);
  }

  #flag(id: number, fault: string): void {
    this.#ledger.flag("battery", id, `robot ${id} ${fault}`);
  }
}
