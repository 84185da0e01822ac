import type { Batch, HorizonPlanned, LoggedEvent, MissionSettings, ViewReported } from "../../../src/log/events.ts";
import { foldEvents } from "../../../src/mission/fold.ts";
import { fuseView } from "../../../src/mission/fuse.ts";
import type { MissionState } from "../../../src/mission/state.ts";
import { MotionComparer, type MotionSample } from "../../measured.ts";
import type { Finding } from "../feed-messages.ts";
import { faultOf } from "./faults.ts";

/** One round of the mission. The last may have no plan: it is still being gathered, or it holds the ending. */
export interface Horizon {
  readonly number: number;
  readonly firstStep: number;
  /** Its events are those of `Recording.events` from this index on. */
  readonly firstEvent: number;
  readonly before: MissionState | undefined;
  /** With its views in: what the planner was shown. */
  readonly gathered: MissionState;
  /** With its plan taken; the same as `gathered` if it has none. */
  readonly planned: MissionState;
  readonly plan?: HorizonPlanned;
  readonly length: number;
  /** By robot. They tell how the horizon before this one went. */
  readonly reports: ReadonlyMap<number, ViewReported>;
  readonly planningMs?: number;
  readonly participants: number;
  /** The robots that have moves to make. */
  readonly active: number;
}

/** A moment of the mission: `offset` steps into a horizon, with a fraction while a move is under way. */
export interface Position {
  readonly horizon: number;
  readonly offset: number;
}

/** A log with the state of every horizon kept, so that a seek folds nothing. */
export class Recording {
  readonly events: LoggedEvent[] = [];
  readonly horizons: Horizon[] = [];
  readonly faults: Finding[] = [];
  readonly motion: MotionComparer = new MotionComparer();
  /** What vehicles measured, by robot and in order of time. Simulated robots measure nothing. */
  readonly samples: Map<number, MotionSample[]> = new Map();
  /** The latest view, as a plain array: reading it does not drag the shared `View` away from the horizon on show. */
  hindsight: Uint8Array = new Uint8Array();

  get last(): Horizon {
    return this.horizons[this.horizons.length - 1];
  }

  get settings(): MissionSettings {
    return this.last.gathered.settings;
  }

  get steps(): number {
    return this.last.firstStep + this.last.length;
  }

  /** Throws, and takes nothing in, if the batch does not fold. */
  add(batch: Batch): void {
    const last: Horizon | undefined = this.last;
    const open = last?.plan ? undefined : last;
    const planAt = batch.findIndex(({ type }) => type === "horizon-planned");
    const inputs = planAt < 0 ? batch : batch.slice(0, planAt);
    const gathered = foldEvents(last?.planned, inputs);
    const planned = planAt < 0 ? gathered : foldEvents(gathered, batch.slice(planAt));
    const plan = batch[planAt] as HorizonPlanned | undefined;
    const commit = batch.at(-1);
    const number = open?.number ?? this.horizons.length + 1;
    const reports = new Map(open?.reports);
    if (!last) this.hindsight = gathered.view.cells().slice();
    const cells = this.hindsight;
    const editor = { cells, set: (index: number, state: number): void => void cells.fill(state, index, index + 1) };
    for (const event of inputs) {
      if (event.type !== "view-reported") continue;
      fuseView(gathered.view, editor, event);
      // After a robot joins again, its first view says nothing of the moves that it was given.
      if (!reports.has(event.robot)) reports.set(event.robot, event);
    }
    const before = open ? open.before : last?.planned;
    this.horizons[number - 1] = {
      number,
      firstStep: gathered.steps,
      firstEvent: open?.firstEvent ?? this.events.length,
      before,
      gathered,
      planned,
      plan,
      length: plan?.length ?? 0,
      reports,
      planningMs: plan && commit?.type === "committed" ? commit.planningMs : undefined,
      participants: planned.totals.participants - gathered.totals.participants,
      active: plan ? planned.robots.reduce((count, { following }) => count + (following ? 1 : 0), 0) : 0,
    };
    for (const sample of this.motion.push(last?.planned, batch)) {
      if (!this.samples.get(sample.robot)?.push(sample)) this.samples.set(sample.robot, [sample]);
    }
    for (const event of batch) {
      this.events.push(event);
      const fault = faultOf(event, number, before);
      if (fault) this.faults.push(fault);
    }
  }

  /** Where the run first left its plan, if it has. */
  departure(): Finding | undefined {
    const first = this.motion.summary().firstDeparture;
    if (!first) return undefined;
    const message = `${first.reason[0].toUpperCase()}${first.reason.slice(1)}`;
    const title = "First departure from the plan";
    return { kind: "departure", ...this.positionAt(first.step), robot: first.robot, title, message };
  }

  /** The nearest horizon that the recording holds. */
  horizon(number: number): Horizon {
    return this.horizons[Math.max(1, Math.min(number, this.horizons.length)) - 1];
  }

  next(horizon: Horizon): Horizon | undefined {
    return this.horizons[horizon.number];
  }

  eventsOf(horizon: Horizon): LoggedEvent[] {
    return this.events.slice(horizon.firstEvent, this.next(horizon)?.firstEvent);
  }

  horizonOfEvent(index: number): Horizon {
    return this.#lastWhere(({ firstEvent }) => firstEvent <= index);
  }

  stepOf({ horizon, offset }: Position): number {
    const { firstStep, length } = this.horizon(horizon);
    return horizon > this.horizons.length ? this.steps : firstStep + Math.min(offset, length);
  }

  positionAt(step: number): Position {
    const { number, firstStep, length } = this.#lastWhere((horizon) => horizon.firstStep <= step);
    return { horizon: number, offset: Math.max(0, Math.min(step - firstStep, length)) };
  }

  #lastWhere(holds: (horizon: Horizon) => boolean): Horizon {
    let [low, high] = [0, this.horizons.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (holds(this.horizons[middle])) low = middle;
      else high = middle - 1;
    }
    return this.horizons[low];
  }
}
