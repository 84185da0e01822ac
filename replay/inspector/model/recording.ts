import { indexOf, isInside } from "../../../src/grid.ts";
import type { Batch, HorizonPlanned, LoggedEvent, MissionSettings } from "../../../src/log/events.ts";
import { foldEvents } from "../../../src/mission/fold.ts";
import { coveredCount } from "../../../src/mission/knowledge/findings.ts";
import type { MissionState } from "../../../src/mission/state.ts";
import { MotionComparer, type MotionSample } from "../../measured.ts";
import type { Finding } from "../page-messages.ts";
import { lastIndexWhere } from "./bisect.ts";
import { findingOf } from "./event-findings.ts";
import { FoldIndex } from "./fold-index.ts";
import type { Horizon, Position } from "./horizon.ts";
import { Timekeeper, type TimeUnit } from "./timekeeper.ts";
import { Tracks } from "./tracks.ts";

/** A log, indexed so that any moment of it can be drawn at once. All but `add` need one batch to be in. */
export class Recording {
  readonly events: LoggedEvent[] = [];
  readonly horizons: Horizon[] = [];
  /** Faults and operators' commands. */
  readonly findings: Finding[] = [];
  readonly motion: MotionComparer = new MotionComparer();
  /** What vehicles measured, by robot and in order of time. Simulated robots measure nothing. */
  readonly samples: Map<number, (MotionSample & { readonly time: number })[]> = new Map();
  /** By robot, the indices of its views among the events. */
  readonly reports: number[][] = [];
  /** The latest sensed cells, as a plain array: reading it does not drag the shared `View` from the horizon on show. */
  hindsight!: Uint8Array;
  tracks!: Tracks;
  latest!: MissionState;
  readonly #states = new FoldIndex((from, to) => this.events.slice(from, to));
  readonly #timekeeper: Timekeeper;

  /** A lockstep mission is timed in steps, unless `unit` asks for seconds. */
  constructor(unit?: TimeUnit) {
    this.#timekeeper = new Timekeeper(unit);
  }

  get last(): Horizon {
    return this.horizons[this.horizons.length - 1];
  }

  get settings(): MissionSettings {
    return this.latest.settings;
  }

  get unit(): TimeUnit {
    return this.#timekeeper.unit;
  }

  get duration(): number {
    return this.unit === "steps" ? this.latest.steps : this.last.start;
  }

  /** Throws, and takes nothing in, if the batch does not fold. */
  add(batch: Batch): void {
    const before: MissionState | undefined = this.latest;
    const planAt = batch.findIndex(({ type }) => type === "horizon-planned");
    const plan = batch[planAt] as HorizonPlanned | undefined;
    const inputs = plan ? batch.slice(0, planAt) : batch;
    const state = foldEvents(before, batch);
    const open = before && !this.last.plan ? this.last : undefined;
    const [number, first] = [open?.number ?? this.horizons.length + 1, this.events.length];
    const time = this.#timekeeper.timeOf(batch, before, state);
    this.latest = state;
    this.tracks ??= new Tracks(state.settings);
    this.hindsight ??= new Uint8Array(state.view.width * state.view.height);
    this.tracks.add({ horizon: number, time, inputs, plan, state });
    for (const event of batch) this.#takeEvent(event, number, before);
    this.#states.note(this.events.length, state, batch.length);
    this.horizons[number - 1] = {
      number,
      start: time,
      firstEvent: open?.firstEvent ?? first,
      inputsEnd: first + inputs.length,
      eventsEnd: this.events.length,
      plan,
      refusedPlan: inputs.find((event) => event.type === "mission-ended")?.refusedPlan,
      planningMs: plan && batch.find((event) => event.type === "committed")?.planningMs,
      participants: state.totals.participants - (before?.totals.participants ?? 0),
      active: plan ? this.tracks.active : 0,
      covered: coveredCount(state),
    };
    for (const sample of this.motion.push(before, batch)) {
      const timed = { ...sample, time: this.#timeOfStep(sample.robot, sample.step, sample.measured.done, time) };
      if (!this.samples.get(sample.robot)?.push(timed)) this.samples.set(sample.robot, [timed]);
    }
  }

  #takeEvent(event: LoggedEvent, horizon: number, before: MissionState | undefined): void {
    const index = this.events.push(event) - 1;
    const finding = findingOf(event, horizon, before);
    if (finding) this.findings.push(finding);
    if (event.type !== "view-reported") return;
    this.reports[event.robot] ??= [];
    this.reports[event.robot].push(index);
    const { view } = this.latest;
    for (const cells of [event.covered, event.free, event.obstacles]) {
      for (const [x, y] of cells) if (isInside(view, x, y)) this.hindsight[indexOf(view, x, y)] = view.stateAt(x, y);
    }
  }

  #timeOfStep(robot: number, step: number, done: number, reportedAt: number): number {
    if (this.unit === "steps") return step;
    const leg = done > 0 && this.tracks.legs[robot].findLast(({ moves, start }) => moves !== "" && start < reportedAt);
    return leg ? leg.start + done * leg.pace : reportedAt;
  }

  /** Where the run first left its plan, if it has. */
  departure(): Finding | undefined {
    const first = this.motion.summary().firstDeparture;
    if (!first) return undefined;
    const place = this.unit === "steps" ? this.positionAt(first.step) : { horizon: Math.max(1, first.horizon) };
    const title = "First departure from the plan";
    return { kind: "departure", ...place, robot: first.robot, title, message: first.reason };
  }

  /** The state after the first `count` events. */
  stateAfter(count: number): MissionState {
    return count === this.events.length ? this.latest : this.#states.stateAt(count);
  }

  /** With the horizon's views in: what the planner was shown. */
  gathered(horizon: Horizon): MissionState {
    return this.stateAfter(horizon.inputsEnd);
  }

  /** With its plan taken; the same as `gathered` if it has none. */
  planned(horizon: Horizon): MissionState {
    return this.stateAfter(horizon.eventsEnd);
  }

  /** The nearest horizon that the recording holds. */
  horizon(number: number): Horizon {
    return this.horizons[Math.max(1, Math.min(number, this.horizons.length)) - 1];
  }

  next(horizon: Horizon): Horizon | undefined {
    return this.horizons[horizon.number];
  }

  durationOf(horizon: Horizon): number {
    return (this.next(horizon)?.start ?? this.duration) - horizon.start;
  }

  eventsOf({ firstEvent, eventsEnd }: Horizon): LoggedEvent[] {
    return this.events.slice(firstEvent, eventsEnd);
  }

  horizonOfEvent(index: number): Horizon {
    return this.horizon(1 + lastIndexWhere(this.horizons, ({ firstEvent }) => firstEvent <= index));
  }

  timeOf({ horizon, offset }: Position): number {
    if (horizon > this.horizons.length) return this.duration;
    return this.horizon(horizon).start + Math.min(offset, this.durationOf(this.horizon(horizon)));
  }

  positionAt(time: number): Position {
    const horizon = this.horizon(1 + lastIndexWhere(this.horizons, ({ start }) => start <= time));
    return { horizon: horizon.number, offset: Math.max(0, Math.min(time - horizon.start, this.durationOf(horizon))) };
  }
}
