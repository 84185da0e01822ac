import { InputError } from "../src/errors.ts";
import { eventsIn, type LogSource } from "../src/log/batches.ts";
import type {
  Fault,
  MissionEvent,
  MissionStarted,
  Outcome,
  RobotJoined,
  RobotLost,
  ViewReported,
} from "../src/log/events.ts";
import { LogDamage } from "../src/log/log-parser.ts";
import type { GridMap } from "../src/maps/grid-map.ts";
import { BatteryCheck } from "./checks/batteries.ts";
import type { Violation } from "./checks/catalogue.ts";
import { takeAreaChange, takeFleetChange } from "./checks/changes.ts";
import { takeEnding } from "./checks/ending.ts";
import { type Invariant, InvariantRunner } from "./checks/invariants.ts";
import { Ledger, type RobotEntry } from "./checks/ledger.ts";
import { takePlan } from "./checks/plans.ts";
import { takeJoin, takeLoss, takeView } from "./checks/views.ts";

export type { Invariant, Violation };

export interface VerifyOptions {
  /** The true map, to check sensing and coverage against. */
  readonly map?: GridMap;
  readonly invariants?: readonly Invariant[];
}

/** Something that went wrong in the world and that the log owns up to. It is no violation. */
export interface RecordedFault {
  readonly kind: Fault["kind"] | "lost";
  /** The horizon whose views hold it; it happened on the paths of the one before. */
  readonly horizon: number;
  readonly robot: number;
  readonly message: string;
}

export interface Verification {
  /** Nothing that the log holds breaks a check. It may still be unfinished. */
  readonly ok: boolean;
  /** The log is whole and breaks no check, and its mission covered everything. */
  readonly complete: boolean;
  /** How the log says that the mission ended. */
  readonly status: Outcome | "unfinished";
  readonly horizons: number;
  readonly steps: number;
  readonly covered: number;
  readonly violationCount: number;
  /** The first 1,000. */
  readonly violations: readonly Violation[];
  readonly faultCount: number;
  /** The first 1,000. */
  readonly faults: readonly RecordedFault[];
}

const listLimit = 1000;

/** Checks a log as its events come. They need not be numbered or committed. */
export class Verifier {
  readonly #map: GridMap | undefined;
  #invariants: InvariantRunner | undefined;
  #ledger: Ledger | undefined;
  #batteries: BatteryCheck | undefined;
  #status: Verification["status"] = "unfinished";
  #paused = false;
  #seq = 0;
  #steps = 0;
  /** The step at which new paths begin, and in continuous timing that of each robot's last path. */
  #frontier = 0;
  readonly #firstSteps: number[] = [];
  readonly #violations: Violation[] = [];
  #violationCount = 0;
  readonly #faults: RecordedFault[] = [];
  #faultCount = 0;

  constructor({ map, invariants = [] }: VerifyOptions = {}) {
    this.#map = map;
    if (invariants.length > 0) this.#invariants = new InvariantRunner(invariants, this.#record);
  }

