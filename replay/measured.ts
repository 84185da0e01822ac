import { type Frame, type Point, toMetres } from "../src/frame.ts";
import { cellOf, formatCell, headings, type Pose, samePose } from "../src/grid.ts";
import { batchesOf, type LogSource } from "../src/log/batches.ts";
import type { Measurement, MissionEvent, ViewReported } from "../src/log/events.ts";
import { foldEvents } from "../src/mission/fold.ts";
import type { MissionState } from "../src/mission/state.ts";
import { poseAfter } from "../src/motion.ts";

/** Where a vehicle was measured, beside where its plan put it. Positions are in metres of the world frame. */
export interface MotionSample {
  /** The horizon whose path it was following; 0 before the first. */
  readonly horizon: number;
  /** The mission's step. */
  readonly step: number;
  readonly robot: number;
  readonly pose: Pose;
  readonly planned: Point & { readonly yaw: number };
  readonly measured: Measurement;
  readonly errorMetres: number;
  /** Zero for a quadcopter, whose yaw is not planned. */
  readonly errorRadians: number;
}

/** A place where a run left its plan. */
export interface Departure {
  readonly horizon: number;
  readonly step: number;
  readonly robot: number;
  readonly reason: string;
}

export interface MotionSummary {
  readonly samples: number;
  readonly meanErrorMetres: number;
  readonly worst?: MotionSample;
  readonly firstDeparture?: Departure;
}

export interface MotionOptions {
  /** How far from a cell's centre still counts as on plan. The default is half a cell. */
  readonly toleranceMetres?: number;
}

/** Sets measured against planned motion, batch by batch. */
export class MotionComparer {
  readonly #toleranceMetres: number | undefined;
  /** The mission's step at which the horizon under way began. */
  #firstStep = 0;
  #samples = 0;
  #totalErrorMetres = 0;
  #worst: MotionSample | undefined;
  #firstDeparture: Departure | undefined;

  constructor({ toleranceMetres }: MotionOptions = {}) {
    this.#toleranceMetres = toleranceMetres;
  }

  /** Takes a batch with the state before it, and returns its samples. */
  push(before: MissionState | undefined, batch: readonly MissionEvent[]): MotionSample[] {
    if (!before) return batch.length > 1 ? this.push(foldEvents(undefined, batch.slice(0, 1)), batch.slice(1)) : [];
    const samples: MotionSample[] = [];
    const joined = new Map<number, Pose>();
    let { frame } = before;
    for (const event of batch) {
      if (event.type === "horizon-planned") this.#firstStep = before.steps;
      if (event.type === "robot-lost") this.#depart(before, event.robot, Infinity, `it is lost: ${event.reason}`);
      if (event.type === "robot-joined") {
        joined.set(event.robot, event.pose);
        frame ??= event.frame;
      }
      if (event.type !== "view-reported" || event.robot >= before.robots.length) continue;
      const joinedAt = joined.get(event.robot);
      const { pose, following } = joinedAt ? { pose: joinedAt, following: "" } : before.robots[event.robot];
      const poseAt = (done: number): Pose => poseAfter(pose, following.slice(0, done));
      for (const measured of event.measured ?? []) {
        const step = joinedAt ? before.steps : this.#firstStepOf(before, event.robot) + measured.done;
        if (frame)
          samples.push(this.#sample(before, frame, { step, robot: event.robot, measured }, poseAt(measured.done)));
      }
      this.#checkView(before, event, poseAt(event.done));
    }
    return samples;
  }

  summary(): MotionSummary {
    const meanErrorMetres = this.#totalErrorMetres / Math.max(1, this.#samples);
    return { samples: this.#samples, meanErrorMetres, worst: this.#worst, firstDeparture: this.#firstDeparture };
  }

  #firstStepOf({ robots }: MissionState, robot: number): number {
    return robots[robot].order?.step ?? this.#firstStep;
  }

  #sample(
    state: MissionState,
    frame: Frame,
    taken: Pick<MotionSample, "step" | "robot" | "measured">,
    pose: Pose,
  ): MotionSample {
    const { measured, robot, step } = taken;
    const yaw = wrapped(frame.yaw + (headings.indexOf(pose.heading) * Math.PI) / 2);
    const planned = { ...toMetres(frame, state.settings, cellOf(pose)), yaw };
    const errorMetres = Math.hypot(measured.x - planned.x, measured.y - planned.y);
    const errorRadians = state.settings.model === "turtlebot" ? Math.abs(wrapped(measured.yaw - yaw)) : 0;
    const sample = { horizon: state.horizon, ...taken, pose, planned, errorMetres, errorRadians };
    this.#samples++;
    this.#totalErrorMetres += errorMetres;
    if (errorMetres > (this.#worst?.errorMetres ?? -1)) this.#worst = sample;
    if (errorMetres > (this.#toleranceMetres ?? frame.cellMetres / 2)) {
      this.#depart(
        state,
        robot,
        step,
        `it is ${errorMetres.toFixed(2)} m from the centre of ${formatCell(cellOf(pose))}`,
      );
    } else if (errorRadians > Math.PI / 4) {
      this.#depart(state, robot, step, `it faces ${Math.round((errorRadians * 180) / Math.PI)}° off ${pose.heading}`);
    }
    return sample;
  }

  #checkView(state: MissionState, { robot, done, fault, pose }: ViewReported, planned: Pose): void {
    const step = this.#firstStepOf(state, robot) + done;
    // An "off-path" move was made and is counted; any other fault stopped the move after the last one done.
    if (fault)
      this.#depart(state, robot, fault.kind === "off-path" ? step : step + 1, `${fault.kind}: ${fault.message}`);
    else if (!samePose(pose, planned))
      this.#depart(state, robot, step, `it reports ${formatCell(cellOf(pose))}, off its path`);
  }

  /** A horizon's views come in robot order, so a later one may hold an earlier departure. */
  #depart(state: MissionState, robot: number, atStep: number, reason: string): void {
    const step = Math.min(atStep, state.steps);
    if (step < (this.#firstDeparture?.step ?? Infinity)) {
      this.#firstDeparture = { horizon: state.horizon, step, robot, reason };
    }
  }
}

function wrapped(radians: number): number {
  return Math.atan2(Math.sin(radians), Math.cos(radians));
}

/** Planned against measured motion over a whole log, and where the run first left its plan. */
export async function compareMotion(
  batches: LogSource,
  options: MotionOptions & { readonly onSample?: (sample: MotionSample) => void } = {},
): Promise<MotionSummary> {
  const comparer = new MotionComparer(options);
  let state: MissionState | undefined;
  for await (const batch of batchesOf(batches)) {
    for (const sample of comparer.push(state, batch)) options.onSample?.(sample);
    state = foldEvents(state, batch);
  }
  return comparer.summary();
}
