import { DriverFault } from "../driver.ts";
import type { Body, RangeSensor } from "./body.ts";
import { type ControlLoop, tickSeconds } from "./control-loop.ts";
import { judgeLane, type LaneCheck } from "./lane-check.ts";
import type { SensorStream } from "./sensor-stream.ts";
import type { Tuning } from "./settings.ts";
import { type WorldPose, wrapAngle } from "./world-pose.ts";

/** A `LaneCheck` and the time of the reading behind it. */
export type DatedLaneCheck = LaneCheck & { readonly measuredAt: number };

/** The one way to a body's measurements. It gives out nothing stale. */
export class Perception {
  readonly #body: Body;
  readonly #tuning: Tuning;
  readonly #loop: ControlLoop;

  constructor(body: Body, tuning: Tuning, loop: ControlLoop) {
    this.#body = body;
    this.#tuning = tuning;
    this.#loop = loop;
  }

  /** Waits until every stream has given a fresh value. */
  async awaitStreams(): Promise<void> {
    const { staleSeconds, connectSeconds } = this.#tuning;
    const streams: SensorStream<unknown>[] = [this.#body.pose, ...this.#body.sensors.map(({ stream }) => stream)];
    const silent = (): SensorStream<unknown> | undefined => streams.find((stream) => !stream.within(staleSeconds));
    await this.#loop.until(() => {
      this.#body.check();
      return !silent();
    }, connectSeconds);
    const cause = silent()?.explainSilence(staleSeconds);
    if (cause) throw new DriverFault("sensor", `${cause}; ${this.#body.advice.silent()}`);
  }

  /** Where the vehicle is. It is held still for as long as that is not known. */
  async locate(): Promise<WorldPose> {
    const { pose } = this.#body;
    for (let waited = 0; ; waited += tickSeconds) {
      this.#body.check();
      const here = pose.within(this.#tuning.staleSeconds);
      if (here) return here;
      this.#body.brake();
      if (waited >= this.#tuning.lostSeconds) {
        throw this.missingDataFault(`its position is unknown: ${pose.explainSilence(this.#tuning.staleSeconds)}`);
      }
      await this.#loop.tick();
    }
  }

  /** What the latest reading says of the lane to `end`. */
  checkLane(end: WorldPose, here: WorldPose): DatedLaneCheck {
    const offAxis = ({ facing }: RangeSensor): number =>
      facing === undefined ? 0 : Math.abs(wrapAngle(here.yaw + facing - end.yaw));
    const { stream } = this.#body.sensors.reduce((best, next) => (offAxis(next) < offAxis(best) ? next : best));
    const { measuredAt } = stream;
    const sweep = stream.within(this.#tuning.staleSeconds);
    if (!sweep) {
      return {
        verdict: "unknown",
        cause: stream.explainSilence(this.#tuning.staleSeconds),
        echo: undefined,
        measuredAt,
      };
    }
    const check = judgeLane(sweep, end, this.#tuning);
    return check.verdict === "unknown"
      ? { ...check, cause: `${stream.name} ${check.cause}`, measuredAt }
      : { ...check, measuredAt };
  }

  /** The fault for missing data: the link's, if nothing else comes either. */
  missingDataFault(message: string): DriverFault {
    const dead = this.#body.deadLink(this.#tuning.lostSeconds);
    return dead ? new DriverFault("link", dead) : new DriverFault("sensor", message);
  }
}