  /** Throws `InputError` if the map has another size than the mission. */
  push(events: readonly (MissionEvent & { readonly seq?: number })[]): void {
    for (const event of events) {
      if (event.seq !== undefined && event.seq !== this.#seq + 1) {
        this.#flag("chain", `event ${event.seq} stands where event ${this.#seq + 1} belongs`);
      }
      this.#seq = event.seq ?? this.#seq;
      if (event.type === "committed") continue;
      if (event.type === "mission-started") this.#start(event);
      else if (!this.#ledger) this.#flag("order", `${event.type} comes before mission-started`);
      else if (this.#status !== "unfinished") this.#flag("order", `${event.type} follows the end of the mission`);
      else this.#take(this.#ledger, event);
    }
    this.#invariants?.push(events);
  }

  /** Notes that the rest of the log cannot be read. */
  damaged({ line, message }: LogDamage): void {
    this.#record({ check: "chain", horizon: this.#ledger?.horizon ?? 1, line, message });
  }

  /** The result for the events so far. More may be pushed afterwards. */
  finish(): Verification {
    const ok = this.#violationCount === 0;
    return {
      ok,
      complete: ok && this.#status === "complete",
      status: this.#status,
      horizons: (this.#ledger?.horizon ?? 1) - 1,
      steps: this.#steps,
      covered: this.#ledger?.covered ?? 0,
      violationCount: this.#violationCount,
      violations: [...this.#violations],
      faultCount: this.#faultCount,
      faults: [...this.#faults],
    };
  }

  #start(settings: MissionStarted): void {
    const map = this.#map;
    if (map && (map.width !== settings.width || map.height !== settings.height)) {
      const sizes = `${map.width}×${map.height} cells, but the mission has ${settings.width}×${settings.height}`;
      const hint = settings.frame ? `; its cells are ${settings.frame.cellMetres} m wide` : "";
      throw new InputError(`the map has ${sizes}${hint}`);
    }
    if (this.#ledger) {
      this.#flag("order", "the mission starts a second time");
      return;
    }
    this.#ledger = new Ledger(settings, map, this.#record);
    this.#batteries = settings.battery && new BatteryCheck(this.#ledger, settings.battery);
  }

  #take(ledger: Ledger, event: MissionEvent): void {
    if ("horizon" in event && event.horizon !== ledger.horizon) {
      this.#flag("order", `${event.type} names horizon ${event.horizon}, where horizon ${ledger.horizon} is due`);
    }
    if (event.type === "view-reported" && ledger.robots[event.robot]?.owed)
      this.#frontier = Math.max(this.#frontier, (this.#firstSteps[event.robot] ?? 0) + event.done);
    this.#batteries?.take(event, ledger.settings.timing ? this.#frontier : this.#steps);
    switch (event.type) {
      case "robot-joined":
      case "view-reported":
      case "robot-lost": {
        const robot: RobotEntry | undefined = ledger.robots[event.robot];
        if (robot) this.#takeFromRobot(ledger, robot, event);
        else this.#flag("order", `${event.type} names robot ${event.robot} in a fleet of ${ledger.robots.length}`);
        return;
      }
      case "blocks-lifted":
        for (const [x, y] of event.cells) ledger.obstructions.delete(ledger.index(x, y));
        return;
      case "clock-advanced":
        if (event.clockMs < ledger.clockMs) this.#flag("order", "the clock goes back");
        ledger.clockMs = event.clockMs;
        return;
      case "robot-retired":
      case "robot-gone":
      case "robot-admitted":
        takeFleetChange(ledger, event);
        return;
      case "keep-out-added":
      case "keep-out-lifted":
      case "area-reopened":
        takeAreaChange(ledger, event);
        return;
      case "horizon-planned":
        if (this.#paused && !this.#batteries?.mayBreakPause(event))
          this.#flag("order", "a horizon is planned while the mission is paused");
        takePlan(ledger, event);
        if (!ledger.settings.timing) this.#frontier = this.#steps;
        else for (const { robot, moves } of event.paths) if (moves) this.#firstSteps[robot] = this.#frontier;
        this.#steps = Math.max(this.#steps, this.#frontier + event.length);
        this.#batteries?.checkPlan(event, this.#frontier);
        if (event.paths.every(({ moves }) => moves === "")) this.#frontier += event.length;
        ledger.horizon++;
        return;
      case "mission-paused":
      case "mission-resumed":
        this.#paused = event.type === "mission-paused";
        return;
      case "mission-ended":
        takeEnding(ledger, event);
        this.#status = event.status;
        return;
      default:
    }
  }

  #takeFromRobot(ledger: Ledger, robot: RobotEntry, event: RobotJoined | RobotLost | ViewReported): void {
    if (event.type === "robot-joined") {
      takeJoin(ledger, robot, event);
    } else if (event.type === "robot-lost") {
      takeLoss(ledger, robot, event);
      this.#noteFault({ kind: "lost", horizon: ledger.horizon, robot: robot.id, message: event.reason });
    } else if (robot.present) {
      takeView(ledger, robot, event);
      if (!event.fault) return;
      const { kind, message } = event.fault;
      this.#noteFault({ kind, horizon: ledger.horizon, robot: robot.id, message });
    } else {
      this.#flag("order", `robot ${robot.id} reports a view, but is not present`);
    }
  }

  #noteFault(fault: RecordedFault): void {
    if (this.#faultCount++ < listLimit) this.#faults.push(fault);
  }

  #flag(check: "chain" | "order", message: string): void {
    this.#record({ check, horizon: this.#ledger?.horizon ?? 1, message });
    // The fold that users' invariants rest on is defined only for events in order.
    this.#invariants = undefined;
  }

  readonly #record = (violation: Violation): void => {
    if (this.#violationCount++ < listLimit) this.#violations.push(violation);
  };
}

/** Checks a log's safety and coverage invariants. Damage is one more violation, of the check "chain". */
export async function verifyLog(batches: LogSource, options: VerifyOptions = {}): Promise<Verification> {
  const verifier = new Verifier(options);
  try {
    for await (const batch of batches) verifier.push(eventsIn(batch));
  } catch (error) {
    if (!(error instanceof LogDamage)) throw error;
    verifier.damaged(error);
  }
  return verifier.finish();
}
